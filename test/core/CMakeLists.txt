if(CMAKE_CROSSCOMPILING)
  # No library is installed for the other processor, but Debian and Ubuntu ship the source.
  set(googletest /usr/src/googletest/googletest)
  add_library(googletest STATIC ${googletest}/src/gtest-all.cc)
  target_include_directories(googletest SYSTEM PUBLIC ${googletest}/include PRIVATE ${googletest})
  target_compile_options(googletest PRIVATE -O0 -w)
  add_library(GTest::gtest ALIAS googletest)
else()
  find_package(GTest REQUIRED)
endif()

set(instruction_sets baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  list(APPEND instruction_sets avx2 avx512)
endif()

add_library(core_test_arms STATIC arms.cpp)
target_link_libraries(core_test_arms PUBLIC eaik_ros::core)
target_compile_options(core_test_arms PRIVATE -O1)

file(GLOB tests CONFIGURE_DEPENDS *_test.cpp)
add_executable(core_tests allocations.cpp main.cpp ${tests})
add_executable(fuzz_solver fuzz_solver.cpp)
target_link_libraries(core_tests PRIVATE core_test_arms GTest::gtest)
target_link_libraries(fuzz_solver PRIVATE core_test_arms)
target_link_options(core_tests PRIVATE LINKER:--wrap=malloc)
# These take longer to optimise than to run.
target_compile_options(core_tests PRIVATE -O0)
target_compile_options(fuzz_solver PRIVATE -O0)

# Each instruction set fuzzes cases of its own. Sanitized, a case takes fifty times as long.
set(first_case 0)
set(cases 1000)
if(EAIK_SANITIZE)
  set(cases 100)
endif()

foreach(name ${instruction_sets})
  if(EAIK_SANITIZE)
    # Inlined into one function and then instrumented, a kernel takes minutes to compile.
    target_compile_options(eaik_ros_kernels_${name} PRIVATE
      -O1 -Dalways_inline= -fno-inline -fno-sanitize-address-use-after-scope)
  endif()

  set(probe core_probe_${name})
  add_library(${probe} OBJECT probe.cpp)
  foreach(property COMPILE_DEFINITIONS COMPILE_OPTIONS INCLUDE_DIRECTORIES)
    set_target_properties(${probe} PROPERTIES
      ${property} $<TARGET_PROPERTY:eaik_ros_kernels_${name},${property}>)
  endforeach()
  target_link_libraries(core_tests PRIVATE ${probe})

  add_test(NAME core_${name} COMMAND core_tests)
  add_test(NAME fuzz_${name} COMMAND fuzz_solver ${first_case} ${cases})
  math(EXPR first_case "${first_case} + 1000")
  set_tests_properties(core_${name} fuzz_${name} PROPERTIES
    ENVIRONMENT EAIK_SIMD=${name} SKIP_REGULAR_EXPRESSION "this processor runs only")
endforeach()

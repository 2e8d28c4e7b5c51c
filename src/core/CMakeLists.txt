file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "kernels.cpp$")
add_library(eaik_ros_core STATIC ${sources})
add_library(eaik_ros::core ALIAS eaik_ros_core)
set_target_properties(eaik_ros_core PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(eaik_ros_core PUBLIC cxx_std_17)
target_include_directories(eaik_ros_core
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(eaik_ros_core PRIVATE -fno-math-errno -fno-semantic-interposition -Wno-psabi)
target_link_libraries(eaik_ros_core PUBLIC Eigen3::Eigen Threads::Threads)
target_precompile_headers(eaik_ros_core PRIVATE <Eigen/Geometry>)

function(add_kernels name)
  set(target eaik_ros_kernels_${name})
  add_library(${target} OBJECT kernel/batch_kernels.cpp kernel/kernels.cpp)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE EAIK_ISA=${name} EAIK_SET=${name})
  # Optimised in every build type: the lanes are built on inlining.
  target_compile_options(${target} PRIVATE
    -O2 -fno-math-errno -ffp-contract=fast -fvisibility=hidden -Wno-psabi ${ARGN})
  target_sources(eaik_ros_core PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

add_kernels(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  add_kernels(avx2 -mavx2 -mfma)
  add_kernels(avx512 -mavx512f -mavx512dq -mavx512vl -mfma)
  target_compile_definitions(eaik_ros_core PRIVATE EAIK_X86_KERNELS)
endif()

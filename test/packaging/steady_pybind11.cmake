# Given to the tests' builds as a toolchain file, so that ccache can reuse the compiled bindings.
# pip puts pybind11 in a new folder for each build, and ccache tells headers apart by their path.
# This links the pybind11 that the build would take to where `make` has its own.

if(EXISTS ${CMAKE_SOURCE_DIR}/src/python AND NOT pybind11_DIR)
  set(python $ENV{EAIK_TEST_PYTHON})
  if(Python3_EXECUTABLE)
    set(python ${Python3_EXECUTABLE})
  endif()
  execute_process(COMMAND ${python} -m pybind11 --cmakedir
    OUTPUT_VARIABLE found OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(found MATCHES "^(.*)/(lib/python[0-9.]+/site-packages/.*)$")
    file(CREATE_LINK ${CMAKE_MATCH_1} ${CMAKE_SOURCE_DIR}/.venv SYMBOLIC)
    set(pybind11_DIR ${CMAKE_SOURCE_DIR}/.venv/${CMAKE_MATCH_2} CACHE PATH "")
  endif()
endif()

cmake_minimum_required(VERSION 3.22)

file(READ package.xml manifest)
string(REGEX MATCH "<version>([0-9.]+)</version>" _ "${manifest}")
project(eaik_ros VERSION ${CMAKE_MATCH_1} LANGUAGES C CXX)

# Comes first, since ament would turn it on.
option(BUILD_TESTING "Build the C++ tests" OFF)

if(NOT DEFINED EAIK_WITH_ROS AND NOT CMAKE_CROSSCOMPILING)
  find_path(EAIK_AMENT_PREFIX share/ament_cmake/package.xml
    HINTS ${CMAKE_PREFIX_PATH} ENV CMAKE_PREFIX_PATH ENV AMENT_PREFIX_PATH NO_CACHE)
endif()
if(EAIK_AMENT_PREFIX)
  set(ros_is_sourced ON)
endif()
option(EAIK_WITH_ROS "Build the ROS 2 package: interfaces, nodes and plugin" ${ros_is_sourced})
option(EAIK_BUILD_PYTHON "Build the Python extension" ${EAIK_WITH_ROS})
option(EAIK_BUILD_BENCHMARKS "Build the C++ benchmarks" OFF)
option(EAIK_WERROR "Turn warnings on and make them errors" $ENV{EAIK_WERROR})
set(EAIK_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Eigen3 REQUIRED NO_MODULE PATHS ${EAIK_FALLBACK_PREFIXES})
find_package(Threads REQUIRED)
if(EAIK_BUILD_PYTHON)
  include(cmake/ros_python.cmake)
  find_package(Python3 ${python_version} REQUIRED COMPONENTS Interpreter Development.Module)
  # The pybind11 installed for this Python, if any, is the one that suits its numpy.
  execute_process(COMMAND ${Python3_EXECUTABLE} -m pybind11 --cmakedir
    OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_package(pybind11 REQUIRED CONFIG HINTS ${pybind11_hint})
endif()
if(EAIK_WITH_ROS)
  include(cmake/ros_interfaces.cmake)
  find_package(moveit_core QUIET)
  # Nothing here reads this macro, and without it a compiler cache serves builds without ROS too.
  remove_definitions(-DROS_PACKAGE_NAME=\"${PROJECT_NAME}\")
endif()

# After the interfaces, whose generated code is not ours to check.
include(cmake/checks.cmake)

add_subdirectory(src/core)
include(cmake/install_core.cmake)
if(EAIK_BUILD_BENCHMARKS)
  add_subdirectory(bench/core)
endif()
if(EAIK_BUILD_PYTHON)
  add_subdirectory(src/python)
endif()
if(moveit_core_FOUND)
  find_package(pluginlib REQUIRED)
  find_package(rclcpp REQUIRED)
  add_subdirectory(src/moveit)
  ament_export_targets(eaik_ros_plugin HAS_LIBRARY_TARGET)
  ament_export_dependencies(moveit_core rclcpp)
  pluginlib_export_plugin_description_file(moveit_core plugin_description.xml)
  if(EAIK_BUILD_BENCHMARKS)
    add_subdirectory(bench/moveit)
  endif()
elseif(EAIK_WITH_ROS)
  message(NOTICE "eaik_ros: moveit_core was not found, so the MoveIt plugin is NOT built and its "
    "tests are skipped. To get it, install ros-$ENV{ROS_DISTRO}-moveit and build again.")
endif()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(test/core)
  if(moveit_core_FOUND)
    add_subdirectory(test/moveit)
  endif()
endif()

if(EAIK_WITH_ROS)
  include(cmake/ros_package.cmake)
elseif(EAIK_BUILD_PYTHON)
  install(TARGETS _core LIBRARY DESTINATION eaik_ros COMPONENT python EXCLUDE_FROM_ALL)
endif()

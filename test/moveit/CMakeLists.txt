find_package(GTest REQUIRED)
find_package(moveit_kinematics REQUIRED)
find_package(moveit_ros_planning REQUIRED)
set(EAIK_MOVEIT_SOURCE "" CACHE PATH "A checkout of moveit2, whose conformance test is then built")

function(add_plugin_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE GTest::gtest ${moveit_ros_planning_TARGETS})
  target_compile_definitions(${name} PRIVATE EAIK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Nearly all of the time goes into compiling MoveIt's headers: do it once, and lightly.
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${name} PRIVATE -O0)
endfunction()

add_plugin_program(test_plugin support.cpp callbacks.cpp choices.cpp joints.cpp limbs.cpp loading.cpp
  partial_goals.cpp queries.cpp real_arms.cpp redundancy.cpp tolerances.cpp)

# A program of its own, since it links the library that the other leaves to pluginlib.
add_plugin_program(test_cached_plugin cached.cpp)
target_link_libraries(test_cached_plugin PRIVATE
  eaik_ros_kinematics_plugin ${moveit_kinematics_TARGETS})

# pluginlib finds the installed plugin, so install before testing.
foreach(program test_plugin test_cached_plugin)
  add_test(NAME ${program} COMMAND ${program})
  set_tests_properties(${program} PROPERTIES
    ENVIRONMENT "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST;ROS_LOCALHOST_ONLY=1"
    ENVIRONMENT_MODIFICATION AMENT_PREFIX_PATH=path_list_prepend:${CMAKE_INSTALL_PREFIX})
endforeach()

# test_conformance.py runs it.
if(EAIK_MOVEIT_SOURCE)
  add_plugin_program(test_kinematics_plugin
    ${EAIK_MOVEIT_SOURCE}/moveit_kinematics/test/test_kinematics_plugin.cpp)
  target_link_libraries(test_kinematics_plugin PRIVATE ${moveit_kinematics_TARGETS})
  target_compile_options(test_kinematics_plugin PRIVATE -w)
endif()

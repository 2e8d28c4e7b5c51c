add_library(eaik_ros_kinematics_plugin SHARED
  callbacks.cpp group_links.cpp group_solver.cpp group_variables.cpp kinematics_plugin.cpp limbs.cpp
  locks.cpp parameters.cpp settings.cpp)
target_include_directories(eaik_ros_kinematics_plugin PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(eaik_ros_kinematics_plugin
  PUBLIC ${moveit_core_TARGETS} rclcpp::rclcpp
  PRIVATE eaik_ros::core pluginlib::pluginlib)
# MoveIt's headers take longer to compile than these sources, so they are read once.
set_target_properties(eaik_ros_kinematics_plugin PROPERTIES
  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_NAME kinematics_plugin)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Otherwise our calls into Eigen may bind to another library's copy, built with other flags.
  target_link_options(eaik_ros_kinematics_plugin PRIVATE
    LINKER:-Bsymbolic-functions LINKER:--exclude-libs,ALL)
endif()

install(TARGETS eaik_ros_kinematics_plugin EXPORT eaik_ros_plugin
  LIBRARY DESTINATION lib INCLUDES DESTINATION include/${PROJECT_NAME})

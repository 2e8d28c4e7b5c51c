#pragma once

#include <rclcpp/logging.hpp>

namespace eaik_ros::detail {

inline rclcpp::Logger logger() { return rclcpp::get_logger("eaik_ros.kinematics_plugin"); }

}  // namespace eaik_ros::detail

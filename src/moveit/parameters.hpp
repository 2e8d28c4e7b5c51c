// A group's keys in kinematics.yaml, each in the type that it must have.
#pragma once

#include <Eigen/Core>
#include <optional>
#include <rclcpp/node.hpp>
#include <string>
#include <vector>

namespace eaik_ros::detail {

/// Each method declares its key if that is absent, and throws if it is mistyped.
class Parameters {
 public:
  /// Without a node every key has its default.
  Parameters(rclcpp::Node* node, std::string section) : node_(node), section_(std::move(section)) {}

  Parameters below(const std::string& key) const { return {node_, section_ + "." + key}; }

  bool flag(const char* key, bool fallback, const char* meaning) const;
  std::optional<double> number(const char* key, const char* meaning) const;
  /// One item stands for a list of one.
  std::vector<double> numbers(const char* key, const char* meaning) const;
  std::vector<std::string> names(const char* key, const char* kind, const char* meaning) const;
  /// Three numbers, or one for all three.
  std::optional<Eigen::Vector3d> extents(const char* key, const char* meaning) const;
  /// x, y, z or three numbers.
  std::optional<Eigen::Vector3d> axis(const char* key, const char* meaning) const;

 private:
  rclcpp::Parameter read(const char* key, const char* meaning,
                         const rclcpp::ParameterValue& fallback = {}) const;

  rclcpp::Node* node_;
  std::string section_;
};

}  // namespace eaik_ros::detail

#include "parameters.hpp"

#include <stdexcept>

namespace eaik_ros::detail {
namespace {

/// Humble also reads a group's settings without the usual prefix.
rclcpp::ParameterValue unprefixed_value(rclcpp::Node& node, const std::string& name,
                                        const rclcpp::ParameterValue& fallback) {
  if (rclcpp::Parameter declared; node.get_parameter(name, declared)) {
    return declared.get_parameter_value();
  }
  const auto& overrides = node.get_node_parameters_interface()->get_parameter_overrides();
  const auto found = overrides.find(name);
  return found == overrides.end() ? fallback : found->second;
}

[[noreturn]] void refuse_type(const rclcpp::Parameter& parameter, const std::string& wanted) {
  throw std::invalid_argument(parameter.get_name() + " must be " + wanted + ", not the " +
                              parameter.get_type_name() + " " + parameter.value_to_string());
}

std::vector<double> as_numbers(const rclcpp::Parameter& parameter, const char* wanted) {
  switch (parameter.get_type()) {
    case rclcpp::PARAMETER_NOT_SET:
      return {};
    case rclcpp::PARAMETER_DOUBLE_ARRAY:
      return parameter.as_double_array();
    case rclcpp::PARAMETER_INTEGER_ARRAY:
      return {parameter.as_integer_array().begin(), parameter.as_integer_array().end()};
    case rclcpp::PARAMETER_DOUBLE:
      return {parameter.as_double()};
    case rclcpp::PARAMETER_INTEGER:
      return {static_cast<double>(parameter.as_int())};
    default:
      refuse_type(parameter, wanted);
  }
}

std::optional<Eigen::Vector3d> as_vector(const rclcpp::Parameter& parameter, const char* wanted) {
  const std::vector<double> values = as_numbers(parameter, wanted);
  if (values.empty()) return std::nullopt;
  if (values.size() != 3) refuse_type(parameter, wanted);
  return Eigen::Vector3d(values.data());
}

}  // namespace

rclcpp::Parameter Parameters::read(const char* key, const char* meaning,
                                   const rclcpp::ParameterValue& fallback) const {
  const std::string short_name = section_ + "." + key;
  const std::string name = "robot_description_kinematics." + short_name;
  if (node_ && !node_->has_parameter(name)) {
    rcl_interfaces::msg::ParameterDescriptor descriptor;
    descriptor.description = meaning;
    descriptor.dynamic_typing = true;  // YAML makes integers of `[0, 1]`
    try {
      node_->declare_parameter(name, unprefixed_value(*node_, short_name, fallback), descriptor);
    } catch (const rclcpp::exceptions::ParameterAlreadyDeclaredException&) {
      // Another instance, on another thread, came first.
    }
  }
  rclcpp::Parameter given;
  return node_ && node_->get_parameter(name, given) ? given : rclcpp::Parameter(name, fallback);
}

bool Parameters::flag(const char* key, bool fallback, const char* meaning) const {
  const auto parameter = read(key, meaning, rclcpp::ParameterValue(fallback));
  if (parameter.get_type() != rclcpp::PARAMETER_BOOL) refuse_type(parameter, "true or false");
  return parameter.as_bool();
}

std::optional<double> Parameters::number(const char* key, const char* meaning) const {
  const auto parameter = read(key, meaning);
  const std::vector<double> values = as_numbers(parameter, "a number");
  if (values.size() > 1) refuse_type(parameter, "a number");
  return values.empty() ? std::nullopt : std::optional(values.front());
}

std::vector<double> Parameters::numbers(const char* key, const char* meaning) const {
  return as_numbers(read(key, meaning, rclcpp::ParameterValue(std::vector<double>{})),
                    "a list of numbers");
}

std::vector<std::string> Parameters::names(const char* key, const char* kind,
                                           const char* meaning) const {
  const auto parameter = read(key, meaning, rclcpp::ParameterValue(std::vector<std::string>{}));
  if (parameter.get_type() == rclcpp::PARAMETER_STRING_ARRAY) return parameter.as_string_array();
  if (parameter.get_type() == rclcpp::PARAMETER_STRING) return {parameter.as_string()};
  refuse_type(parameter, std::string("a list of ") + kind);
}

std::optional<Eigen::Vector3d> Parameters::extents(const char* key, const char* meaning) const {
  const char* wanted = "one number or three";
  const auto parameter = read(key, meaning);
  if (const auto values = as_numbers(parameter, wanted); values.size() == 1) {
    return Eigen::Vector3d::Constant(values.front());
  }
  return as_vector(parameter, wanted);
}

std::optional<Eigen::Vector3d> Parameters::axis(const char* key, const char* meaning) const {
  const auto parameter = read(key, meaning);
  const auto is = [&](const auto& value) {
    return parameter.get_parameter_value() == rclcpp::ParameterValue(value);
  };
  if (is("x")) return Eigen::Vector3d::UnitX();
  if (is("y") || is(true)) return Eigen::Vector3d::UnitY();  // ROS's YAML reads a bare y as yes
  if (is("z")) return Eigen::Vector3d::UnitZ();
  if (is("")) return std::nullopt;
  return as_vector(parameter, "x, y, z or three numbers");
}

}  // namespace eaik_ros::detail

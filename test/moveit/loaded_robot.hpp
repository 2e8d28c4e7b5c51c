// A robot loaded as move_group loads it: from a node's parameters, with plugins from pluginlib.
// The benchmark uses it too.
#pragma once

#if __has_include(<moveit/robot_model_loader/robot_model_loader.hpp>)
#include <moveit/robot_model_loader/robot_model_loader.hpp>
#include <moveit/robot_state/robot_state.hpp>
#else
#include <moveit/robot_model_loader/robot_model_loader.h>
#include <moveit/robot_state/robot_state.h>
#endif

#define BOOST_BIND_GLOBAL_PLACEHOLDERS  // Boost 1.74's JSON parser would warn about itself

#include <urdf_parser/urdf_parser.h>

#include <boost/property_tree/json_parser.hpp>
#include <fstream>
#include <random>
#include <rclcpp/rclcpp.hpp>
#include <sstream>
#include <string>
#include <vector>

namespace eaik_ros::testing {

using Values = std::vector<double>;
using Parameters = std::vector<rclcpp::Parameter>;
using PoseMessage = geometry_msgs::msg::Pose;

inline constexpr char kPlugin[] = "eaik_ros/EaikKinematicsPlugin";

inline std::string read_file(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

/// A robot whose group "arm" is the chain from base to tip, unless `semantics` defines it.
struct Description {
  std::string name, urdf, base, tip;
  std::string semantics = {};

  std::string srdf() const {
    const std::string chain =
        "<group name='arm'><chain base_link='" + base + "' tip_link='" + tip + "'/></group>";
    const auto model = ::urdf::parseURDF(urdf);
    if (!model) throw std::invalid_argument("cannot parse the URDF of " + name);
    return "<robot name='" + model->getName() + "'>" + (semantics.empty() ? chain : semantics) +
           "</robot>";
  }
};

inline Description from_config(const std::string& name, const std::string& base,
                               const std::string& tip) {
  return {name, read_file(EAIK_SOURCE_DIR "/config/" + name + "/" + name + ".urdf"), base, tip};
}
inline Description ur5() { return from_config("ur5", "base_link", "tool0"); }
inline Description irb6640() { return from_config("irb6640", "base_link", "tool0"); }
inline Description so101() { return from_config("so101", "base_link", "gripper_frame_link"); }
inline Description panda() { return from_config("panda", "panda_link0", "panda_link8"); }

/// The chains of a folder whose index.json lists each one's name, file, base and tip.
inline std::vector<Description> from_folder(const std::string& folder) {
  boost::property_tree::ptree index;
  boost::property_tree::read_json(folder + "/index.json", index);
  std::vector<Description> chains;
  for (const auto& item : index) {
    const auto field = [&](const char* key) { return item.second.get<std::string>(key); };
    chains.push_back(
        {field("name"), read_file(folder + "/" + field("file")), field("base"), field("tip")});
  }
  return chains;
}

/// A key of kinematics.yaml.
template <typename T>
rclcpp::Parameter setting(const std::string& key, const T& value,
                          const std::string& group = "arm") {
  return rclcpp::Parameter("robot_description_kinematics." + group + "." + key, value);
}

inline PoseMessage to_message(const Eigen::Isometry3d& pose) {
  const Eigen::Quaterniond q(pose.linear());
  const Eigen::Vector3d p = pose.translation();
  PoseMessage message;
  message.position.set__x(p.x()).set__y(p.y()).set__z(p.z());
  message.orientation.set__x(q.x()).set__y(q.y()).set__z(q.z()).set__w(q.w());
  return message;
}

class LoadedRobot {
 public:
  /// Like servo_node, the node leaves its overrides undeclared, unless `declare_all`.
  explicit LoadedRobot(const Description& description, const Parameters& settings = {},
                       bool declare_all = false)
      : node(make_node(description, settings, declare_all)),
        loader(node),
        model(loader.getModel()),
        group(model->getJointModelGroup("arm")),
        solver(model->getJointModelGroup("arm")->getSolverInstance()),
        state(model),
        base_(description.base),
        tip_(description.tip) {
    state.setToDefaultValues();
  }

  /// Uniform inside the limits, and the same on every run.
  Values random_posture() {
    for (const auto* joint : group->getActiveJointModels()) {
      const auto& bounds = joint->getVariableBounds().front();
      const double value =
          std::uniform_real_distribution(bounds.min_position_, bounds.max_position_)(random_);
      state.setJointPositions(joint, &value);
    }
    return posture();
  }

  Values posture() const {
    Values q;
    state.copyJointGroupPositions(group, q);
    return q;
  }

  void move_to(const Values& q) {
    state.setJointGroupPositions(group, q);
    state.updateLinkTransforms();
  }

  /// MoveIt's own forward kinematics, in the base frame. Leaves `state` at `q`.
  Eigen::Isometry3d fk(const Values& q, const std::string& link = "") {
    move_to(q);
    return state.getGlobalLinkTransform(base_).inverse() *
           state.getGlobalLinkTransform(link.empty() ? tip_ : link);
  }

  /// The largest difference, in metres or entries of the rotation matrix.
  double error(const Values& q, const Eigen::Isometry3d& pose) {
    return (fk(q).matrix() - pose.matrix()).cwiseAbs().maxCoeff();
  }

  // In this order, the solver is gone before the loader unloads its library.
  const rclcpp::Node::SharedPtr node;
  robot_model_loader::RobotModelLoader loader;
  const moveit::core::RobotModelPtr model;
  const moveit::core::JointModelGroup* const group;
  const kinematics::KinematicsBasePtr solver;
  moveit::core::RobotState state;

 private:
  static rclcpp::Node::SharedPtr make_node(const Description& description,
                                           const Parameters& settings, bool declare_all) {
    Parameters overrides{{"robot_description", description.urdf},
                         {"robot_description_semantic", description.srdf()},
                         setting("kinematics_solver", kPlugin)};
    overrides.insert(overrides.end(), settings.begin(), settings.end());  // the later one counts
    return std::make_shared<rclcpp::Node>(
        "loaded_robot", rclcpp::NodeOptions()
                            .parameter_overrides(overrides)
                            .automatically_declare_parameters_from_overrides(declare_all)
                            .start_parameter_services(false)
                            .start_parameter_event_publisher(false)
                            .enable_rosout(false));
  }

  std::string base_, tip_;
  std::mt19937 random_{1};
};

}  // namespace eaik_ros::testing

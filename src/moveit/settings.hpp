// The plugin's own keys in kinematics.yaml.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "eaik_ros/options.hpp"
#include "group_links.hpp"
#include "parameters.hpp"

namespace eaik_ros::detail {

struct TipSettings {
  std::string link;
  Relaxation relaxation;
};

struct Settings {
  std::vector<TipSettings> tips;
  bool position_only = false;
  std::optional<double> position_tolerance, orientation_tolerance;
  Configuration configuration;
  /// In the order of the group's variables.
  std::vector<double> joint_weights;
  /// Whether a callback is offered a branch's other turns.
  bool all_turns = true;
  std::vector<std::string> free_joints;
  std::map<std::string, double> locked;
  std::vector<std::string> locked_at_seed;
};

/// `tips` are those that MoveIt proposes. Throws if a key is mistyped.
Settings read_settings(const Parameters& keys, const moveit::core::JointModelGroup& group,
                       const std::vector<std::string>& tips);

}  // namespace eaik_ros::detail

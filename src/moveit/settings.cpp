#include "settings.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace eaik_ros::detail {
namespace {

/// From Jazzy on, MoveIt proposes the group's last link alone, however many limbs there are.
std::vector<std::string> choose_tips(const Parameters& keys,
                                     const moveit::core::JointModelGroup& group,
                                     const std::vector<std::string>& proposed) {
  const auto listed = keys.names("kinematics_solver_ik_links", "link names", "The group's tips");
  if (!listed.empty()) return listed;
  if (proposed.empty()) throw std::invalid_argument("it needs a tip");
  const auto found = limb_tips(group);
  return proposed.size() == 1 && found.size() > 1 ? found : proposed;
}

Relaxation read_relaxation(const Parameters& keys, Relaxation relaxation) {
  if (const auto axis = keys.axis("spin_axis", "The tip's axis about which any turn will do")) {
    relaxation.spin_axis = axis;
  }
  relaxation.max_tilt =
      keys.number("max_tilt", "Radians by which spin_axis may lean").value_or(relaxation.max_tilt);
  relaxation.position_box = keys.extents("position_box", "Half-widths along the goal's axes")
                                .value_or(relaxation.position_box);
  return relaxation;
}

bool read_position_only(const Parameters& keys, bool fallback) {
  return keys.flag("position_only_ik", fallback, "Ignore the orientation of every goal");
}

/// One of several tips may have keys of its own, below its name.
Relaxation read_tip(const Parameters& keys, const Relaxation& common, bool position_only) {
  const Relaxation relaxation = read_relaxation(keys, common);
  if (!read_position_only(keys, position_only)) return relaxation;
  return {Eigen::Vector3d::UnitZ(), M_PI, relaxation.position_box};
}

Configuration read_configuration(const Parameters& keys) {
  std::string words;
  for (const auto& word : keys.names("configuration", "words", "Such as 'front up noflip'")) {
    words += word + " ";
  }
  return parse_configuration(words);
}

void read_locks(const Parameters& keys, Settings& settings) {
  const auto names = keys.names("locked_joints", "joint names", "The joints to hold");
  const auto values = keys.numbers("locked_values", "Where to hold them. Empty: at the seed");
  for (const std::string& name : names) {
    if (std::count(names.begin(), names.end(), name) > 1) {
      throw std::invalid_argument("locked_joints names '" + name + "' twice");
    }
  }
  if (values.empty()) {
    settings.locked_at_seed = names;
  } else if (names.size() != values.size()) {
    throw std::invalid_argument("locked_joints names " + std::to_string(names.size()) +
                                " joints, but locked_values has " + std::to_string(values.size()) +
                                " values");
  }
  for (std::size_t i = 0; i < values.size(); ++i) settings.locked[names[i]] = values[i];
}

}  // namespace

Settings read_settings(const Parameters& keys, const moveit::core::JointModelGroup& group,
                       const std::vector<std::string>& tips) {
  Settings settings;
  const bool position_only = read_position_only(keys, false);
  const Relaxation common = read_relaxation(keys, {});
  const auto links = choose_tips(keys, group, tips);
  for (const std::string& link : links) {
    settings.tips.push_back(
        {link, links.size() == 1 ? common : read_tip(keys.below(link), common, position_only)});
  }
  settings.position_only = position_only && links.size() == 1;
  settings.position_tolerance =
      keys.number("position_tolerance", "Metres to which a goal is precise");
  settings.orientation_tolerance =
      keys.number("orientation_tolerance", "Radians to which a goal is precise");
  settings.configuration = read_configuration(keys);
  settings.joint_weights = keys.numbers("joint_weights", "What each joint's motion counts for");
  settings.all_turns = keys.flag("all_turns", true, "Offer callbacks each turn of each branch");
  settings.free_joints =
      keys.names("free_joints", "joint names", "The joints that a redundant arm searches");
  read_locks(keys, settings);
  return settings;
}

}  // namespace eaik_ros::detail

// The geometry of a MoveIt group, seen from its base.
#pragma once

#if __has_include(<moveit/robot_state/robot_state.hpp>)
#include <moveit/robot_state/robot_state.hpp>
#else
#include <moveit/robot_state/robot_state.h>
#endif

#include <string>
#include <vector>

#include "eaik_ros/chain.hpp"

namespace eaik_ros::detail {

/// Borrows the group, whose model outlives its solvers.
class GroupLinks {
 public:
  GroupLinks(const moveit::core::JointModelGroup& group, const std::string& base);

  const moveit::core::JointModelGroup& group() const { return *group_; }
  /// Its joints are named after the group's variables, so a planar joint gives three. Throws, with
  /// the reason, unless the group decides every joint between the base and the tip.
  Chain chain_to(const std::string& tip) const;
  /// The link in the base frame. Throws if a joint outside the group moves it.
  Eigen::Isometry3d link_pose(const std::string& link, const std::vector<double>& variables) const;

 private:
  std::vector<const moveit::core::LinkModel*> links_down_to(const std::string& link) const;
  /// The joint itself, or the one that it mimics. Throws unless that is in the group.
  const moveit::core::JointModel& leader_of(const moveit::core::JointModel& joint) const;

  const moveit::core::JointModelGroup* group_;
  /// The highest link that is rigid with the base; null for the model frame.
  const moveit::core::LinkModel* anchor_ = nullptr;
  Eigen::Isometry3d anchor_in_base_ = Eigen::Isometry3d::Identity();
};

/// The last link of each of the group's limbs, in the group's order.
std::vector<std::string> limb_tips(const moveit::core::JointModelGroup& group);

/// The group's planar joints that cannot move sideways.
std::vector<std::string> differential_drives(const moveit::core::JointModelGroup& group);

}  // namespace eaik_ros::detail

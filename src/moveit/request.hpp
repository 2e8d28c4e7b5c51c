// What MoveIt's overloads ask, in one form.
#pragma once

#include <cstdint>
#include <vector>

#include "eaik_ros/kinematics_plugin.hpp"
#include "group_links.hpp"

namespace eaik_ros::detail {

/// A value of moveit_msgs::msg::MoveItErrorCodes.
using ErrorCode = std::int32_t;

/// A view of one pose, or of a list.
class PoseMessages {
 public:
  PoseMessages(const geometry_msgs::msg::Pose& pose) : data_(&pose), size_(1) {}
  PoseMessages(const std::vector<geometry_msgs::msg::Pose>& poses)
      : data_(poses.data()), size_(poses.size()) {}

  std::size_t size() const { return size_; }
  const geometry_msgs::msg::Pose& operator[](std::size_t tip) const { return data_[tip]; }

 private:
  const geometry_msgs::msg::Pose* data_;
  std::size_t size_;
};

/// What every query has. `redundant` lists variables of the group, which may be held at the seed.
struct Request {
  PoseMessages poses;
  const std::vector<double>& seed;
  const kinematics::KinematicsQueryOptions& options;
  const std::vector<unsigned int>& redundant;
  bool hold_redundant;

  bool holds() const { return hold_redundant && !redundant.empty(); }
};

/// What a search adds. The pointers may be null, and what they point at may be empty.
struct Constraints {
  double timeout = 0;
  const std::vector<double>* consistency_limits = nullptr;
  const kinematics::KinematicsBase::IKCallbackFn* callback = nullptr;
  const kinematics::KinematicsBase::IKCostFn* cost = nullptr;
  /// The cost function sees the rest of the robot as in `context`, or else at `model`'s defaults.
  const moveit::core::RobotState* context = nullptr;
  moveit::core::RobotModelConstPtr model = nullptr;

  bool has_callback() const { return callback && *callback; }
  bool has_cost() const { return cost && *cost; }
};

}  // namespace eaik_ros::detail

// The MoveIt plugin `eaik_ros/EaikKinematicsPlugin`.
#pragma once

#if __has_include(<moveit/kinematics_base/kinematics_base.hpp>)
#include <moveit/kinematics_base/kinematics_base.hpp>
#else
#include <moveit/kinematics_base/kinematics_base.h>
#endif

#include <memory>
#include <string>
#include <vector>

namespace eaik_ros {

namespace detail {
class GroupSolver;
class PoseMessages;
struct Constraints;
}  // namespace detail

/// Joint vectors hold every variable of the group, in the group's order, mimic joints included.
/// Lists of poses follow `getTipFrames()`; one pose is for the first tip, and the others stay.
/// No method throws, and any number of threads may call the const ones at once.
class EaikKinematicsPlugin : public kinematics::KinematicsBase {
 public:
  bool initialize(const rclcpp::Node::SharedPtr& node, const moveit::core::RobotModel& robot_model,
                  const std::string& group_name, const std::string& base_frame,
                  const std::vector<std::string>& tip_frames,
                  double search_discretization) override;

  bool supportsGroup(const moveit::core::JointModelGroup* group,
                     std::string* error_text_out = nullptr) const override;

  /// The first of the tips.
  const std::string& getTipFrame() const override;
  const std::vector<std::string>& getJointNames() const override;
  const std::vector<std::string>& getLinkNames() const override;

  bool getPositionFK(const std::vector<std::string>& link_names,
                     const std::vector<double>& joint_angles,
                     std::vector<geometry_msgs::msg::Pose>& poses) const override;

  /// The first solution of the overload below.
  bool getPositionIK(const geometry_msgs::msg::Pose& ik_pose,
                     const std::vector<double>& ik_seed_state, std::vector<double>& solution,
                     moveit_msgs::msg::MoveItErrorCodes& error_code,
                     const kinematics::KinematicsQueryOptions& options = {}) const override;

  /// Every branch of one goal, nearest first, each at the turn nearest the seed.
  bool getPositionIK(const std::vector<geometry_msgs::msg::Pose>& ik_poses,
                     const std::vector<double>& ik_seed_state,
                     std::vector<std::vector<double>>& solutions,
                     kinematics::KinematicsResult& result,
                     const kinematics::KinematicsQueryOptions& options) const override;

  bool searchPositionIK(const geometry_msgs::msg::Pose& ik_pose,
                        const std::vector<double>& ik_seed_state, double timeout,
                        std::vector<double>& solution,
                        moveit_msgs::msg::MoveItErrorCodes& error_code,
                        const kinematics::KinematicsQueryOptions& options = {}) const override;

  bool searchPositionIK(const geometry_msgs::msg::Pose& ik_pose,
                        const std::vector<double>& ik_seed_state, double timeout,
                        const std::vector<double>& consistency_limits,
                        std::vector<double>& solution,
                        moveit_msgs::msg::MoveItErrorCodes& error_code,
                        const kinematics::KinematicsQueryOptions& options = {}) const override;

  bool searchPositionIK(const geometry_msgs::msg::Pose& ik_pose,
                        const std::vector<double>& ik_seed_state, double timeout,
                        std::vector<double>& solution, const IKCallbackFn& solution_callback,
                        moveit_msgs::msg::MoveItErrorCodes& error_code,
                        const kinematics::KinematicsQueryOptions& options = {}) const override;

  bool searchPositionIK(const geometry_msgs::msg::Pose& ik_pose,
                        const std::vector<double>& ik_seed_state, double timeout,
                        const std::vector<double>& consistency_limits,
                        std::vector<double>& solution, const IKCallbackFn& solution_callback,
                        moveit_msgs::msg::MoveItErrorCodes& error_code,
                        const kinematics::KinematicsQueryOptions& options = {}) const override;

  bool searchPositionIK(const std::vector<geometry_msgs::msg::Pose>& ik_poses,
                        const std::vector<double>& ik_seed_state, double timeout,
                        const std::vector<double>& consistency_limits,
                        std::vector<double>& solution, const IKCallbackFn& solution_callback,
                        moveit_msgs::msg::MoveItErrorCodes& error_code,
                        const kinematics::KinematicsQueryOptions& options = {},
                        const moveit::core::RobotState* context_state = nullptr) const override;

  bool searchPositionIK(const std::vector<geometry_msgs::msg::Pose>& ik_poses,
                        const std::vector<double>& ik_seed_state, double timeout,
                        const std::vector<double>& consistency_limits,
                        std::vector<double>& solution, const IKCallbackFn& solution_callback,
                        const IKCostFn& cost_function,
                        moveit_msgs::msg::MoveItErrorCodes& error_code,
                        const kinematics::KinematicsQueryOptions& options = {},
                        const moveit::core::RobotState* context_state = nullptr) const override;

  /// Chooses the joints to search: one for each past six. An empty list restores the first choice.
  bool setRedundantJoints(const std::vector<unsigned int>& redundant_joint_indices) override;
  using KinematicsBase::setRedundantJoints;

 private:
  /// Throws unless `initialize` has succeeded.
  const detail::GroupSolver& solver() const;
  /// Whether `getPositionIK` keeps the redundant joints at the seed.
  bool holds_redundant_joints(const kinematics::KinematicsQueryOptions& options) const;
  bool search(const detail::PoseMessages& poses, const std::vector<double>& seed,
              const detail::Constraints& constraints, std::vector<double>& solution,
              moveit_msgs::msg::MoveItErrorCodes& error_code,
              const kinematics::KinematicsQueryOptions& options) const;

  std::shared_ptr<const detail::GroupSolver> solver_;
  std::vector<std::string> joint_names_;
  std::vector<std::string> link_names_;
  bool caller_chose_redundant_joints_ = false;
};

}  // namespace eaik_ros

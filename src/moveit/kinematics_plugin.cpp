// MoveIt's overloads, and the border that no exception crosses.
#include "eaik_ros/kinematics_plugin.hpp"

#include <algorithm>
#include <pluginlib/class_list_macros.hpp>

#include "group_solver.hpp"
#include "log.hpp"

namespace eaik_ros {
namespace {

using detail::ErrorCode;
using detail::logger;
using kinematics::KinematicsQueryOptions;
using moveit_msgs::msg::MoveItErrorCodes;
using PoseMessage = geometry_msgs::msg::Pose;
using Variables = std::vector<double>;

/// Runs `action`, turning whatever it throws into a log line and an error code.
template <typename Action>
ErrorCode guarded(const std::string& group, const char* failure, const Action& action) {
  const auto report = [&](const char* cause, ErrorCode code) {
    RCLCPP_ERROR(logger(), "Group '%s' %s: %s", group.c_str(), failure, cause);
    return code;
  };
  try {
    return action();
  } catch (const detail::InvalidState& error) {
    return report(error.what(), MoveItErrorCodes::INVALID_ROBOT_STATE);
  } catch (const std::invalid_argument& error) {
    return report(error.what(), MoveItErrorCodes::NO_IK_SOLUTION);
  } catch (const std::exception& error) {
    return report(error.what(), MoveItErrorCodes::FAILURE);
  } catch (...) {
    return report("a callback threw an unknown exception", MoveItErrorCodes::FAILURE);
  }
}

template <typename Action>
bool succeeds(const std::string& group, const char* failure, const Action& action) {
  return guarded(group, failure, [&]() -> ErrorCode {
           action();
           return MoveItErrorCodes::SUCCESS;
         }) == MoveItErrorCodes::SUCCESS;
}

/// Runs a query for one solution. A failure leaves none behind, unless that is the caller's seed.
template <typename Action>
bool answer(const std::string& group, const Variables& seed, Variables& solution,
            MoveItErrorCodes& error_code, const Action& action) {
  error_code.val = guarded(group, "cannot answer the query", action);
  if (error_code.val == MoveItErrorCodes::SUCCESS) return true;
  if (&solution != &seed) solution.clear();
  return false;
}

PoseMessage to_message(const Eigen::Isometry3d& pose) {
  const Eigen::Quaterniond rotation(pose.linear());
  PoseMessage message;
  message.position.x = pose.translation().x();
  message.position.y = pose.translation().y();
  message.position.z = pose.translation().z();
  message.orientation.x = rotation.x();
  message.orientation.y = rotation.y();
  message.orientation.z = rotation.z();
  message.orientation.w = rotation.w();
  return message;
}

}  // namespace

bool EaikKinematicsPlugin::initialize(const rclcpp::Node::SharedPtr& node,
                                      const moveit::core::RobotModel& robot_model,
                                      const std::string& group_name, const std::string& base_frame,
                                      const std::vector<std::string>& tip_frames,
                                      double search_discretization) {
  solver_.reset();
  joint_names_.clear();
  link_names_.clear();
  redundant_joint_indices_.clear();
  caller_chose_redundant_joints_ = false;
  supported_methods_ = {kinematics::DiscretizationMethods::NO_DISCRETIZATION,
                        kinematics::DiscretizationMethods::ALL_DISCRETIZED,
                        kinematics::DiscretizationMethods::ALL_RANDOM_SAMPLED};

  return succeeds(group_name, "is refused", [&] {
    storeValues(robot_model, group_name, base_frame, tip_frames, search_discretization);
    if (!robot_model.hasJointModelGroup(group_name)) {
      throw std::invalid_argument("the robot has no such group");
    }
    const auto& group = *robot_model.getJointModelGroup(group_name);
    const auto settings = detail::read_settings({node.get(), group_name}, group, tip_frames_);
    solver_ =
        std::make_shared<detail::GroupSolver>(detail::GroupLinks(group, base_frame_), settings);
    tip_frames_.clear();
    for (const detail::TipSettings& tip : settings.tips) tip_frames_.push_back(tip.link);
    for (const auto* joint : group.getJointModels()) {
      if (joint->getVariableCount() > 0) joint_names_.push_back(joint->getName());
    }
    link_names_ = group.getLinkModelNames();
    redundant_joint_indices_ = solver_->free_variables();
    setSearchDiscretization(search_discretization);
    RCLCPP_INFO(logger(), "Group '%s': %s", group_name.c_str(), solver_->summary().c_str());
    for (const std::string& joint : detail::differential_drives(group)) {
      RCLCPP_WARN(logger(),
                  "Group '%s': the differential drive '%s' is solved as if it could move sideways. "
                  "Answers are goals for a planner to drive to; for Servo and Cartesian paths, use "
                  "a group without the base",
                  group_name.c_str(), joint.c_str());
    }
  });
}

const detail::GroupSolver& EaikKinematicsPlugin::solver() const {
  if (!solver_) throw std::logic_error("the plugin has not been initialized");
  return *solver_;
}

bool EaikKinematicsPlugin::supportsGroup(const moveit::core::JointModelGroup* group,
                                         std::string* error_text_out) const {
  if (!group) {
    if (error_text_out) *error_text_out = "No group was given";
    return false;
  }
  // Limbs and a linkage's mimic joints branch off the chain, which the inherited test forbids.
  if (solver_ && group == &solver_->links().group()) return true;
  return KinematicsBase::supportsGroup(group, error_text_out);
}

const std::string& EaikKinematicsPlugin::getTipFrame() const {
  static const std::string none;
  return tip_frames_.empty() ? none : tip_frames_.front();
}

const std::vector<std::string>& EaikKinematicsPlugin::getJointNames() const { return joint_names_; }

const std::vector<std::string>& EaikKinematicsPlugin::getLinkNames() const { return link_names_; }

bool EaikKinematicsPlugin::setRedundantJoints(const std::vector<unsigned int>& indices) {
  return succeeds(group_name_, "keeps its redundant joints", [&] {
    // MoveIt numbers them by joint, but a planar joint has three variables.
    if (!indices.empty() && !solver().links().group().isSingleDOFJoints()) {
      throw std::invalid_argument("it has a planar joint; name the variables in free_joints");
    }
    solver_ = std::make_shared<detail::GroupSolver>(solver().with_free_variables(indices));
    caller_chose_redundant_joints_ = !indices.empty();
    KinematicsBase::setRedundantJoints(indices.empty() ? solver_->free_variables() : indices);
  });
}

bool EaikKinematicsPlugin::holds_redundant_joints(const KinematicsQueryOptions& options) const {
  const bool sampled =
      options.discretization_method != kinematics::DiscretizationMethods::NO_DISCRETIZATION;
  return options.lock_redundant_joints || (caller_chose_redundant_joints_ && !sampled);
}

bool EaikKinematicsPlugin::getPositionFK(const std::vector<std::string>& link_names,
                                         const Variables& joint_angles,
                                         std::vector<PoseMessage>& poses) const {
  poses.clear();
  const bool found = succeeds(group_name_, "cannot give the pose", [&] {
    solver().variables().check(joint_angles);
    for (const std::string& link : link_names) {
      poses.push_back(to_message(solver().links().link_pose(link, joint_angles)));
    }
  });
  if (!found) poses.clear();
  return found;
}

bool EaikKinematicsPlugin::getPositionIK(const PoseMessage& pose, const Variables& seed,
                                         Variables& solution, MoveItErrorCodes& error_code,
                                         const KinematicsQueryOptions& options) const {
  KinematicsQueryOptions unsampled = options;
  unsampled.discretization_method = kinematics::DiscretizationMethods::NO_DISCRETIZATION;
  return answer(group_name_, seed, solution, error_code, [&] {
    return solver().nearest(
        {pose, seed, unsampled, redundant_joint_indices_, holds_redundant_joints(options)},
        solution);
  });
}

bool EaikKinematicsPlugin::getPositionIK(const std::vector<PoseMessage>& poses,
                                         const Variables& seed, std::vector<Variables>& solutions,
                                         kinematics::KinematicsResult& result,
                                         const KinematicsQueryOptions& options) const {
  std::vector<Variables> found;  // `seed` may be a row of `solutions`
  result = {kinematics::KinematicErrors::NO_SOLUTION, 0};
  if (!solver_) {
    result.kinematic_error = kinematics::KinematicErrors::SOLVER_NOT_ACTIVE;
  } else if (poses.empty()) {
    result.kinematic_error = kinematics::KinematicErrors::EMPTY_TIP_POSES;
  } else if (poses.size() > 1 && poses.size() != tip_frames_.size()) {
    result.kinematic_error = kinematics::KinematicErrors::MULTIPLE_TIPS_NOT_SUPPORTED;
  } else if (!std::count(supported_methods_.begin(), supported_methods_.end(),
                         options.discretization_method)) {
    result.kinematic_error = kinematics::KinematicErrors::UNSUPORTED_DISCRETIZATION_REQUESTED;
  } else {
    succeeds(group_name_, "cannot answer the query", [&] {
      result = solver_->solve(
          {poses, seed, options, redundant_joint_indices_, holds_redundant_joints(options)},
          redundant_joint_discretization_, found);
    });
  }
  const bool solved = result.kinematic_error == kinematics::KinematicErrors::OK;
  if (!solved) found.clear();
  solutions = std::move(found);
  return solved;
}

bool EaikKinematicsPlugin::search(const detail::PoseMessages& poses, const Variables& seed,
                                  const detail::Constraints& constraints, Variables& solution,
                                  MoveItErrorCodes& error_code,
                                  const KinematicsQueryOptions& options) const {
  return answer(group_name_, seed, solution, error_code, [&] {
    return solver().search(
        {poses, seed, options, redundant_joint_indices_, options.lock_redundant_joints},
        constraints, solution);
  });
}

bool EaikKinematicsPlugin::searchPositionIK(const PoseMessage& pose, const Variables& seed,
                                            double timeout, Variables& solution,
                                            MoveItErrorCodes& error_code,
                                            const KinematicsQueryOptions& options) const {
  return search(pose, seed, {timeout}, solution, error_code, options);
}

bool EaikKinematicsPlugin::searchPositionIK(const PoseMessage& pose, const Variables& seed,
                                            double timeout, const Variables& consistency_limits,
                                            Variables& solution, MoveItErrorCodes& error_code,
                                            const KinematicsQueryOptions& options) const {
  return search(pose, seed, {timeout, &consistency_limits}, solution, error_code, options);
}

bool EaikKinematicsPlugin::searchPositionIK(const PoseMessage& pose, const Variables& seed,
                                            double timeout, Variables& solution,
                                            const IKCallbackFn& callback,
                                            MoveItErrorCodes& error_code,
                                            const KinematicsQueryOptions& options) const {
  return search(pose, seed, {timeout, nullptr, &callback}, solution, error_code, options);
}

bool EaikKinematicsPlugin::searchPositionIK(const PoseMessage& pose, const Variables& seed,
                                            double timeout, const Variables& consistency_limits,
                                            Variables& solution, const IKCallbackFn& callback,
                                            MoveItErrorCodes& error_code,
                                            const KinematicsQueryOptions& options) const {
  return search(pose, seed, {timeout, &consistency_limits, &callback}, solution, error_code,
                options);
}

bool EaikKinematicsPlugin::searchPositionIK(const std::vector<PoseMessage>& poses,
                                            const Variables& seed, double timeout,
                                            const Variables& consistency_limits,
                                            Variables& solution, const IKCallbackFn& callback,
                                            MoveItErrorCodes& error_code,
                                            const KinematicsQueryOptions& options,
                                            const moveit::core::RobotState* context_state) const {
  if (poses.size() != 1) {
    return search(poses, seed, {timeout, &consistency_limits, &callback}, solution, error_code,
                  options);
  }
  // On to the single-pose overloads, which a wrapper such as the IK cache overrides.
  return KinematicsBase::searchPositionIK(poses, seed, timeout, consistency_limits, solution,
                                          callback, error_code, options, context_state);
}

bool EaikKinematicsPlugin::searchPositionIK(const std::vector<PoseMessage>& poses,
                                            const Variables& seed, double timeout,
                                            const Variables& consistency_limits,
                                            Variables& solution, const IKCallbackFn& callback,
                                            const IKCostFn& cost, MoveItErrorCodes& error_code,
                                            const KinematicsQueryOptions& options,
                                            const moveit::core::RobotState* context_state) const {
  if (!cost) {
    return searchPositionIK(poses, seed, timeout, consistency_limits, solution, callback,
                            error_code, options, context_state);
  }
  return search(poses, seed,
                {timeout, &consistency_limits, &callback, &cost, context_state, robot_model_},
                solution, error_code, options);
}

}  // namespace eaik_ros

PLUGINLIB_EXPORT_CLASS(eaik_ros::EaikKinematicsPlugin, kinematics::KinematicsBase)

// Variants of the example arms, and the checks that the plugin's tests share.
#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "loaded_robot.hpp"

namespace eaik_ros::testing {

using Codes = moveit_msgs::msg::MoveItErrorCodes;
using Options = kinematics::KinematicsQueryOptions;
using Names = std::vector<std::string>;
using Callback = kinematics::KinematicsBase::IKCallbackFn;
namespace Errors = kinematics::KinematicErrors;
namespace Methods = kinematics::DiscretizationMethods;

inline constexpr double kExact = 1e-9;
inline constexpr double kSameJoints = 1e-7;
inline constexpr double kTurn = 2 * M_PI;
inline constexpr double kTimeout = 0.005;  // what the Setup Assistant writes

/// Regular postures. That of the UR5 has all eight branches.
inline const Values kUr5Posture{0.3, -1.2, 1.5, -0.8, 1.1, 0.4};
inline const Values kPandaPosture{0.3, -0.5, 0.2, -2.0, 0.4, 1.8, 0.6};

/// The description with the first `from` after `after` replaced.
Description edited(Description description, const std::string& after, const std::string& from,
                   const std::string& to);
/// The description with a further joint, whose child link is `name` + "_link".
Description with_joint(Description description, const std::string& name, const std::string& type,
                       const std::string& parent, const std::string& details);
/// The UR5 on a sliding joint "rail" of the given type.
Description mounted_ur5(const std::string& type = "prismatic");
/// The description with a Panda fixed to its link "base_link".
Description with_panda(Description description);
/// The UR5 with a last joint "follower" that turns by -2 times wrist 3, plus 0.1.
Description ur5_with_mimic();
/// The UR5's first joints, ending a little beyond `link`.
Description ur5_up_to(const std::string& link);

double distance(const Values& a, const Values& b);
double largest_change(const Values& a, const Values& b);
Values shifted(Values q, double by);
Eigen::Isometry3d out_of_reach();
Options approximately();

/// Whether `q` reaches the pose, by MoveIt's forward kinematics, and is inside the limits.
::testing::AssertionResult reaches(LoadedRobot& robot, const Values& q,
                                   const Eigen::Isometry3d& pose);

/// A callback that records every candidate, and accepts those that pass `accept`, if given.
Callback recording(std::vector<Values>& offered, std::function<bool(const Values&)> accept = {});

struct Answer {
  int code = 0;
  Values q;
};

struct Answers {
  kinematics::KinematicsResult result{};
  std::vector<Values> rows;
};

// These start from used output vectors, and check that the return value agrees with the code.
Answer get_one(LoadedRobot& robot, const Eigen::Isometry3d& pose, const Values& seed,
               const Options& options = {});
Answers get_all(LoadedRobot& robot, const Eigen::Isometry3d& pose, const Values& seed,
                const Options& options = {});
Answer search(LoadedRobot& robot, const Eigen::Isometry3d& pose, const Values& seed,
              const Values& limits = {}, const Callback& callback = {}, const Options& options = {},
              double timeout = kTimeout);

/// The lines that the plugin has logged since the last call.
Names take_log();
::testing::AssertionResult logged(const std::string& words);

/// How often this thread has called operator new.
std::size_t allocations();

}  // namespace eaik_ros::testing

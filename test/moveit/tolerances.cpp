// Goals that are only so precise.
#include "support.hpp"

namespace eaik_ros::testing {
namespace {

/// As a user would copy it from a terminal.
Eigen::Isometry3d printed(const Eigen::Isometry3d& pose, int decimals) {
  const double unit = std::pow(10.0, -decimals);
  const Eigen::Vector3d position = (pose.translation() / unit).array().round() * unit;
  const Eigen::Vector4d parts = (Eigen::Quaterniond(pose.linear()).coeffs() / unit).array().round();
  return Eigen::Translation3d(position) * Eigen::Quaterniond(parts.normalized());
}

TEST(Tolerances, AShortArmTakesAPoseTypedToFourDecimals) {
  LoadedRobot robot(so101());
  for (int trial = 0; trial < 100; ++trial) {
    const auto pose = printed(robot.fk(robot.random_posture()), 4);
    const Values seed = robot.random_posture();
    std::vector<Values> offered;
    const auto any = recording(offered, [](const Values&) { return true; });
    for (const Answer& answer : {search(robot, pose, seed), search(robot, pose, seed, {}, any),
                                 get_one(robot, pose, seed)}) {
      ASSERT_EQ(answer.code, Codes::SUCCESS) << "trial " << trial;
      const Eigen::Isometry3d miss = pose.inverse() * robot.fk(answer.q);
      EXPECT_LE(miss.translation().norm(), 1e-4);
      EXPECT_LE(Eigen::AngleAxisd(miss.linear()).angle(), 1e-3);
      EXPECT_TRUE(robot.state.satisfiesBounds(robot.group));
    }
  }
}

TEST(Tolerances, APoseToSixDecimalsMovesNeitherAStraightWristNorAJointOnItsLimit) {
  LoadedRobot robot(irb6640());
  const double limit = robot.group->getActiveJointModelsBounds()[1]->front().min_position_;
  for (int trial = 0; trial < 50; ++trial) {
    for (const auto& [joint, value] : {std::pair{4, 0.0}, {1, limit}}) {
      Values posture = robot.random_posture();
      posture[joint] = value;
      const Values q = search(robot, printed(robot.fk(posture), 6), posture).q;
      ASSERT_FALSE(q.empty());
      EXPECT_LT(distance(q, posture), 0.11) << ::testing::PrintToString(posture);
    }
  }
}

TEST(Tolerances, AreTighterWithSixFreedomsAndMayBeSet) {
  const auto answers = [](const Parameters& settings, double beyond) {
    LoadedRobot robot(ur5(), settings);
    // Upright and at full stretch: nothing higher is in reach.
    const Values upright{0, -M_PI_2, 0, -M_PI_2, 1, 0};
    const auto pose = Eigen::Translation3d(0, 0, beyond) * robot.fk(upright);
    return search(robot, pose, upright).code == Codes::SUCCESS;
  };
  EXPECT_TRUE(answers({}, 5e-6));
  EXPECT_FALSE(answers({}, 5e-5));
  EXPECT_TRUE(answers({setting("position_tolerance", 1e-3)}, 5e-4));
  EXPECT_FALSE(
      answers({setting("position_tolerance", 0), setting("orientation_tolerance", 0)}, 5e-6));
}

TEST(Tolerances, AJogInSmallerStepsStillMovesTheArm) {
  LoadedRobot robot(so101());
  Values q{0.2, -0.3, 0.4, 1.2, 0.1};
  const double start = robot.fk(q).translation().z();
  for (int step = 0; step < 100; ++step) {
    q = search(robot, Eigen::Translation3d(0, 0, -1e-5) * robot.fk(q), q, {}, {}, approximately())
            .q;
    ASSERT_FALSE(q.empty());
  }
  EXPECT_NEAR(robot.fk(q).translation().z(), start - 1e-3, 1e-6);
}

}  // namespace
}  // namespace eaik_ros::testing

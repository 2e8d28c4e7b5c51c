// Goals that leave something free, and the approximate answers that Servo asks for.
#include "support.hpp"

namespace eaik_ros::testing {
namespace {

/// Steps the tip by `step` as Servo does, and returns the largest change of any joint in a step.
double servo(LoadedRobot& robot, Values& q, const Eigen::Vector3d& step, int steps) {
  double largest = 0;
  for (int i = 0; i < steps; ++i) {
    const Eigen::Isometry3d goal = Eigen::Translation3d(step) * robot.fk(q);
    const Answer answer = search(robot, goal, q, {}, {}, approximately());
    if (answer.code != Codes::SUCCESS) return INFINITY;
    largest = std::max(largest, largest_change(answer.q, q));
    robot.move_to(q = answer.q);
    EXPECT_TRUE(robot.state.satisfiesBounds(robot.group));
  }
  return largest;
}

TEST(PositionOnly, IgnoresTheOrientation) {
  for (const auto& description : {ur5_up_to("forearm_link"), ur5(), panda()}) {
    LoadedRobot robot(description, {setting("position_only_ik", true)});
    for (int trial = 0; trial < 50; ++trial) {
      const Eigen::Vector3d position = robot.fk(robot.random_posture()).translation();
      const Eigen::Isometry3d pose(Eigen::Translation3d{position});
      const Values seed = robot.random_posture();
      for (const Answer& answer : {search(robot, pose, seed), get_one(robot, pose, seed)}) {
        ASSERT_EQ(answer.code, Codes::SUCCESS) << description.name << ", trial " << trial;
        EXPECT_LT((robot.fk(answer.q).translation() - position).lpNorm<Eigen::Infinity>(), kExact);
        EXPECT_TRUE(robot.state.satisfiesBounds(robot.group));
      }
    }
  }
}

TEST(PositionOnly, TakesAZeroQuaternionAndKeepsASeedThatIsThere) {
  LoadedRobot robot(ur5(), {setting("position_only_ik", true)});
  PoseMessage pose = to_message(robot.fk(kUr5Posture));
  pose.orientation.set__x(0).set__y(0).set__z(0).set__w(0);
  Values q;
  Codes code;
  ASSERT_TRUE(robot.solver->searchPositionIK(pose, kUr5Posture, kTimeout, q, code));
  EXPECT_EQ(q, kUr5Posture);
}

TEST(Relaxed, ASpinAxisLeavesTheRollFreeHoweverItIsWritten) {
  const std::vector<std::pair<rclcpp::Parameter, Eigen::Vector3d>> spellings{
      {setting("spin_axis", "z"), Eigen::Vector3d::UnitZ()},
      {setting("spin_axis", true), Eigen::Vector3d::UnitY()},  // a bare y, to ROS's YAML
      {setting("spin_axis", std::vector<int64_t>{2, 0, 0}), Eigen::Vector3d::UnitX()},
  };
  for (const auto& [parameter, axis] : spellings) {
    LoadedRobot robot(so101(), {parameter});
    for (int trial = 0; trial < 20; ++trial) {
      const Eigen::Isometry3d pose = robot.fk(robot.random_posture()) * Eigen::AngleAxisd(1, axis);
      const Values seed = robot.random_posture();
      for (const Answer& answer : {search(robot, pose, seed), get_one(robot, pose, seed)}) {
        ASSERT_EQ(answer.code, Codes::SUCCESS) << parameter << ", trial " << trial;
        const Eigen::Isometry3d miss = pose.inverse() * robot.fk(answer.q);
        EXPECT_LE(miss.translation().norm(), 1e-4);
        EXPECT_LE((miss.linear() * axis - axis).norm(), 1e-3);
      }
    }
  }
}

TEST(Relaxed, TheArmMovesOnlyAsFarAsTheConeAndTheBoxAsk) {
  LoadedRobot robot(
      ur5(), {setting("spin_axis", "z"), setting("max_tilt", 0.2), setting("position_box", 0.01)});
  const auto moved = [&](double shift, double tilt) -> Eigen::Isometry3d {
    return robot.fk(kUr5Posture) * Eigen::Translation3d(shift, 0, 0) *
           Eigen::AngleAxisd(tilt, Eigen::Vector3d::UnitX());
  };
  EXPECT_EQ(search(robot, moved(0.009, 0.19), kUr5Posture).q, kUr5Posture);
  const auto pose = moved(0.05, 0.5);
  const Values q = search(robot, pose, kUr5Posture).q;
  ASSERT_FALSE(q.empty());
  const Eigen::Isometry3d miss = pose.inverse() * robot.fk(q);
  EXPECT_NEAR(miss.translation().lpNorm<Eigen::Infinity>(), 0.01, 1e-5);
  EXPECT_NEAR(std::acos(miss.linear()(2, 2)), 0.2, 1e-5);
}

TEST(Approximate, IsExactWhereItCanBe) {
  LoadedRobot robot(ur5());
  const auto pose = robot.fk(kUr5Posture);
  for (const Values& seed : {shifted(kUr5Posture, 0.01), robot.random_posture()}) {
    EXPECT_TRUE(reaches(robot, search(robot, pose, seed, {}, {}, approximately()).q, pose));
    EXPECT_TRUE(reaches(robot, get_one(robot, pose, seed, approximately()).q, pose));
  }
}

TEST(Approximate, ReachesTowardsAFarGoalAndAsksTheCallback) {
  LoadedRobot robot(ur5());
  std::vector<Values> offered;
  const auto any = recording(offered, [](const Values&) { return true; });
  const Values q = search(robot, out_of_reach(), kUr5Posture, {}, any, approximately()).q;
  EXPECT_EQ(offered, std::vector<Values>{q});
  ASSERT_FALSE(q.empty());
  EXPECT_LT(robot.error(q, out_of_reach()), robot.error(kUr5Posture, out_of_reach()));
  EXPECT_NE(
      search(robot, out_of_reach(), kUr5Posture, {}, recording(offered), approximately()).code,
      Codes::SUCCESS);
}

TEST(Approximate, AJointAtItsLimitDoesNotJumpATurn) {
  LoadedRobot robot(ur5());
  Values seed = kUr5Posture, goal = kUr5Posture;
  seed[5] = kTurn - 0.001;
  goal[5] = kTurn + 0.01;
  const Values q = search(robot, robot.fk(goal), seed, {}, {}, approximately()).q;
  EXPECT_LT(largest_change(q, seed), 0.05);
}

TEST(Approximate, ServoingIntoTheEdgeOfTheWorkspaceNeverJumps) {
  for (auto [description, q] : {std::pair{ur5(), kUr5Posture}, {panda(), kPandaPosture}}) {
    LoadedRobot robot(description);
    const double start = robot.fk(q).translation().x();
    EXPECT_LT(servo(robot, q, {0.001, 0, 0}, 1000), 0.2) << description.name;
    EXPECT_GT(robot.fk(q).translation().x(), start + 0.1);
  }
}

TEST(Approximate, AnArmOfFiveJointsFollowsAsBestItCan) {
  LoadedRobot robot(ur5_up_to("wrist_2_link"));
  Values q(kUr5Posture.begin(), kUr5Posture.begin() + 5);
  const auto start = robot.fk(q);
  EXPECT_EQ(search(robot, Eigen::Translation3d(0, 0.01, 0) * start, q).code, Codes::NO_IK_SOLUTION);
  EXPECT_LT(servo(robot, q, {0, 0.001, 0}, 100), 0.02);
  EXPECT_GT(robot.fk(q).translation().y(), start.translation().y() + 0.01);
}

}  // namespace
}  // namespace eaik_ros::testing

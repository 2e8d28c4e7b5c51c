// Groups with several tips, and mobile bases.
#include "support.hpp"

namespace eaik_ros::testing {
namespace {

using moveit::core::JointModelGroup;
using moveit::core::RobotState;
using Poses = EigenSTL::vector_Isometry3d;

const Names kHands{"tool0", "panda_link8"};

/// The group "arm" is a UR5 and a Panda on one turning joint, "rail".
Description torso() {
  Description robot = with_panda(mounted_ur5("revolute"));
  robot.semantics =
      "<group name='arm'><chain base_link='floor' tip_link='tool0'/>"
      "<chain base_link='floor' tip_link='panda_link8'/></group>";
  return robot;
}

Poses hand_poses(LoadedRobot& robot, const Values& q) {
  return {robot.fk(q, kHands[0]), robot.fk(q, kHands[1])};
}

::testing::AssertionResult hands_reach(LoadedRobot& robot, const Values& q, const Poses& poses) {
  const Poses reached = hand_poses(robot, q);
  for (std::size_t hand = 0; hand < poses.size(); ++hand) {
    if (!((reached[hand].matrix() - poses[hand].matrix()).cwiseAbs().maxCoeff() <= kExact)) {
      return ::testing::AssertionFailure() << kHands[hand] << " misses its pose";
    }
  }
  return robot.state.satisfiesBounds(robot.group) ? ::testing::AssertionSuccess()
                                                  : ::testing::AssertionFailure() << "past a limit";
}

std::vector<PoseMessage> in_tip_order(const LoadedRobot& robot, const Poses& poses) {
  std::vector<PoseMessage> messages;
  for (const auto& tip : robot.solver->getTipFrames()) {
    messages.push_back(to_message(poses[tip == kHands[1]]));
  }
  return messages;
}

TEST(SeveralTips, AreFoundAndSolvedTogether) {
  LoadedRobot robot(torso());
  ASSERT_TRUE(robot.solver) << take_log().back();
  const Names& tips = robot.solver->getTipFrames();
  EXPECT_TRUE(std::is_permutation(tips.begin(), tips.end(), kHands.begin(), kHands.end()));
  for (int trial = 0; trial < 30; ++trial) {
    const Poses poses = hand_poses(robot, robot.random_posture());
    robot.move_to(robot.random_posture());
    ASSERT_TRUE(robot.state.setFromIK(robot.group, poses, kHands)) << "trial " << trial;
    EXPECT_TRUE(hands_reach(robot, robot.posture(), poses));
  }
  EXPECT_FALSE(robot.state.setFromIK(robot.group, {out_of_reach(), out_of_reach()}, kHands));
}

TEST(SeveralTips, ObeyCallbacksAndCosts) {
  LoadedRobot robot(torso());
  const Values posture = robot.random_posture();
  const Poses poses = hand_poses(robot, posture);
  const int elbow = robot.group->getVariableGroupIndex("elbow_joint");
  const auto flipped = [&](RobotState*, const JointModelGroup*, const double* q) {
    return q[elbow] * posture[elbow] < 0;
  };
  ASSERT_TRUE(robot.state.setFromIK(robot.group, poses, kHands, 5, flipped));
  EXPECT_LT(robot.posture()[elbow] * posture[elbow], 0);
  EXPECT_TRUE(hands_reach(robot, robot.posture(), poses));

  const auto bent_back = [&](const PoseMessage&, const RobotState& state, const JointModelGroup*,
                             const Values&) {
    return state.getVariablePosition("elbow_joint") * posture[elbow];
  };
  robot.move_to(posture);
  ASSERT_TRUE(robot.state.setFromIK(robot.group, poses, kHands, 0.2, {}, {}, bent_back));
  EXPECT_LT(robot.posture()[elbow] * posture[elbow], 0);
  EXPECT_TRUE(hands_reach(robot, robot.posture(), poses));
}

TEST(SeveralTips, KeepToConsistencyLimits) {
  LoadedRobot robot(torso());
  const Values posture = robot.random_posture(), seed = shifted(posture, 0.05);
  const Poses poses = hand_poses(robot, posture);
  Values q;
  Codes code;
  const auto solves = [&](double limit) {
    return robot.solver->searchPositionIK(in_tip_order(robot, poses), seed, kTimeout,
                                          Values(seed.size(), limit), q, Callback(), code);
  };
  ASSERT_TRUE(solves(0.06));
  EXPECT_TRUE(hands_reach(robot, q, poses));
  EXPECT_LE(largest_change(q, seed), 0.06 + 1e-12);
  EXPECT_FALSE(solves(0.001));
}

TEST(SeveralTips, GiveManySolutionsAndTakeOnePoseForTheFirst) {
  LoadedRobot robot(torso());
  const Values seed = robot.random_posture();
  Poses poses = hand_poses(robot, seed);
  Answers found;
  ASSERT_TRUE(
      robot.solver->getPositionIK(in_tip_order(robot, poses), seed, found.rows, found.result, {}));
  EXPECT_LT(distance(found.rows.front(), seed), kSameJoints);
  for (const Values& q : found.rows) EXPECT_TRUE(hands_reach(robot, q, poses));

  auto& first = poses[robot.solver->getTipFrame() == kHands[1]];
  first = Eigen::Translation3d(0, 0, 0.001) * first;
  EXPECT_TRUE(hands_reach(robot, search(robot, first, seed).q, poses));
}

TEST(SeveralTips, MayEachBeRelaxed) {
  LoadedRobot robot(torso(), {setting("panda_link8.position_only_ik", true)});
  const Values posture = robot.random_posture();
  Poses poses = hand_poses(robot, posture);
  poses[1].rotate(Eigen::AngleAxisd(2, Eigen::Vector3d::UnitX()));
  ASSERT_TRUE(robot.state.setFromIK(robot.group, poses, kHands));
  EXPECT_LT(distance(robot.posture(), posture), kSameJoints);
  poses[0].rotate(Eigen::AngleAxisd(0.01, Eigen::Vector3d::UnitZ()));
  ASSERT_TRUE(robot.state.setFromIK(robot.group, poses, kHands));
  EXPECT_TRUE(hands_reach(robot, robot.posture(), {poses[0]}));
}

TEST(SeveralTips, ALimbThatIsNotListedStaysAtTheSeed) {
  LoadedRobot robot(torso(), {setting("kinematics_solver_ik_links", Names{"tool0"})});
  EXPECT_TRUE(logged("panda_joint1 moves no tip"));
  const auto pose = robot.fk(robot.random_posture());
  const Values seed = robot.random_posture(), q = search(robot, pose, seed).q;
  ASSERT_TRUE(reaches(robot, q, pose));
  const int joint = robot.group->getVariableGroupIndex("panda_joint3");
  EXPECT_EQ(q[joint], seed[joint]);
}

Description ur5_on_wheels(const std::string& properties = "") {
  Description robot = ur5();
  robot.semantics =
      "<virtual_joint name='drive' type='planar' parent_frame='odom' child_link='base_link'/>"
      "<group name='arm'><joint name='drive'/><chain base_link='base_link' tip_link='tool0'/>"
      "</group>" +
      properties;
  return robot;
}

Values driven_to(double x, double y, double theta) {
  Values q{x, y, theta};
  q.insert(q.end(), kUr5Posture.begin(), kUr5Posture.end());
  return q;
}

Eigen::Isometry3d tool_in_world(LoadedRobot& robot, const Values& q) {
  robot.move_to(q);
  return robot.state.getGlobalLinkTransform("tool0");
}

/// The answer of setFromIK, once it is shown to reach the pose inside MoveIt's bounds.
Values drive(LoadedRobot& robot, const Values& from, const Values& to) {
  const auto pose = tool_in_world(robot, to);
  robot.move_to(from);
  EXPECT_TRUE(robot.state.setFromIK(robot.group, pose));
  const Values q = robot.posture();
  EXPECT_TRUE(tool_in_world(robot, q).isApprox(pose, kExact));
  EXPECT_TRUE(robot.state.satisfiesBounds(robot.group));
  return q;
}

TEST(PlanarJoints, TheBaseDrivesToAFarGoal) {
  for (const auto& description : {ur5_on_wheels(), mounted_ur5("planar")}) {
    LoadedRobot robot(description);
    ASSERT_TRUE(robot.solver) << take_log().back();
    for (const double x : {-30.0, 0.1, 4.0}) {
      const Values q = drive(robot, driven_to(0, 0, 0), driven_to(x, 3, 2));
      std::vector<PoseMessage> poses;
      ASSERT_TRUE(robot.solver->getPositionFK({"tool0"}, q, poses));
      EXPECT_NEAR(poses[0].position.x, tool_in_world(robot, q).translation().x(), 1e-12);
    }
  }
}

TEST(PlanarJoints, WeightsSayWhetherTheBaseOrTheArmMoves) {
  const Values from = driven_to(1, 2, 0.5), to = driven_to(1.05, 2, 0.5);
  LoadedRobot parked(ur5_on_wheels(),
                     {setting("joint_weights", Values{100, 100, 100, 1, 1, 1, 1, 1, 1})});
  EXPECT_NEAR(drive(parked, from, to)[0], from[0], 1e-3);
  LoadedRobot stiff(ur5_on_wheels(),
                    {setting("joint_weights", Values{1, 1, 1, 100, 100, 100, 100, 100, 100})});
  EXPECT_NEAR(drive(stiff, from, to)[0], to[0], 1e-3);
}

TEST(PlanarJoints, TheHeadingTurnsTheShortWayAndStaysInsideMoveItsBounds) {
  LoadedRobot robot(ur5_on_wheels(),
                    {setting("joint_weights", Values{1, 1, 1, 100, 100, 100, 100, 100, 100})});
  EXPECT_NEAR(drive(robot, driven_to(0, 0, 3.1), driven_to(0, 0, -3.1))[2], -3.1, 1e-3);
}

TEST(PlanarJoints, ADifferentialDriveIsSolvedWithAWarning) {
  LoadedRobot robot(ur5_on_wheels(
      "<joint_property joint_name='drive' property_name='motion_model' value='diff_drive'/>"));
  EXPECT_TRUE(logged("'drive' is solved as if it could move sideways"));
  drive(robot, driven_to(0, 0, 0), driven_to(0, 2, 0));
}

}  // namespace
}  // namespace eaik_ros::testing

// The settings that choose among solutions, and locks.
#include "support.hpp"

namespace eaik_ros::testing {
namespace {

TEST(Choices, AConfigurationLeavesOneBranchWhateverTheSeed) {
  const Values working{0.3, -1.2, 1.5, -1.8, -1.4, 0.4};
  LoadedRobot robot(ur5(), {setting("configuration", "front up")});
  EXPECT_TRUE(logged("keeps front up"));
  const auto pose = robot.fk(working);
  EXPECT_EQ(get_all(robot, pose, working).rows.size(), 2u);
  for (int trial = 0; trial < 20; ++trial) {
    const Values q = search(robot, pose, robot.random_posture()).q;
    ASSERT_TRUE(reaches(robot, q, pose));
    EXPECT_NEAR(std::remainder(q[0] - working[0], kTurn), 0, kSameJoints);
    EXPECT_GT(q[2], 0);
  }
  LoadedRobot listed(ur5(), {setting("configuration", Names{"front", "up", "flip"})});
  std::vector<Values> offered;
  search(listed, pose, working, {}, recording(offered), {}, 1000);
  EXPECT_EQ(offered.size(), 32u);  // the turns of one branch
}

TEST(Choices, AHeavyJointMovesLess) {
  const auto motion_of_first = [](const Parameters& settings) {
    LoadedRobot robot(panda(), settings);
    const auto pose = robot.fk(shifted(kPandaPosture, 0.1));
    const Values q = search(robot, pose, kPandaPosture).q;
    EXPECT_TRUE(reaches(robot, q, pose));
    return std::abs(q.at(0) - kPandaPosture[0]);
  };
  EXPECT_LT(motion_of_first({setting("joint_weights", Values{100, 1, 1, 1, 1, 1, 1})}),
            0.1 * motion_of_first({}));
}

TEST(Choices, WithoutAllTurnsACallbackSeesEachBranchOnce) {
  LoadedRobot robot(ur5(), {setting("all_turns", false)});
  const auto pose = robot.fk(kUr5Posture);
  const Values seed = robot.random_posture();
  std::vector<Values> offered;
  EXPECT_EQ(search(robot, pose, seed, {}, recording(offered), {}, 1000).code,
            Codes::NO_IK_SOLUTION);
  const auto branches = get_all(robot, pose, seed).rows;
  ASSERT_EQ(offered.size(), 8u);
  for (std::size_t i = 0; i < offered.size(); ++i) {
    EXPECT_LT(distance(offered[i], branches.at(i)), kSameJoints);
  }
}

const Values kPandaReady{0, -0.785, 0, -2.356, 0, 1.571, 0.785};

TEST(Locks, ASmallStepIsRefusedWhileTheJointIsElsewhereAndTheLogSaysWhyOnce) {
  LoadedRobot robot(panda(),
                    {setting("locked_joints", "panda_joint7"), setting("locked_values", 0.3)});
  const auto step_from = [&](const Values& q) -> Eigen::Isometry3d {
    return Eigen::Translation3d(1e-4, 0, 0) * robot.fk(q);
  };
  take_log();
  for (const Options& options : {approximately(), Options()}) {
    EXPECT_EQ(search(robot, step_from(kPandaReady), kPandaReady, {}, {}, options).code,
              Codes::NO_IK_SOLUTION);
    EXPECT_EQ(get_one(robot, step_from(kPandaReady), kPandaReady, options).code,
              Codes::NO_IK_SOLUTION);
  }
  const Names log = take_log();
  ASSERT_EQ(log.size(), 1u);
  EXPECT_NE(log[0].find("'panda_joint7' is at 0.785"), std::string::npos) << log[0];

  // A goal further off is planned to, and the joint then goes to its lock on the way.
  Values there = kPandaPosture;
  there[6] = 0.3;
  EXPECT_EQ(search(robot, robot.fk(there), kPandaReady).q.at(6), 0.3);
  there[6] += 1e-3;  // as an encoder has it
  EXPECT_LT(
      largest_change(search(robot, step_from(there), there, {}, {}, approximately()).q, there),
      0.01);
}

TEST(Locks, WithoutValuesJointsStayAtTheSeed) {
  LoadedRobot robot(panda(), {setting("locked_joints", "panda_joint7")});
  EXPECT_TRUE(logged("closed-form; holds panda_joint7 at the seed"));
  for (const Values& seed : {kPandaReady, kPandaPosture, kPandaReady}) {
    const Eigen::Isometry3d pose = Eigen::Translation3d(1e-4, 0, 0) * robot.fk(seed);
    const Values q = search(robot, pose, seed, {}, {}, approximately()).q;
    ASSERT_TRUE(reaches(robot, q, pose));
    EXPECT_LT(largest_change(q, seed), 0.01);
    std::vector<Values> answers = get_all(robot, pose, seed).rows;
    search(robot, pose, seed, {}, recording(answers));
    answers.push_back(q);
    for (const Values& answer : answers) EXPECT_EQ(answer[6], seed[6]);
  }
  Values seed = kPandaPosture;
  const double limit = seed[6] = robot.model->getVariableBounds("panda_joint7").max_position_;
  const auto pose = robot.fk(seed);
  seed[6] += 1e-4;
  EXPECT_EQ(search(robot, pose, seed).q.at(6), limit);
}

}  // namespace
}  // namespace eaik_ros::testing

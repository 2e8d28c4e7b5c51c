// Start-up: what is accepted, what is refused, and the settings.
#include <pluginlib/class_loader.hpp>

#include "support.hpp"

namespace eaik_ros::testing {
namespace {

kinematics::KinematicsBasePtr uninitialized_plugin() {
  // Never unloaded, so that it outlives its instances.
  static auto* loader = new pluginlib::ClassLoader<kinematics::KinematicsBase>(
      "moveit_core", "kinematics::KinematicsBase");
  return loader->createUniqueInstance(kPlugin);
}

::testing::AssertionResult refused(const Description& description, const Parameters& settings,
                                   const std::string& reason) {
  if (LoadedRobot(description, settings).solver) {
    return ::testing::AssertionFailure() << "the group was accepted";
  }
  return logged(reason);
}

Description two_arms() {
  Description robot = with_panda(ur5());
  robot.semantics =
      "<group name='arm'><chain base_link='base_link' tip_link='tool0'/></group>"
      "<group name='other'><chain base_link='panda_link0' tip_link='panda_link8'/></group>"
      "<group name='both'><group name='arm'/><group name='other'/></group>";
  return robot;
}

TEST(Loading, NeedsOnlyTheSolversNameAndLogsOneLine) {
  take_log();
  LoadedRobot robot(ur5());
  ASSERT_TRUE(robot.solver);
  EXPECT_EQ(robot.solver->getGroupName(), "arm");
  EXPECT_EQ(robot.solver->getBaseFrame(), "base_link");
  EXPECT_EQ(robot.solver->getTipFrame(), "tool0");
  EXPECT_EQ(robot.solver->getJointNames(), robot.group->getVariableNames());
  EXPECT_EQ(robot.solver->getLinkNames(), robot.group->getLinkModelNames());
  const Names log = take_log();
  ASSERT_EQ(log.size(), 1u);
  EXPECT_NE(log[0].find("parallel"), std::string::npos) << log[0];
  EXPECT_NE(log[0].find("closed-form"), std::string::npos) << log[0];
}

TEST(Loading, WorksWithWhatTheSetupAssistantWrites) {
  LoadedRobot robot(panda(), {setting("kinematics_solver_timeout", 0.005),
                              setting("kinematics_solver_search_resolution", 0.005)});
  const auto pose = robot.fk(kPandaPosture);
  robot.random_posture();
  ASSERT_TRUE(robot.state.setFromIK(robot.group, pose));
  EXPECT_TRUE(reaches(robot, robot.posture(), pose));
}

TEST(Loading, MakesFurtherInstancesOnTheSameNode) {
  LoadedRobot robot(panda(), {setting("free_joints", Names{"panda_joint1"})});
  for (int i = 0; i < 3; ++i) {
    const auto instance = robot.group->getGroupKinematics().first.allocator_(robot.group);
    ASSERT_TRUE(instance);
    EXPECT_NE(instance, robot.solver);
    std::vector<unsigned int> redundant;
    instance->getRedundantJoints(redundant);
    EXPECT_EQ(redundant, std::vector<unsigned int>{0});
  }
}

TEST(Loading, TakesItsCallersBaseAndTipBeyondFixedJoints) {
  const std::string offset = "<origin xyz='0.1 -0.2 0.3' rpy='0.4 0.5 0.6'/>";
  Description description = with_joint(ur5(), "table", "fixed", "base_link_inertia", offset);
  description = with_joint(description, "camera", "fixed", "flange", offset);
  LoadedRobot robot(description);
  const auto plugin = uninitialized_plugin();
  ASSERT_TRUE(
      plugin->initialize(robot.node, *robot.model, "arm", "/table_link", {"/camera_link"}, 0.1));
  EXPECT_EQ(plugin->getBaseFrame(), "table_link");
  EXPECT_EQ(plugin->getTipFrame(), "camera_link");

  const auto pose =
      robot.fk(kUr5Posture, "table_link").inverse() * robot.fk(kUr5Posture, "camera_link");
  Values q;
  Codes code;
  ASSERT_TRUE(plugin->getPositionIK(to_message(pose), shifted(kUr5Posture, 0.1), q, code));
  EXPECT_LT(distance(q, kUr5Posture), kSameJoints);
}

TEST(Loading, TakesTheModelFrameAsBaseWhereTheGroupStartsAtTheRoot) {
  Description description = ur5();
  description.semantics =
      "<virtual_joint name='floor' type='fixed' parent_frame='world' child_link='base_link'/>"
      "<group name='arm'><joint name='floor'/><chain base_link='base_link' tip_link='tool0'/>"
      "</group>";
  LoadedRobot robot(description);
  ASSERT_TRUE(robot.solver);
  EXPECT_EQ(robot.solver->getBaseFrame(), robot.model->getModelFrame());
  const auto pose = robot.fk(kUr5Posture);
  EXPECT_TRUE(reaches(robot, search(robot, pose, Values(6)).q, pose));
}

TEST(Loading, ServesSeveralGroupsAndTheirUnion) {
  LoadedRobot robot(two_arms(), {setting("kinematics_solver", kPlugin, "other")});
  const auto* both = robot.model->getJointModelGroup("both");
  robot.state.setJointGroupPositions("other", kPandaPosture);
  const EigenSTL::vector_Isometry3d poses{robot.fk(kUr5Posture),
                                          robot.fk(kUr5Posture, "panda_link8")};
  robot.state.setToDefaultValues();
  robot.state.update();
  ASSERT_TRUE(robot.state.setFromIK(both, poses, {"tool0", "panda_link8"}, 0.1));
  EXPECT_TRUE(reaches(robot, robot.posture(), poses[0]));
  EXPECT_TRUE(robot.fk(robot.posture(), "panda_link8").isApprox(poses[1], kExact));
}

TEST(Loading, SupportsAGroupOfSeveralLimbsOnlyIfInitializedForIt) {
  LoadedRobot robot(two_arms(), {setting("kinematics_solver", kPlugin, "both")});
  const auto* both = robot.model->getJointModelGroup("both");
  ASSERT_TRUE(both->getSolverInstance());
  EXPECT_EQ(both->getSolverInstance()->getTipFrames().size(), 2u);
  EXPECT_FALSE(robot.solver->supportsGroup(both));
  EXPECT_FALSE(robot.solver->supportsGroup(nullptr));
  EXPECT_TRUE(robot.solver->supportsGroup(robot.group));
}

TEST(Loading, RefusesAGroupThatSkipsAJoint) {
  Description description = ur5();
  description.semantics =
      "<group name='arm'><joint name='shoulder_pan_joint'/><joint name='elbow_joint'/></group>";
  EXPECT_TRUE(refused(description, {}, "'shoulder_lift_joint' is not in the group"));
}

TEST(Loading, RefusesAFloatingJoint) {
  EXPECT_TRUE(refused(mounted_ur5("floating"), {}, "'rail' is floating, which is not modelled"));
}

TEST(Loading, RefusesUnknownNamesAndNoTip) {
  LoadedRobot robot(ur5());
  const auto plugin = uninitialized_plugin();
  const auto initialize = [&](const char* group, const char* base, const Names& tips) {
    return plugin->initialize(robot.node, *robot.model, group, base, tips, 0.1);
  };
  EXPECT_TRUE(!initialize("leg", "base_link", {"tool0"}) && logged("no such group"));
  EXPECT_TRUE(!initialize("arm", "nowhere", {"tool0"}) && logged("no link 'nowhere'"));
  EXPECT_TRUE(!initialize("arm", "base_link", {"nowhere"}) && logged("no link 'nowhere'"));
  EXPECT_TRUE(!initialize("arm", "tool0", {"base_link"}) && logged("does not hang from"));
  EXPECT_TRUE(!initialize("arm", "base_link", {}) && logged("needs a tip"));
  EXPECT_TRUE(initialize("arm", "base_link", {"tool0"}));
}

TEST(Loading, AnUninitializedPluginFailsEveryQuery) {
  const auto plugin = uninitialized_plugin();
  Values q;
  Codes code;
  EXPECT_FALSE(plugin->getPositionIK(PoseMessage(), kUr5Posture, q, code));
  EXPECT_EQ(code.val, Codes::FAILURE);
  EXPECT_FALSE(plugin->searchPositionIK(PoseMessage(), kUr5Posture, kTimeout, q, code));
  std::vector<PoseMessage> poses(1);
  Answers found;
  EXPECT_FALSE(plugin->getPositionIK(poses, kUr5Posture, found.rows, found.result, {}));
  EXPECT_EQ(found.result.kinematic_error, Errors::SOLVER_NOT_ACTIVE);
  EXPECT_FALSE(plugin->getPositionFK({"tool0"}, kUr5Posture, poses));
  EXPECT_FALSE(plugin->setRedundantJoints(std::vector<unsigned int>{0}));
}

TEST(Settings, HoldLockedJointsHoweverTheyAreWritten) {
  const Names joint7{"panda_joint7"};
  const std::vector<Parameters> spellings{
      {setting("locked_joints", joint7), setting("locked_values", Values{1.0})},
      {setting("locked_joints", joint7), setting("locked_values", std::vector<int64_t>{1})},
      {setting("locked_joints", "panda_joint7"), setting("locked_values", 1)},
      {{"arm.locked_joints", joint7}, {"arm.locked_values", 1.0}},  // Humble's short form
  };
  Values posture = kPandaPosture;
  posture[6] = 1;
  for (const Parameters& settings : spellings) {
    for (const bool declare_all : {false, true}) {
      LoadedRobot robot(panda(), settings, declare_all);
      ASSERT_TRUE(logged("closed-form; holds panda_joint7 at 1"));
      const auto pose = robot.fk(posture);
      const Values q = search(robot, pose, robot.random_posture()).q;
      ASSERT_TRUE(reaches(robot, q, pose));
      EXPECT_EQ(q[6], 1.0);
    }
  }
}

TEST(Settings, AreDeclaredWithDefaults) {
  LoadedRobot robot(ur5());
  const std::string prefix = "robot_description_kinematics.arm.";
  EXPECT_FALSE(robot.node->get_parameter(prefix + "position_only_ik").as_bool());
  for (const char* key : {"free_joints", "locked_joints", "locked_values"}) {
    EXPECT_TRUE(robot.node->has_parameter(prefix + key)) << key;
  }
}

TEST(Settings, ABadOneIsRefusedWithTheReason) {
  const auto lock = [](const Names& names, const Values& values) {
    return Parameters{setting("locked_joints", names), setting("locked_values", values)};
  };
  const std::vector<std::pair<Parameters, std::string>> cases{
      {{setting("position_only_ik", "yes")}, "position_only_ik must be true or false"},
      {{setting("free_joints", 7)}, "free_joints must be a list of joint names"},
      {{setting("locked_values", "zero")}, "locked_values must be a list of numbers"},
      {{setting("free_joints", Names{"elbow"})}, "elbow"},
      {{setting("spin_axis", "w")}, "spin_axis must be x, y, z or three numbers"},
      {{setting("spin_axis", Values{0, 0, 0})}, "axis"},
      {{setting("spin_axis", "z"), setting("max_tilt", -1)}, "tilt"},
      {{setting("max_tilt", 0.1)}, "axis"},
      {{setting("position_box", Values{1, 2})}, "position_box must be one number or three"},
      {{setting("position_tolerance", "fine")}, "position_tolerance must be a number"},
      {{setting("orientation_tolerance", -1)}, "tolerance"},
      {{setting("configuration", "sideways")}, "sideways"},
      {{setting("joint_weights", Values{1, 2})}, "2 joint_weights for 7 joints"},
      {{setting("kinematics_solver_ik_links", Names{"hand"})}, "no link 'hand'"},
      {{setting("locked_joints", "elbow")}, "'elbow', which is none of panda_joint1"},
      {lock({"panda_joint7"}, {0, 0}), "locked_values has 2"},
      {lock({"panda_joint7", "panda_joint7"}, {0, 0}), "twice"},
      {lock({"elbow"}, {0}), "elbow"},
      {lock({"panda_joint4"}, {1}), "panda_joint4"},
  };
  for (const auto& [settings, reason] : cases) EXPECT_TRUE(refused(panda(), settings, reason));
}

}  // namespace
}  // namespace eaik_ros::testing

// MoveIt's IK cache inherits from the plugin that it wraps.
#include <gtest/gtest.h>

#if __has_include(<moveit/cached_ik_kinematics_plugin/cached_ik_kinematics_plugin.hpp>)
#include <moveit/cached_ik_kinematics_plugin/cached_ik_kinematics_plugin.hpp>
#else
#include <moveit/cached_ik_kinematics_plugin/cached_ik_kinematics_plugin.h>
#endif

#include <filesystem>

#include "eaik_ros/kinematics_plugin.hpp"
#include "loaded_robot.hpp"

namespace eaik_ros::testing {

TEST(CachedPlugin, SolvesThroughSetFromIK) {
  const auto folder = std::filesystem::path(::testing::TempDir()) /
                      ("eaik_ros_cache_" + std::to_string(std::random_device()()));
  {
    LoadedRobot robot(ur5(), {setting("kinematics_solver", "")});
    // Humble's cache reads only what is declared, as everything is in move_group.
    const auto path = setting("cached_ik_path", folder.string());
    robot.node->declare_parameter(path.get_name(), path.get_parameter_value());
    const auto cached = std::make_shared<
        cached_ik_kinematics_plugin::CachedIKKinematicsPlugin<EaikKinematicsPlugin>>();
    ASSERT_TRUE(cached->initialize(robot.node, *robot.model, "arm", "base_link", {"tool0"}, 0.1));
    robot.model->setKinematicsAllocators({{"arm", [cached](const auto*) { return cached; }}});
    for (int trial = 0; trial < 20; ++trial) {
      const auto pose = robot.fk(robot.random_posture());
      robot.move_to(robot.random_posture());
      ASSERT_TRUE(robot.state.setFromIK(robot.group, pose));
      EXPECT_LT(robot.error(robot.posture(), pose), 1e-9);
    }
  }
  // The cache saves itself only if setFromIK went through the wrapper's overloads.
  EXPECT_FALSE(std::filesystem::is_empty(folder));
  std::filesystem::remove_all(folder);
}

}  // namespace eaik_ros::testing

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  rclcpp::init(argc, argv);
  const int result = RUN_ALL_TESTS();
  rclcpp::shutdown();
  return result;
}

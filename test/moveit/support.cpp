#include "support.hpp"

#include <rcutils/logging.h>

#include <cstdarg>
#include <cstdlib>
#include <mutex>

namespace {

thread_local std::size_t allocation_count = 0;
std::mutex log_mutex;
std::vector<std::string> log_lines;

void keep_plugin_log(const rcutils_log_location_t*, int, const char* name,
                     rcutils_time_point_value_t, const char* format, va_list* arguments) {
  if (std::string(name).rfind("eaik_ros", 0) != 0) return;
  char line[1024];
  std::vsnprintf(line, sizeof line, format, *arguments);
  const std::scoped_lock lock(log_mutex);
  log_lines.emplace_back(line);
}

}  // namespace

void* operator new(std::size_t size) {
  ++allocation_count;
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }

int main(int argc, char** argv) {
  ::testing::InitGoogleTest(&argc, argv);
  rclcpp::init(argc, argv);
  rcutils_logging_set_output_handler(keep_plugin_log);
  const int result = RUN_ALL_TESTS();
  rclcpp::shutdown();
  return result;
}

namespace eaik_ros::testing {

Description edited(Description description, const std::string& after, const std::string& from,
                   const std::string& to) {
  std::string& urdf = description.urdf;
  urdf.replace(urdf.find(from, urdf.find(after)), from.size(), to);  // throws if it is absent
  return description;
}

Description with_joint(Description description, const std::string& name, const std::string& type,
                       const std::string& parent, const std::string& details) {
  return edited(std::move(description), "", "</robot>",
                "<link name='" + name + "_link'/><joint name='" + name + "' type='" + type +
                    "'><parent link='" + parent + "'/><child link='" + name + "_link'/>" + details +
                    "</joint></robot>");
}

Description mounted_ur5(const std::string& type) {
  Description robot = edited(ur5(), "", "</robot>",
                             "<link name='floor'/><joint name='rail' type='" + type +
                                 "'><parent link='floor'/><child link='base_link'/>"
                                 "<limit lower='0' upper='2' effort='1' velocity='1'/>"
                                 "</joint></robot>");
  robot.base = "floor";
  return robot;
}

Description with_panda(Description description) {
  const std::string other = panda().urdf;
  return edited(std::move(description), "", "</robot>",
                "<joint name='mount' type='fixed'><parent link='base_link'/>"
                "<child link='panda_link0'/><origin xyz='0 1 0' rpy='0.1 0 1'/></joint>" +
                    other.substr(other.find("<joint")));
}

Description ur5_with_mimic() {
  Description robot = with_joint(ur5(), "follower", "continuous", "tool0",
                                 "<origin xyz='0 0 0.1'/><axis xyz='0 0 1'/>"
                                 "<mimic joint='wrist_3_joint' multiplier='-2' offset='0.1'/>");
  robot.tip = "follower_link";
  return robot;
}

Description ur5_up_to(const std::string& link) {
  Description robot = with_joint(ur5(), "probe", "fixed", link, "<origin xyz='-0.3 0.05 0'/>");
  robot.tip = "probe_link";
  return robot;
}

double distance(const Values& a, const Values& b) {
  double sum = 0;
  for (std::size_t i = 0; i < b.size(); ++i) sum += std::abs(a.at(i) - b[i]);
  return sum;
}

double largest_change(const Values& a, const Values& b) {
  double largest = 0;
  for (std::size_t i = 0; i < b.size(); ++i) largest = std::max(largest, std::abs(a.at(i) - b[i]));
  return largest;
}

Values shifted(Values q, double by) {
  for (double& value : q) value += by;
  return q;
}

Eigen::Isometry3d out_of_reach() { return Eigen::Isometry3d(Eigen::Translation3d(5, 0, 1)); }

Options approximately() {
  Options options;
  options.return_approximate_solution = true;
  return options;
}

::testing::AssertionResult reaches(LoadedRobot& robot, const Values& q,
                                   const Eigen::Isometry3d& pose) {
  auto failure = ::testing::AssertionFailure() << ::testing::PrintToString(q);
  if (q.size() != robot.group->getVariableCount()) return failure << " has the wrong length";
  if (const double error = robot.error(q, pose); !(error <= kExact)) {
    return failure << " misses the pose by " << error;
  }
  if (!robot.state.satisfiesBounds(robot.group)) return failure << " passes a limit";
  return ::testing::AssertionSuccess();
}

Callback recording(std::vector<Values>& offered, std::function<bool(const Values&)> accept) {
  return [&offered, accept](const PoseMessage&, const Values& q, Codes& code) {
    offered.push_back(q);
    code.val = accept && accept(q) ? Codes::SUCCESS : Codes::GOAL_IN_COLLISION;
  };
}

namespace {

Answer checked(const std::function<bool(Values&, Codes&)>& query) {
  Values q(20, 99.0);
  Codes code;
  const bool solved = query(q, code);
  EXPECT_NE(code.val, 0) << "no error code was set";
  EXPECT_EQ(solved, code.val == Codes::SUCCESS);
  EXPECT_EQ(solved, !q.empty());
  return {code.val, q};
}

}  // namespace

Answer get_one(LoadedRobot& robot, const Eigen::Isometry3d& pose, const Values& seed,
               const Options& options) {
  return checked([&](Values& q, Codes& code) {
    return robot.solver->getPositionIK(to_message(pose), seed, q, code, options);
  });
}

Answer search(LoadedRobot& robot, const Eigen::Isometry3d& pose, const Values& seed,
              const Values& limits, const Callback& callback, const Options& options,
              double timeout) {
  return checked([&](Values& q, Codes& code) {
    return robot.solver->searchPositionIK(to_message(pose), seed, timeout, limits, q, callback,
                                          code, options);
  });
}

Answers get_all(LoadedRobot& robot, const Eigen::Isometry3d& pose, const Values& seed,
                const Options& options) {
  Answers found{{}, {Values(3, 99.0)}};
  const bool solved =
      robot.solver->getPositionIK({to_message(pose)}, seed, found.rows, found.result, options);
  EXPECT_EQ(solved, found.result.kinematic_error == Errors::OK);
  EXPECT_EQ(solved, !found.rows.empty());
  EXPECT_EQ(solved, found.result.solution_percentage > 0);
  EXPECT_LE(found.result.solution_percentage, 1);
  return found;
}

Names take_log() {
  const std::scoped_lock lock(log_mutex);
  return std::exchange(log_lines, {});
}

::testing::AssertionResult logged(const std::string& words) {
  const Names lines = take_log();
  if (!lines.empty() && lines.back().find(words) != std::string::npos) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << "the log was " << ::testing::PrintToString(lines);
}

std::size_t allocations() { return allocation_count; }

}  // namespace eaik_ros::testing

#include "query/path/self_motion.hpp"

#include <algorithm>

#include "query/path/roadmap.hpp"
#include "query/path/shorten.hpp"

namespace eaik_ros::core::paths {
namespace {

/// A corridor that max_step leaves too thin for nodes is wide enough with steps this much longer.
constexpr double kSlack = 1.25;

/// Writes the solution at the seed, if the seed reaches the first pose.
bool find_anchor(const Course& course, Tracker& tracker, const Start& start, double* q) {
  if (start.seed.empty()) return false;
  double room[kMaxVariables];
  course.task.from_row(start.seed.data, q);
  std::fill_n(room, course.variables, 0.99 * kAtSeed);
  JointBox box(course.arm);
  return box.narrow(q, room) &&
         tracker.settle(start.pose, box, true, q) != Tracker::Result::kMissed;
}

/// Searches with longer steps than are allowed, and lets the band pull the motion within them.
/// Returns as much of it as then obeys the rules. It is worth nothing short of `to_pass`.
Motion squeeze(Course& course, Tracker& tracker, const Start& start, const double* anchor,
               bool asking, std::size_t to_pass) {
  for (std::size_t horizon = 2 * (to_pass + 1 - start.pose);; horizon *= 4) {
    const std::size_t end = std::min(start.pose + horizon, course.size());
    course.set_slack(kSlack);
    Motion motion = search_roadmap(course, tracker, {start, end, anchor, false, asking, false});
    course.set_slack(1);
    if (motion.end() <= to_pass) return Motion(start.pose, course.variables);
    shorten(course, tracker, start, asking, Knots::kAtEveryPose, motion);
    std::size_t pose = start.pose + 1;
    while (pose < motion.end() && course.obeys_max_step(pose, motion[pose - 1], motion[pose]))
      ++pose;
    motion.set_end(pose);
    if (pose < end || end == course.size()) return motion;
  }
}

}  // namespace

Motion plan_self_motion(Course& course, Tracker& tracker, const Start& start, bool asking) {
  Motion furthest(start.pose, course.variables);
  const auto ends_search = [&](Motion motion) {
    if (motion.end() > furthest.end()) furthest = std::move(motion);
    return furthest.end() == course.size() || course.solve(furthest.end(), {}, 0).empty();
  };
  const auto search = [&](const double* anchor, bool jumping) {
    const Errand errand{start, course.size(), anchor, jumping, asking, true};
    return ends_search(search_roadmap(course, tracker, errand)) ||
           (!jumping && course.bounded() && tracker.self_moving() && !furthest.empty() &&
            ends_search(squeeze(course, tracker, start, anchor, asking, furthest.end())));
  };
  double anchor[kMaxVariables];
  if (find_anchor(course, tracker, start, anchor) && search(anchor, false)) return furthest;
  if (!search(nullptr, false) && course.may_jump()) search(nullptr, true);
  return furthest;
}

}  // namespace eaik_ros::core::paths

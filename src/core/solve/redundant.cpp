#include "solve/redundant.hpp"

#include <algorithm>
#include <cmath>

#include "solve/numerical.hpp"
#include "solve/starts.hpp"

namespace eaik_ros::core {
namespace {

/// Radians. A lane that ends this much further than the best solution may still be as near.
constexpr double kTie = 1e-3;
/// Radians of joint motion for each metre or radian of the pose, away from singularities and
/// limits.
constexpr double kUsualGain = 4;

void descend(const Task& task, Postures& block, bool only_nearest, SolutionSet& solutions) {
  const double prune_above =
      only_nearest ? std::min(solutions.least_distance(), 0.1 * baseline::kHuge) : kUnbounded;
  task.kernel.descend(task.arm.linkage, solutions.refiner().goal(), task.bounds, prune_above,
                      block);
  double q[kMaxVariables], turned[kMaxVariables];
  for_each_lane(block.reached, [&](int lane) {
    if (only_nearest && block.distance[lane] > solutions.least_distance() + kTie) return;
    read_lane(block, lane, kSeven, q);
    task.clamp(q);
    std::copy_n(q, kSeven, turned);
    if (block.distance[lane] > kPi) task.place(turned, 0);
    if (task.squared_distance(turned) < task.squared_distance(q) - kSamePosture) {
      solutions.add(turned);
    } else {
      solutions.add_finished(q);
    }
  });
  for_each_lane(block.unconverged, [&](int lane) {
    if (only_nearest && !(block.distance[lane] < solutions.least_distance())) return;
    read_lane(block, lane, kSeven, q);
    solutions.add(q);
  });
}

/// For seven joints, eight starts at a time.
void follow_in_lanes(const Task& task, const Starts& starts, bool only_nearest,
                     SolutionSet& solutions) {
  for (int next = 0; next < starts.count();) {
    const double worthwhile = only_nearest ? solutions.least_distance() : kUnbounded;
    Postures block;
    int lanes = 0;
    for (; next < starts.count() && lanes < kLanes; ++next) {
      if (starts[next].bound < worthwhile) write_lane(starts[next].q, kSeven, lanes++, block);
    }
    if (lanes == 0) return;
    block.exists = (1u << lanes) - 1;
    for (; lanes < kLanes; ++lanes) write_lane(starts[0].q, kSeven, lanes, block);
    descend(task, block, only_nearest, solutions);
  }
}

void follow_singly(const Starts& starts, int tries, int wanted, SolutionSet& solutions) {
  for (int i = 0; i < std::min(starts.count(), tries) && wanted > 0; ++i) {
    wanted -= solutions.add(starts[i].q);
  }
}

/// Follows the seed if it is near the pose, as it is along a path. Returns whether no other point
/// can be much nearer than what that gave.
bool follow_seed(const Task& task, SolutionSet& solutions) {
  double q[kMaxVariables];
  std::copy_n(task.seed, task.variables, q);
  task.clamp(q);
  const double error = solutions.refiner().error(q);
  if (!(error < kCloseSeed)) return false;
  if (task.variables == kSeven && error > kPoseTolerance) {
    Postures block;
    for (int lane = 0; lane < kLanes; ++lane) write_lane(q, kSeven, lane, block);
    block.exists = 1;
    descend(task, block, true, solutions);
    // Within reach of a singularity the self-motion is no single curve, which takes more care.
    if (solutions.least_distance() < std::min(30 * error, 4 * solutions.refiner().sixth_pivot(q)))
      return true;
  }
  solutions.add_seed();
  return solutions.least_distance() < kUsualGain * error + kSamePosture;
}

/// Where the self-motion is steep in one free joint, chords or a second free joint see it.
void first_pass(const Task& task, bool only_nearest, SolutionSet& solutions) {
  const auto& slicers = task.arm.slicers;
  for (std::size_t i = 0; i < std::min<std::size_t>(slicers.size(), 2); ++i) {
    const Sweep sweep(task, slicers[i]);
    Starts starts(task);
    if (keeps_lanes(slicers[i])) {
      starts.add_chords(sweep, only_nearest, solutions.least_distance());
    } else {
      starts.add_points(sweep, 1);
    }
    if (task.variables > kSeven) return follow_singly(starts, 12, only_nearest ? 4 : 8, solutions);
    follow_in_lanes(task, starts, only_nearest, solutions);
    // After chords, a sweep of eliminations would double the mean time and seldom gain anything.
    if (keeps_lanes(slicers[i]) &&
        !(starts.unseen() < solutions.least_distance() && keeps_lanes(slicers[1 % slicers.size()])))
      return;
  }
}

/// For an arc too short for the first pass to see. From the postures of a sweep that pass the
/// bounds least, Newton's method goes on inside them. Returns the least error that is left.
double seek_short_arcs(const Task& task, const Sweep& sweep, SolutionSet& solutions) {
  Starts starts(task);
  starts.add_points(sweep, kUnbounded, false);
  if (const double* outside = starts.least_outside()) solutions.add_outside(outside);
  if (starts.count() == 0) return kUnbounded;
  Postures block;
  for (int lane = 0; lane < kLanes; ++lane) {
    write_lane(starts[lane % starts.count()].q, task.variables, lane, block);
  }
  block.exists = kAllLanes;
  return solutions.add_from_inside(block);
}

}  // namespace

double beyond_wrist_reach(const Task& task) {
  const Arm& arm = task.arm;
  if (task.position_only || task.variables == 0) return task.beyond_reach();
  double length = 0, longest = 0;
  for (int i = 0; i < arm.axes.count(); ++i) {
    if (arm.axes.list[i].slides) return 0;
    if (i + 1 == arm.axes.count()) break;
    const double link = (arm.axes.list[i + 1].point - arm.axes.list[i].point).norm();
    length += link, longest = std::max(longest, link);
  }
  const Vector3d wrist = arm.axes.tip.inverse() * arm.axes.list.back().point;
  const auto rotation = Eigen::Matrix3d::Map(task.pose.rotation[0]).transpose();
  const double distance =
      (rotation * wrist + Vector3d(task.pose.position) - arm.axes.list[0].point).norm();
  const double beyond = std::max(distance - length, 2 * longest - length - distance);
  return beyond > 10 * kPoseTolerance * (1 + wrist.norm()) ? beyond : 0;
}

void search_self_motion(const Task& task, bool only_nearest, SolutionSet& solutions) {
  const bool followed = follow_seed(task, solutions);
  if (only_nearest && followed && solutions.least_distance() < kBesideSeed) return;
  first_pass(task, only_nearest, solutions);

  // An arc that is short in one free joint is long in another, unless it is short altogether.
  const auto& slicers = task.arm.slicers;
  double least_error = kUnbounded;
  for (std::size_t i = 0; i < slicers.size() && solutions.count() == 0; ++i) {
    // The eliminations of the first pass were far apart, and saw no chords between them.
    if (i == 2 && least_error > kClearMiss && keeps_lanes(slicers[0])) return;
    least_error =
        std::min(least_error, seek_short_arcs(task, Sweep::coarse(task, slicers[i]), solutions));
  }
  if (solutions.count() > 0) return;
  // Distant axes in place of slides give rough starts, whose failure shows nothing.
  const auto* cut = std::get_if<Cut>(&slicers[0].typical);
  if ((cut != nullptr && cut->bend != 0) ||
      least_error < (keeps_lanes(slicers[0]) ? kNearMiss : 10 * kClearMiss))
    search_as_last_resort(task, false, solutions);
}

}  // namespace eaik_ros::core

#include "query/goals/goals.hpp"

#include <algorithm>
#include <mutex>

#include "model/input.hpp"
#include "query/goals/least_error.hpp"
#include "query/goals/relaxed.hpp"
#include "solve/methods.hpp"
#include "solve/turns.hpp"

namespace eaik_ros::core {
namespace {

/// Keeps a seed that almost reaches the goal on its branch and its turns.
void forbid_jumps(const Region& region, Task& task) {
  constexpr double kAlmost = 0.1;     // metres and radians
  constexpr double kMostMotion = 10;  // of one joint, over the error
  if (!task.seeded || task.out_of_range.joint >= 0) return;
  const auto [position, orientation] = Descent(task, region).error(task.seed);
  const double error = std::max(position, orientation);
  if (!(error < kAlmost)) return;
  double change[kMaxJoints];
  std::fill_n(change, task.variables, kJump + kMostMotion * error);
  task.narrow(change);
}

Tolerance looser_of(const Tolerance& own, const Tolerance& queried) {
  check_tolerance(queried);
  return {std::max(own.position, queried.position), std::max(own.orientation, queried.orientation)};
}

double distance_of_row(const Task& task, const double* row) {
  double q[kMaxVariables];
  task.from_row(row, q);
  return task.distance(q);
}

/// Puts a posture within the tolerance ahead of exact ones that are all a jump away.
void spare_jump(const Reduction& reduction, const Task& task, const Tolerance& tolerance,
                Solutions& found) {
  double q[kMaxVariables];
  const double distance = distance_of_row(task, found[0].data);
  if (!may_be_jump(task, reduction.region(), distance) ||
      !LeastError(reduction, task, tolerance).spares_jump(distance, q))
    return;
  found.values.insert(found.values.begin(), found.dof, 0.0);
  found.singular.insert(found.singular.begin(), reduction.self_moving());
  task.to_row(q, found.values.data());
}

/// What is left for a goal with no exact solution.
struct Fallback {
  const Reduction& reduction;
  const Task& task;
  Tolerance tolerance;
  bool looks_near, approximate;

  /// Sets all of `found` that this changes.
  __attribute__((noinline)) void solve(Solutions& found) const {
    const LeastError least(reduction, task, tolerance);
    Shortlist near(task, kSameFit);
    if (looks_near) least.find(found.status, false, near);
    if (!near.empty()) {
      near.write(kLanes, reduction.self_moving(), found);
      found.status = Status::kSolved, found.violation = {}, found.beyond_reach = 0;
      return;
    }
    if (const Violation violation = hidden_violation(least); violation.joint >= 0) {
      found.status = Status::kOutsideLimits;
      keep_least(violation, found.violation);
    }
    if (approximate) {
      found.values.resize(found.dof), found.singular.assign(1, false);
      found.status = write_approximate(least, found.values.data());
    } else {
      found.near_miss = least.near_miss(found.status);
    }
  }

  __attribute__((noinline)) Status nearest(Status status, double* row) const {
    const LeastError least(reduction, task, tolerance);
    Shortlist near(task, kSameFit);
    if (looks_near) least.find(status, true, near);
    if (!near.empty()) {
      task.to_row(near[0], row);
      return Status::kSolved;
    }
    if (approximate) return write_approximate(least, row);
    const bool hidden = status != Status::kOutsideLimits && hidden_violation(least).joint >= 0;
    return hidden ? Status::kOutsideLimits : status;
  }

  /// A short arm has no exact solution of a rounded pose to show that the limits are in the way.
  Violation hidden_violation(const LeastError& least) const {
    return looks_near && task.arm.mobility < 6 ? least.violation() : Violation{};
  }

  Status write_approximate(const LeastError& least, double* row) const {
    double q[kMaxVariables];
    const bool within_tolerance = least.approximate(q);
    task.to_row(q, row);
    return within_tolerance ? Status::kSolved : Status::kApproximate;
  }
};

}  // namespace

struct Goals::Reductions {
  explicit Reductions(const Arm& arm) : own(arm, Region(arm.options.relaxation)) {}

  const Reduction own;
  /// That of `position_only`, which most solvers are never asked for.
  std::unique_ptr<const Reduction> position;
  std::once_flag derived;
};

Goals::Goals(const Arm& arm) : arm_(arm), reductions_(std::make_unique<Reductions>(arm)) {
  const Tolerance& tolerance = arm.options.tolerance;
  check_tolerance(tolerance);
  relaxed_ = !reductions_->own.region().is_one_pose();
  tolerant_ = tolerance.position > 0 || tolerance.orientation > 0;
}

Goals::~Goals() = default;

Method Goals::method() const { return reductions_->own.method(); }
bool Goals::self_moving() const { return reductions_->own.self_moving(); }
std::size_t Goals::most_solutions() const { return most_rows(reductions_->own); }
const Reduction* Goals::reduction() const { return relaxed_ ? &reductions_->own : nullptr; }

const Reduction& Goals::reduction_for(const Query& query) const {
  const Region& region = reductions_->own.region();
  if (!query.position_only || region.orientation == Region::Orientation::kFree) {
    return reductions_->own;
  }
  std::call_once(reductions_->derived, [&] {
    reductions_->position = std::make_unique<Reduction>(arm_, region.position_alone());
  });
  return *reductions_->position;
}

PoseError Goals::error(const Pose& reached, const Pose& goal) const {
  Pose relative;
  relative.linear() = goal.linear().transpose() * reached.linear();
  relative.translation() = goal.linear().transpose() * (reached.translation() - goal.translation());
  return reductions_->own.region().excess(relative);
}

void Goals::solve(const Pose& pose, const Query& query, Solutions& found, double phase) const {
  Task task(arm_, query);
  task.pose = checked_pose(pose);
  const Reduction& reduction = reduction_for(query);
  const Tolerance tolerance = looser_of(arm_.options.tolerance, query.tolerance);
  if (query.approximate && query.avoid_jumps) forbid_jumps(reduction.region(), task);
  found.near_miss.reset();
  relaxed(query) ? solve_relaxed(reduction, task, query.resolution, phase, found)
                 : solve_spread(task, query.resolution, phase, found);
  if (found.empty() && task.out_of_range.joint < 0) {
    const bool looks_near = tolerant(query) || reduction.rounded();
    Fallback{reduction, task, tolerance, looks_near, query.approximate}.solve(found);
  } else if (!found.empty() && tolerant(query) && task.seeded) {
    spare_jump(reduction, task, tolerance, found);
  }
  if (query.all_turns && found.status == Status::kSolved) {
    expand_turns(task, found);
    sort_rows(task, found);
  }
}

Status Goals::nearest(const Pose& pose, const Query& query, double* q) const {
  Task task(arm_, query);
  task.pose = checked_pose(pose);
  if (plain(query)) return status_of(task, solve_nearest(task, q));
  const Reduction& reduction = reduction_for(query);
  const Tolerance tolerance = looser_of(arm_.options.tolerance, query.tolerance);
  if (query.approximate && query.avoid_jumps) forbid_jumps(reduction.region(), task);
  const Status status = relaxed(query) ? nearest_relaxed(reduction, task, q)
                                       : status_of(task, solve_nearest(task, q));
  const bool looks_near = tolerant(query) || reduction.rounded();
  if (status != Status::kSolved) {
    if (task.out_of_range.joint >= 0 || !(looks_near || query.approximate)) return status;
    return Fallback{reduction, task, tolerance, looks_near, query.approximate}.nearest(status, q);
  }
  const double distance = tolerant(query) && task.seeded ? distance_of_row(task, q) : 0;
  if (double near[kMaxVariables];
      may_be_jump(task, reduction.region(), distance) &&
      LeastError(reduction, task, tolerance).spares_jump(distance, near)) {
    task.to_row(near, q);
  }
  return status;
}

}  // namespace eaik_ros::core

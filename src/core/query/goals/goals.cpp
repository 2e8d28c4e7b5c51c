#include "query/goals/goals.hpp"

#include <algorithm>

#include "model/input.hpp"
#include "solve/approximate.hpp"
#include "solve/methods.hpp"
#include "solve/sweep.hpp"
#include "solve/turns.hpp"

namespace eaik_ros::core {
namespace {

/// Keeps a seed that almost reaches the pose on its branch and its turns.
void forbid_jumps(Task& task) {
  if (!task.seeded || task.out_of_range.joint >= 0) return;
  const double error = Refiner(task).error(task.seed);
  if (!(error < 0.1)) return;
  double change[kMaxJoints];
  std::fill_n(change, task.variables, 0.1 + 10 * error);
  task.narrow(change);
}

void prepare(const Pose& pose, const Query& query, Task& task) {
  task.pose = checked_pose(pose);
  if (query.approximate && query.avoid_jumps) forbid_jumps(task);
}

/// Writes the least-squares answer, which a search that is not complete may find to be exact.
Status write_approximate(const Task& task, double* row) {
  double q[kMaxJoints];
  approximate(task, q);
  task.to_row(q, row);
  return Refiner(task).reaches(q) ? Status::kSolved : Status::kApproximate;
}

bool wants_approximate(const Query& query, const Task& task, Status status) {
  return status != Status::kSolved && query.approximate && task.out_of_range.joint < 0;
}

}  // namespace

struct Goals::Reductions {};

Goals::Goals(const Arm& arm) : arm_(arm), relaxed_(false), tolerant_(false) {}
Goals::~Goals() = default;

Method Goals::method() const { return arm_.method; }
bool Goals::self_moving() const { return arm_.self_moving(); }

std::size_t Goals::most_solutions() const {
  Query query;
  query.limits = false;
  const Task task(arm_, query);
  const bool sampled = arm_.method == Method::kRedundant;
  return most_branches(task) + (sampled ? std::size_t(most_samples(task, query.resolution)) : 0);
}

PoseError Goals::error(const Pose& reached, const Pose& goal) const {
  const Eigen::AngleAxisd turn(Eigen::Matrix3d(goal.linear().transpose() * reached.linear()));
  return {(goal.translation() - reached.translation()).stableNorm(), turn.angle()};
}

void Goals::solve(const Pose& pose, const Query& query, Solutions& found, double phase) const {
  Task task(arm_, query);
  prepare(pose, query, task);
  solve_spread(task, query.resolution, phase, found);
  if (wants_approximate(query, task, found.status)) {
    found.values.resize(arm_.dof);
    found.singular.assign(1, false);
    found.status = write_approximate(task, found.values.data());
  } else if (query.all_turns) {
    expand_turns(task, found);
    sort_rows(task, found);
  }
}

Status Goals::nearest(const Pose& pose, const Query& query, double* q) const {
  Task task(arm_, query);
  prepare(pose, query, task);
  const Status status = status_of(task, solve_nearest(task, q));
  return wants_approximate(query, task, status) ? write_approximate(task, q) : status;
}

}  // namespace eaik_ros::core

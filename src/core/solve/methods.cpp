#include "solve/methods.hpp"

#include "model/text.hpp"
#include "solve/finite.hpp"
#include "solve/numerical.hpp"
#include "solve/redundant.hpp"
#include "solve/sweep.hpp"
#include "solve/turns.hpp"

namespace eaik_ros::core {
namespace {

bool has_slices(const Task& task) {
  return task.arm.method == Method::kRedundant && !task.position_only;
}

__attribute__((noinline)) Outcome search(const Task& task, const Rows& rows, bool only_nearest) {
  if (beyond_wrist_reach(task) > 0) return {};
  SolutionSet solutions(task);
  (has_slices(task) ? search_self_motion : search_numerically)(task, only_nearest, solutions);
  return solutions.write(rows, only_nearest && task.has_spare_joints());
}

Outcome solve(const Task& task, const Rows& rows, bool only_nearest) {
  if (task.out_of_range.joint >= 0) return {0, task.out_of_range};
  return is_complete(task) ? solve_finite(task, rows, only_nearest)
                           : search(task, rows, only_nearest);
}

}  // namespace

void add_samples(const Task& task, double resolution, double phase, std::vector<double>& rows) {
  if (!(resolution >= 0)) refuse("the resolution is " + number(resolution) + ", not zero or more");
  if (!has_slices(task) || resolution == 0) return;
  if (most_samples(task, resolution) > kMaxSolutions) {
    refuse("a resolution of " + number(resolution) + " could give more than " +
           std::to_string(kMaxSolutions) + " rows; choose a coarser one");
  }
  if (task.out_of_range.joint < 0 && beyond_wrist_reach(task) == 0)
    sample_self_motion(task, resolution, phase, rows);
}

int most_branches(const Task& task) {
  if (!is_complete(task)) return kMostRows;
  return task.arm.method == Method::kClosedForm ? kLanes : kMaxRoots;
}

Outcome solve_branches(const Task& task, const Rows& rows) { return solve(task, rows, false); }

Outcome solve_nearest(const Task& task, double* row) {
  return solve(task, {row, nullptr, 1}, true);
}

void solve_spread(const Task& task, double resolution, double phase, Solutions& found) {
  double values[kMostRows * kMaxJoints];
  char singular[kMostRows];
  const int most = most_branches(task);
  const Outcome outcome = solve_branches(task, {values, singular, most});
  found.dof = task.arm.dof;
  found.values.reserve(most * found.dof);
  found.singular.reserve(most);
  found.values.assign(values, values + outcome.count * found.dof);
  found.singular.assign(singular, singular + outcome.count);
  // Where the search found no point of the self-motion, its samples hold none.
  add_samples(task, outcome.count > 0 || !(resolution > 0) ? resolution : 0, phase, found.values);
  if (found.values.size() > outcome.count * found.dof) {
    found.singular.assign(found.values.size() / found.dof, true);
    sort_rows(task, found);
  }
  found.status = found.empty() ? status_of(task, outcome) : Status::kSolved;
  found.violation = found.empty() ? outcome.violation : Violation{};
  found.beyond_reach = found.empty() ? task.beyond_reach() : 0;
}

Status status_of(const Task& task, const Outcome& outcome) {
  if (outcome.count > 0) return Status::kSolved;
  if (outcome.violation.joint >= 0) return Status::kOutsideLimits;
  return is_complete(task) || beyond_wrist_reach(task) > 0 ? Status::kUnreachable
                                                           : Status::kNotFound;
}

}  // namespace eaik_ros::core

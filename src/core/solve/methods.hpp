// Sends a task to the method of its arm.
#pragma once

#include "solve/solution_set.hpp"

namespace eaik_ros::core {

inline constexpr int kMostRows = SolutionSet::kCapacity;

/// Whether the method finds every solution of this task.
inline bool is_complete(const Task& task) {
  return task.arm.method <= Method::kAlgebraic && !task.position_only;
}

/// The most rows that `solve_branches` should be asked for.
int most_branches(const Task& task);

/// Each branch once; of a continuum, the points locally nearest the seed.
Outcome solve_branches(const Task& task, const Rows& rows);

/// For a redundant arm, appends samples of the self-motion; see `sample_self_motion`.
void add_samples(const Task& task, double resolution, double phase, std::vector<double>& rows);

/// The branches and the samples. Sets all of `found`.
void solve_spread(const Task& task, double resolution, double phase, Solutions& found);

/// Writes the one nearest row if there is any.
Outcome solve_nearest(const Task& task, double* row);

Status status_of(const Task& task, const Outcome& outcome);

}  // namespace eaik_ros::core

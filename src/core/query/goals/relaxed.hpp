// The exact solutions of a goal that leaves something free.
#pragma once

#include "query/goals/reduction.hpp"

namespace eaik_ros::core {

/// Sets all of `found` but `near_miss`. See `solve_spread` for the resolution and the phase.
void solve_relaxed(const Reduction& reduction, const Task& task, double resolution, double phase,
                   Solutions& found);

/// Writes the nearest row if there is any.
Status nearest_relaxed(const Reduction& reduction, const Task& task, double* row);

/// The most rows of `solve_relaxed` without a seed, at the default resolution.
std::size_t most_rows(const Reduction& reduction);

}  // namespace eaik_ros::core

// The last resort: Newton's method from a fixed set of starts all over the bounds.
#pragma once

#include "solve/solution_set.hpp"

namespace eaik_ros::core {

/// Metres or radians. A seed that misses the pose by less is taken to be beside its solution.
constexpr double kCloseSeed = 0.3;
/// A point of a continuum within this of the seed is the one that the caller is following.
inline constexpr double kBesideSeed = 0.2;

/// Metres or radians. Where no start comes nearer the pose inside the bounds, there is no solution.
constexpr double kClearMiss = 0.02;

/// Whether a few starts inside the bounds lead nearer the pose than that.
bool comes_near(const Task& task, SolutionSet& solutions);

/// For a finite method that has left the pose in doubt. Unless it is to be `thorough`, it stops at
/// the first solution.
void search_as_last_resort(const Task& task, bool thorough, SolutionSet& solutions);

/// The last resort for a seed that lies about `radius` from a valley of near solutions at `floor`.
void search_beside(const Task& task, const double* floor, double radius, SolutionSet& solutions);

/// For degenerate and coupled chains, and for a position alone. With `only_nearest` it may stop at
/// a solution beside the seed.
void search_numerically(const Task& task, bool only_nearest, SolutionSet& solutions);

}  // namespace eaik_ros::core

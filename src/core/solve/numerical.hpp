// The last resort: Newton's method from a fixed set of starts all over the bounds.
#pragma once

#include "solve/solution_set.hpp"

namespace eaik_ros::core {

/// A point of a continuum within this of the seed is the one that the caller is following.
inline constexpr double kBesideSeed = 0.2;

/// Adds what so many blocks of eight starts lead to.
void add_scattered(const Task& task, int blocks, SolutionSet& solutions);

/// If only a continuum outside the bounds was found, looks for a part of it that is inside.
void search_inside(const Task& task, SolutionSet& solutions);

/// For degenerate and coupled chains, and for a position alone. With `only_nearest` it may stop at
/// a solution beside the seed.
void search_numerically(const Task& task, bool only_nearest, SolutionSet& solutions);

}  // namespace eaik_ros::core

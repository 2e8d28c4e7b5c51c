// The points of a self-motion that are nearest the seed, for arms of seven or more joints.
#pragma once

#include "solve/solution_set.hpp"

namespace eaik_ros::core {

/// Metres by which the last axis lies outside the shell that the links before it can reach, which
/// proves the pose unreachable. Zero if it lies inside.
double beyond_wrist_reach(const Task& task);

/// Adds the points that are locally nearest the seed; with `only_nearest`, perhaps just the best.
void search_self_motion(const Task& task, bool only_nearest, SolutionSet& solutions);

}  // namespace eaik_ros::core

// The points of a self-motion that are nearest the seed, for arms of seven or more joints.
#pragma once

#include "solve/solution_set.hpp"

namespace eaik_ros::core {

/// Adds the points that are locally nearest the seed; with `only_nearest`, perhaps just the best.
void search_self_motion(const Task& task, bool only_nearest, SolutionSet& solutions);

}  // namespace eaik_ros::core

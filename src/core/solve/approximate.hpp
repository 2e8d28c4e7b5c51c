// The least-squares answer to a pose that has no solution. A metre counts as much as a radian.
#pragma once

#include "solve/task.hpp"

namespace eaik_ros::core {

/// Writes the least error inside the bounds that the seed leads down to. Without a seed, the least
/// that any of many starts does.
void approximate(const Task& task, double* q);

}  // namespace eaik_ros::core

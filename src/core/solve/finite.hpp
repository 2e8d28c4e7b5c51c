// Every solution of an arm of up to six joints.
#pragma once

#include "solve/solution_set.hpp"

namespace eaik_ros::core {

/// By the closed form or else the elimination where either is sure of its result, and
/// otherwise by solve/singular.hpp.
Outcome solve_finite(const Task& task, const Rows& rows, bool only_nearest);

}  // namespace eaik_ros::core

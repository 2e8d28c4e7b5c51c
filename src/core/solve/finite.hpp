// Every solution of an arm of up to six joints.
#pragma once

#include "solve/solution_set.hpp"

namespace eaik_ros::core {

/// By the closed form or else the elimination where either is sure of its result. Near a
/// singularity, from the solutions of poses all round this one.
Outcome solve_finite(const Task& task, const Rows& rows);

}  // namespace eaik_ros::core

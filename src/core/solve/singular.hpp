// Every solution of an arm of up to six joints, at or beside a singularity.
#pragma once

#include "solve/solution_set.hpp"

namespace eaik_ros::core {

/// Whether the closed form of the arm or of its ideal gives its singular solutions.
bool follows_class(const Arm& arm);

/// With `only_nearest`, postures that
/// cannot be the nearest are not refined.
Outcome solve_singular(const Task& task, bool only_nearest, const Rows& rows);

}  // namespace eaik_ros::core

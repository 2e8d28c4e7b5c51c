// The folds and singular families that a class's closed form gives.
#pragma once

#include "solve/estimates.hpp"

namespace eaik_ros::core {

/// Returns whether the closed form has a formula for every degeneracy that it met.
bool estimate_by_class(const Task& task, Estimates& estimates);

}  // namespace eaik_ros::core

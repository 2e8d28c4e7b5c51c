// The folds and singular families that a class's closed form gives.
#pragma once

#include "solve/estimates.hpp"

namespace eaik_ros::core {

/// What the estimates of a class answer for.
struct Coverage {
  bool resolved = false;  ///< The closed form has a formula for every degeneracy that it met.
  bool sampled = false;   ///< There is a family, of which a short arc may lie between two samples.
  bool faithful = true;   ///< Each family is as near to the pose as the arm is to its class.
};

Coverage estimate_by_class(const Task& task, Estimates& estimates);

}  // namespace eaik_ros::core

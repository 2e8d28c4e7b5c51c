// Where to look for a posture that comes near a goal which none meets: on the branches that just
// fail to exist, that just pass a limit, or that a short arm's virtual joints just miss.
#pragma once

#include "query/goals/descent.hpp"
#include "query/goals/reduction.hpp"
#include "query/goals/shortlist.hpp"

namespace eaik_ros::core {

struct NearStarts {
  /// `near` is the error that matters, in arm sizes and radians. `blocks` of scattered starts
  /// stand in where there is no closed form. `status` is that of the exact goal.
  NearStarts(const Reduction& reduction, const Descent& descent, double near, int blocks,
             Status status);

  /// Inside the bounds, by their `remoteness`.
  Shortlist list;
  /// The list may lack what the goal has, such as the part of a continuum inside the limits.
  bool partial = false;
};

}  // namespace eaik_ros::core

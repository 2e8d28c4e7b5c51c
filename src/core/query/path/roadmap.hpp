// The search for a motion where the postures of a pose form a continuum.
#pragma once

#include "query/path/tracker.hpp"

namespace eaik_ros::core {

/// Whether a motion that starts at `q` starts at the seed, for any practical purpose.
bool beside(const Course& course, const double* seed, const double* q);

/// A motion that goes as far as any: from the seed if it can, and without a jump if it can. It is
/// near the least travel only to within the spacing of the nodes. `accept` is heeded if `asking`.
Motion search_roadmap(Course& course, Tracker& tracker, const Start& start, bool asking);

}  // namespace eaik_ros::core

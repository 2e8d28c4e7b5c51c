// The order in which motions are tried where the postures of a pose form a continuum.
#pragma once

#include "query/path/tracker.hpp"

namespace eaik_ros::core::paths {

/// A motion that goes as far as any: from the seed if it can, and without a jump if it can. It is
/// yet to be shortened. `accept` is heeded if `asking`.
Motion plan_self_motion(Course& course, Tracker& tracker, const Start& start, bool asking);

}  // namespace eaik_ros::core::paths

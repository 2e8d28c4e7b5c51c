// Takes the detours out of a motion that obeys the rules, and leaves one that does too.
#pragma once

#include "query/path/tracker.hpp"

namespace eaik_ros::core::paths {

/// Where the band has its knots. Few are quicker, but leave the poses between them part of
/// max_step.
enum class Knots { kFew, kAtEveryPose };

/// A motion that starts at the seed still does. `accept` is heeded only if `asking`.
void shorten(Course& course, Tracker& tracker, const Start& start, bool asking, Knots knots,
             Motion& motion);

}  // namespace eaik_ros::core::paths

// Takes the detours out of a motion that obeys the rules, and leaves one that does too.
#pragma once

#include "query/path/tracker.hpp"

namespace eaik_ros::core {

/// A motion that starts at the seed still does. `accept` is heeded only if `asking`.
void shorten(Course& course, Tracker& tracker, const Start& start, bool asking, Motion& motion);

}  // namespace eaik_ros::core

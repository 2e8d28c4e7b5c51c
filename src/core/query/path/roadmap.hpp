// The search for a route through the layers of a self-motion.
#pragma once

#include "query/path/tracker.hpp"

namespace eaik_ros::core::paths {

/// What one search is for.
struct Errand {
  const Start& start;
  std::size_t end;       ///< Past the last pose.
  const double* anchor;  ///< The posture to start from; null for any.
  bool jumping;          ///< Steps may be as long as max_step allows, not only smooth.
  bool asking;           ///< `accept` is heeded.
  bool persistent;  ///< A pose that is not reached gets every finer search, not only the first.
};

/// The motion that gets furthest. It has the least travel only to within the spacing of the nodes.
Motion search_roadmap(Course& course, Tracker& tracker, const Errand& errand);

}  // namespace eaik_ros::core::paths

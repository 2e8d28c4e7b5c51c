// The arm angle of any seven-joint arm: follow each closed curve of the self-motion, and note where
// the elbow crosses its plane.
#pragma once

#include <vector>

#include "query/choices/elbow_plane.hpp"

namespace eaik_ros::core {

/// Points beside the solutions on the curves through `starts`, which must reach the pose.
std::vector<Seven> crossings(const ElbowPlane& goal, const std::vector<Seven>& starts);

}  // namespace eaik_ros::core

// The postures that a path may take at each of its poses, where they are few.
#pragma once

#include "query/path/course.hpp"

namespace eaik_ros::core::paths {

struct Stage {
  /// Rows of variables.
  std::vector<double> q;
  std::size_t count = 0;
  bool singular = false;
};

/// For each pose up to the first that has no solution: every solution, and of a continuum the
/// points nearest to the postures on either side.
std::vector<Stage> list_stages(Course& course, JointValues seed);

}  // namespace eaik_ros::core::paths

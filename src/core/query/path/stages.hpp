// The postures that a path may take at each of its poses.
#pragma once

#include <string>
#include <vector>

#include "solve/task.hpp"

namespace eaik_ros::core {

struct Stages {
  /// Rows for each pose up to the first that has none.
  std::vector<std::vector<double>> rows;
  /// Why that pose has none; empty if all have some.
  std::string fault;
};

/// Every solution, and of a continuum the points nearest to the postures on either side.
Stages list_branches(const Solver& solver, const Arm& arm, const std::vector<Pose>& poses,
                     JointValues seed);

/// For an arm with a self-motion: samples of it, led by the row that always takes the nearest step.
Stages list_samples(const Solver& solver, const std::vector<Pose>& poses, JointValues seed);

}  // namespace eaik_ros::core

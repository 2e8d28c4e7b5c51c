// The postures that stand for all those of one pose.
#pragma once

#include "query/path/tracker.hpp"

namespace eaik_ros::core::paths {

/// Rows of variables: the solver's samples and, on a curve, more wherever those are further apart
/// than `resolution` along it.
std::vector<double> sample_evenly(const Course& course, Tracker& tracker, std::size_t pose,
                                  JointValues seed, double resolution);

/// Whether `accept` allows any of a pose's solutions, however the arm would get there.
bool accepts_any(Course& course, Tracker& tracker, std::size_t pose);

}  // namespace eaik_ros::core::paths

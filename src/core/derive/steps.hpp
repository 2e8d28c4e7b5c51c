// From lines in space to the steps that the kernels take.
#pragma once

#include "kernel/api.hpp"
#include "model/axes.hpp"

namespace eaik_ros::core {

/// Writes a step for each axis. The last one ends at `end`.
Mount arrange(const Axes& axes, const Vector3d& end, Step* steps);

/// Of exactly six axes.
SixJoints six_joints_of(const Axes& six);

}  // namespace eaik_ros::core

// In how many ways a chain can move its tip.
#pragma once

#include "derive/steps.hpp"

namespace eaik_ros::core {

/// In how many ways the steps can move the tip, away from singularities.
int mobility(const Linkage& linkage, double least_motion = kLeastMotion);
/// The same for six axes, virtual ones included.
int mobility(const Axes& six, double least_motion = kLeastMotion);

}  // namespace eaik_ros::core

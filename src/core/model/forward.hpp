// Forward kinematics on the chain as given.
#pragma once

#include "eaik_ros/chain.hpp"

namespace eaik_ros::core {

/// Takes `frame` from the moved frame of the joint before to that of `joint`.
void advance(Pose& frame, const Joint& joint, double value);

}  // namespace eaik_ros::core

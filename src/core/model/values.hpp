// Checks on joint values that a chain and a tree have in common. Each refuses bad input.
#pragma once

#include <string>

#include "eaik_ros/query.hpp"

namespace eaik_ros::core {

void check_posture(JointValues q, std::size_t dof);
void check_lock(const std::string& joint, double value, double lower, double upper);
void check_weights(JointValues weights, std::size_t dof);

}  // namespace eaik_ros::core

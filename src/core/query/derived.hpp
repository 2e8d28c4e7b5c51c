// What a Solver holds.
#pragma once

#include "query/goals/goals.hpp"

struct eaik_ros::Solver::Derived : core::Arm {
  using Arm::Arm;

  core::Goals goals{*this};
};

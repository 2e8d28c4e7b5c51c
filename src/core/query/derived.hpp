// What a Solver holds.
#pragma once

#include "query/choices/choices.hpp"

struct eaik_ros::Solver::Derived : core::Arm {
  using Arm::Arm;

  core::Goals goals{*this};
  core::Choices choices{*this, goals};
};

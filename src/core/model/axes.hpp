// A chain as lines in its base frame, with every joint at zero: the paper's h and p.
#pragma once

#include <vector>

#include "eaik_ros/chain.hpp"
#include "model/fit.hpp"
#include "model/linkage.hpp"

namespace eaik_ros::core {

using Eigen::Vector3d;

struct Axis {
  Vector3d direction, point;
  double gain;  ///< The joint moves by this times its variable.
  int variable;
  bool slides;
};

struct Axes {
  std::vector<Axis> list;
  Pose tip;
  double size = 1;        ///< A power of two near the arm's length, so that scaling is exact.
  bool inverted = false;  ///< The list runs from tip to base, and each joint the other way.

  int count() const { return static_cast<int>(list.size()); }
};

/// Moves the reference points as near together as one pass gets them, and returns their length.
double gather_points(Axes& axes);

Axes inverse_of(Axes axes);

/// The rest of the chain with some variables held. Not for inverted axes.
Axes holding(const Axes& axes, const std::vector<int>& variables, const double* values);

/// The tip for joint values indexed by variable. Virtual joints stay at zero. Not for inverted
/// axes.
Pose tip_at(const Axes& axes, const double* q);

AxisPair relate(const Axis& first, const Axis& second, double size);

/// A unit vector that lines up with nothing.
Vector3d any_direction(int index);

}  // namespace eaik_ros::core

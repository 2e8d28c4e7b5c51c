// The step of a descent: a small quadratic program, solved by the primal active-set method
// (Nocedal and Wright, "Numerical Optimization", chapter 16).
#pragma once

#include "model/linkage.hpp"

namespace eaik_ros::core {

inline constexpr int kRows = 6;

/// Minimises  sum of weight * excess(value + slope' d)^2  +  d' (curvature + damping) d
/// + 2 gradient' d  for d between `lower` and `upper`, which hold zero. A row's excess is how far
/// it lies outside plus or minus its half-width.
struct Program {
  double moved(int row, const double* step) const;
  double excess(int row, double at) const;
  double largest_turn(const double* step) const;
  /// How much lower the objective is after `step`, without the damping.
  double gain(const double* step) const;

  /// `side` says at which end of its range each row rests, if at any: a guess that it corrects.
  /// Returns false if the objective has no minimum on some face.
  bool solve(double damping, int (&side)[kRows], double* step) const;

  int variables;
  /// Once a turning joint has moved this far, the step will be cut anyway and need not be the best.
  double longest_turn;
  const bool* slides;
  double value[kRows], half_width[kRows], weight[kRows], slope[kMaxVariables][kRows];
  double curvature[kMaxVariables][kMaxVariables];  ///< The lower triangle.
  double gradient[kMaxVariables], lower[kMaxVariables], upper[kMaxVariables];
};

}  // namespace eaik_ros::core

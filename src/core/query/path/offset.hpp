// How far a posture is from its goal, and how that changes with each variable.
//
// The offset has six rows: three along the goal's axes, in arm sizes, and three of rotation. With a
// spin axis these are towards the goal's axis, across that, and about it. A relaxation allows each
// row so much; one that it allows nothing is fixed.
#pragma once

#include <optional>
#include <vector>

#include "derive/arm.hpp"
#include "kernel/newton/factors.hpp"

namespace eaik_ros::core::paths {

/// A side of a goal's box or cone, as it bounds a small move: `normal . move <= slack`.
struct Fence {
  double normal[kMaxVariables];
  double slack;
};

class Offset {
 public:
  explicit Offset(const Arm& arm);

  void aim_at(const Pose& pose);
  void evaluate(const double* q);

  bool fixed(int row) const { return fixed_rows_ >> row & 1; }
  int fixed_rows() const { return __builtin_popcount(fixed_rows_); }
  /// What a row has past its allowance. A move lessens it by the row of the Jacobian.
  double excess(int row) const { return excess_[row]; }
  double rate(int variable, int row) const { return jacobian_[variable][row]; }
  double position_error() const { return position_error_; }
  double orientation_error() const { return orientation_error_; }

  /// The Jacobian of the fixed rows.
  Linearised equalities() const;
  /// Appends an orthonormal basis of its null space, and returns the size of that.
  int append_self_motion(std::vector<double>& basis) const;
  void append_fences(std::vector<Fence>& fences) const;

 private:
  using Matrix3d = Eigen::Matrix3d;

  void evaluate_rotation(const Matrix3d& tip, Matrix3d& rows);

  const Arm& arm_;
  const int n_;
  double allowance_[6];
  unsigned fixed_rows_ = 0;
  std::optional<Vector3d> spin_axis_;  ///< In the frame of the last step.

  Vector3d goal_position_;
  Matrix3d goal_axes_, goal_frame_;
  double offset_[6], excess_[6], jacobian_[kMaxVariables][6];
  double position_error_ = 0, orientation_error_ = 0;
};

}  // namespace eaik_ros::core::paths

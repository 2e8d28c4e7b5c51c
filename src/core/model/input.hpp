// Checks on what callers give. Each refuses bad input, naming the cause.
#pragma once

#include <string>

#include "eaik_ros/chain.hpp"
#include "eaik_ros/query.hpp"
#include "model/linkage.hpp"
#include "model/tolerances.hpp"

namespace eaik_ros::core {

/// Makes the axes unit vectors and the frames rigid.
void check_chain(Chain& chain);

void check_length(JointValues values, std::size_t dof, const char* what);
void check_seed(JointValues seed, std::size_t dof);

/// Copies a 4x4 matrix, and tells whether it is rigid to within rounding.
inline bool read_rigid(const double* matrix, int row_stride, int column_stride, Rigid& frame) {
  const auto at = [&](int row, int column) {
    return matrix[row * row_stride + column * column_stride];
  };
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) frame.rotation[i][j] = at(i, j);
    frame.position[i] = at(i, 3);
  }
  const auto column = [&](int j) { return Eigen::Vector3d(at(0, j), at(1, j), at(2, j)); };
  const Eigen::Vector3d x = column(0), z = column(2), bottom(at(3, 0), at(3, 1), at(3, 2));
  const Eigen::Vector4d flaws(x.dot(x) - 1, z.dot(z) - 1, x.dot(z), at(3, 3) - 1);
  // Zero times the position is NaN unless that is finite.
  return (z.cross(x) - column(1)).squaredNorm() + flaws.squaredNorm() +
             (bottom + 0 * column(3)).squaredNorm() <
         kRigidError * kRigidError;
}

/// For a matrix that is not quite rigid, such as one typed to four decimals.
Pose nearest_rigid(const Eigen::Matrix4d& matrix, const std::string& what);

Rigid to_rigid(const Pose& pose);

inline Rigid checked_pose(const Pose& pose) {
  Rigid frame;
  if (read_rigid(pose.data(), 1, 4, frame)) return frame;
  return to_rigid(nearest_rigid(pose.matrix(), "the pose"));
}

}  // namespace eaik_ros::core

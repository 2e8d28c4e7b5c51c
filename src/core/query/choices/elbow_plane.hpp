// A pose and an arm angle as seven equations in seven joints.
//
// The pose fixes the shoulder S and the wrist W. The angle then fixes a half-plane that has the
// line SW as its edge, and the seventh equation puts the elbow E in it (Elias and Wen, "Redundancy
// parameterization and inverse kinematics of 7-DOF revolute manipulators").
#pragma once

#include <optional>

#include "query/choices/anatomy.hpp"

namespace eaik_ros::core {

using Seven = Eigen::Matrix<double, kSeven, 1>;

/// Unit vectors: from shoulder to wrist, and at right angles to that towards the elbow.
struct HalfPlane {
  Vector3d edge, side;

  /// That of arm angle zero, which holds `up`. None if the wrist is straight above or below.
  static std::optional<HalfPlane> upright(const Vector3d& shoulder_to_wrist, const Vector3d& up);
  Vector3d normal() const { return edge.cross(side); }
  HalfPlane turned(double angle) const;
};

/// NaN where it is undefined.
double arm_angle(const Anatomy::Swivel& swivel, const Frames& frames);

/// The seven turning axes, and what the arm angle is measured on, with those joints at zero.
struct SevenAxes {
  SevenAxes(const Arm& arm, const Anatomy::Swivel& swivel);

  Axes axes;
  Vector3d shoulder, elbow, wrist, up;
};

class ElbowPlane {
 public:
  /// Refuses a pose at which the arm angle is undefined.
  ElbowPlane(const SevenAxes& arm, const Pose& pose, double angle);

  /// In radians and arm sizes. The first six rows are the pose's, and the last is the elbow's.
  struct Linear {
    Seven residual;
    Eigen::Matrix<double, kSeven, kSeven> jacobian;
    double side;  ///< Negative if the elbow is in the other half of the plane.

    /// The step that removes `wanted`, and the sign of the determinant.
    Seven solve(const Seven& wanted, int* orientation = nullptr) const;
    double determinant() const;
    /// The step that removes the residual, as far as it can be, even at a singularity.
    Seven step() const;
  };

  const Pose& pose() const { return pose_; }
  const HalfPlane& plane() const { return plane_; }
  Linear linearise(const Seven& q) const;
  /// Newton's method. Tells whether `q` ends on a solution.
  bool settle(Seven& q) const;

 private:
  const SevenAxes& arm_;
  Pose pose_;
  HalfPlane plane_;
};

}  // namespace eaik_ros::core

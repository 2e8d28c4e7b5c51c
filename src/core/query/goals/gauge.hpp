// Where a posture puts the tip against a region, and how that changes with the joints.
#pragma once

#include "query/goals/program.hpp"
#include "query/goals/region.hpp"
#include "solve/task.hpp"

namespace eaik_ros::core {

/// What a goal binds of the tip, in the goal's frame and in units of the arm's size.
struct Bearing {
  Vector3d position;
  Vector3d axis[3];  ///< The tip's three, or its spin axis alone.
};

/// A posture, with its bearing and how that changes.
struct Stance : Bearing {
  double q[kMaxVariables];
  Vector3d linear[kMaxVariables], angular[kMaxVariables];  ///< The Jacobian.
};

/// What multiplies the squares of the two errors: in arm sizes, and as the angle's chord.
struct Weights {
  double position = 1, orientation = 1;
};

/// The pull of the region on the tip: the Lagrange multipliers of a step.
struct Wrench {
  Vector3d force, torque;
};

class Gauge {
 public:
  Gauge(const Task& task, const Region& region);

  const Region& region() const { return region_; }
  /// Sets all of `stance` from its `q`.
  void place(Stance& stance) const;
  /// The tip in the goal's frame, in metres.
  Pose tip(const double* q) const;
  Bearing bearing(const double* q) const;
  PoseError error(const Bearing& bearing) const;
  double cost(const Bearing& bearing, const Weights& weights) const;

  /// Three rows for the position and three for the orientation, whose objective has the cost's
  /// slope. `expected` may be null.
  void write_rows(const Stance& stance, const Weights& weights, const Wrench* expected,
                  Program& program) const;
  /// The wrench that those rows exert after `step`.
  Wrench wrench(const Stance& stance, const Program& program, const double* step) const;
  /// Adds the part of the Hessian that Gauss and Newton leave out.
  void add_curvature(const Stance& stance, const Weights& weights, const Wrench& expected,
                     Program& program) const;

 private:
  template <class Visit>
  Pose walk(const double* q, const Visit& visit) const;
  Vector3d wanted(int k) const { return axes_ == 1 ? region_.axis : Vector3d::Unit(k); }
  void read(const Pose& last, Bearing& bearing) const;
  double chord(const Bearing& bearing) const;
  /// Each orientation row's slope is its lever times the angular velocity.
  void levers(const Stance& stance, Vector3d (&lever)[3]) const;
  double cone_force(const Stance& stance, const Wrench& wrench) const;

  const Region& region_;
  const Linkage& linkage_;
  const double size_;
  const int axes_;  ///< How many of the tip's axes the goal binds.
  Pose first_;      ///< The first step's frame.
  Eigen::Matrix3d tool_;
  Vector3d box_;
  /// A cone is the ball of this radius about the goal's axis, which the tip's must end in.
  double radius_ = 0;
  double cone_weight_ = 1;  ///< Makes a squared distance from that ball a squared angle.
};

}  // namespace eaik_ros::core

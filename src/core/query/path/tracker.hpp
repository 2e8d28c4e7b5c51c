// Carries a posture from one pose of a path to the next, by Newton's method inside a window.
#pragma once

#include <optional>

#include "kernel/newton/factors.hpp"
#include "query/path/course.hpp"

namespace eaik_ros::core {

/// The values that each variable may take.
struct Window {
  Window(const double* least, const double* most, int variable_count);
  explicit Window(const Arm& arm) : Window(arm.lower, arm.upper, arm.variables) {}

  /// Keeps what is within `share` times `room` of `centre`. Returns false if nothing is.
  bool narrow(const double* centre, const double* room, double share = 1);
  void clamp(double* q) const;

  double lower[kMaxVariables], upper[kMaxVariables];
  int variables;
};

/// A side of a goal's box or cone, as it bounds a small move: `normal . move <= slack`.
struct Fence {
  double normal[kMaxVariables];
  double slack;
};

class Tracker {
 public:
  enum class Result { kMissed, kWithinTolerance, kExact };

  explicit Tracker(const Course& course);

  /// Whether the goals, as relaxed, leave a continuum of postures.
  bool self_moving() const { return freedoms() > 0; }
  int freedoms() const { return n_ - rank_; }

  /// Moves `q` onto the goal by a short way. The tolerance is used only if `loose`, or if the arm
  /// has too few freedoms to reach every pose.
  Result settle(std::size_t pose, const Window& window, bool loose, double* q);
  /// Whether `q` needs no tolerance, or is on an arm that always does.
  bool exact(std::size_t pose, const double* q);

  /// Writes the postures between two of `motion`, with the self-motion spread evenly. Returns the
  /// pose at which that fails, if any.
  std::optional<std::size_t> bridge(std::size_t from, std::size_t to, bool loose, Motion& motion);

  /// These three describe the posture last given to `settle` or `exact`.
  /// Keeps of each direction what moves along the continuum, and not out of the window.
  void keep_self_motion(const Window& window, const double* q, int count,
                        double (*directions)[kMaxVariables]) const;
  /// Appends an orthonormal basis of the self-motion, and returns its size.
  int append_self_motion(std::vector<double>& basis) const;
  void append_fences(std::vector<Fence>& fences) const;

 private:
  using Matrix3d = Eigen::Matrix3d;

  void aim_at(const Pose& pose);
  /// Sets the offsets from the goal, their Jacobian, and the errors.
  void evaluate(const double* q);
  void evaluate_rotation(const Matrix3d& tip, Matrix3d& rows);
  bool within(double position, double orientation) const;
  bool converge(const Window& window, double angular_weight, double* q);
  void newton_step(const Window& window, const double* q, const double* row_weight,
                   double* step) const;
  /// The Jacobian of what the goal fixes exactly.
  Linearised equalities() const;

  const Course& course_;
  const int n_;
  int rank_ = 0;
  bool overconstrained_ = false;

  /// The goal has six rows: three along its axes, in arm sizes, and three of rotation. With a spin
  /// axis these are towards the goal's axis, across that, and about it.
  double allowance_[6];
  unsigned fixed_rows_ = 0;
  std::optional<Vector3d> spin_axis_;  ///< In the frame of the last step.

  const Pose* aim_ = nullptr;
  Vector3d goal_position_;
  Matrix3d goal_axes_, goal_frame_;

  double offset_[6], excess_[6], jacobian_[kMaxVariables][6];
  double position_error_ = 0, orientation_error_ = 0;
};

}  // namespace eaik_ros::core

// Carries a posture from one pose of a path to the next, by Newton's method inside a box.
#pragma once

#include <optional>

#include "query/path/course.hpp"
#include "query/path/offset.hpp"

namespace eaik_ros::core::paths {

/// The values that each variable may take.
struct JointBox {
  JointBox(const double* least, const double* most, int variable_count);
  explicit JointBox(const Arm& arm) : JointBox(arm.lower, arm.upper, arm.variables) {}

  /// Keeps what is within `share` times `room` of `centre`. Returns false if nothing is.
  bool narrow(const double* centre, const double* room, double share = 1);
  void clamp(double* q) const;

  double lower[kMaxVariables], upper[kMaxVariables];
  int variables;
};

class Tracker {
 public:
  enum class Result { kMissed, kWithinTolerance, kExact };

  explicit Tracker(const Course& course);

  /// The dimension of the postures that meet a goal, as it is relaxed.
  int freedoms() const { return n_ - rank_; }
  bool self_moving() const { return freedoms() > 0; }

  /// Moves `q` onto the goal by a short way. The tolerance is used only if `loose`, or if the arm
  /// has too few freedoms to reach every pose.
  Result settle(std::size_t pose, const JointBox& box, bool loose, double* q);
  /// Whether `q` needs no tolerance, or is on an arm that always does.
  bool exact(std::size_t pose, const double* q);
  /// Writes the postures between two of `motion`, with the self-motion spread evenly. Returns the
  /// pose at which that fails, if any.
  std::optional<std::size_t> bridge(std::size_t from, std::size_t to, bool loose, Motion& motion);

  /// Of the posture last given to `settle` or `exact`.
  const Offset& offset() const { return offset_; }
  /// Keeps of each direction what moves that posture along its continuum, and not out of the
  /// box.
  void keep_self_motion(const JointBox& box, const double* q, int count,
                        double (*directions)[kMaxVariables]) const;

 private:
  bool within(double position, double orientation) const;
  bool converge(const JointBox& box, double angular_weight, double* q);
  void newton_step(const JointBox& box, const double* q, const double* row_weight,
                   double* step) const;

  const Course& course_;
  const int n_;
  Offset offset_;
  int rank_ = 0;
  bool overconstrained_ = false;
};

}  // namespace eaik_ros::core::paths

// Answers to a goal that no posture meets exactly, or none without a jump. Each error is weighed in
// units of its tolerance.
#pragma once

#include "query/goals/descent.hpp"
#include "query/goals/reduction.hpp"
#include "query/goals/shortlist.hpp"

namespace eaik_ros::core {

/// Summed joint motion. Exactness may cost this much more than a posture within the tolerance.
inline constexpr double kJump = 0.1;
/// Radians. Postures within the tolerance that differ by less are one.
inline constexpr double kSameFit = 2e-2;

/// A quick test that `LeastError::spares_jump` can only hold after.
bool may_be_jump(const Task& task, const Region& region, double distance);

class LeastError {
 public:
  /// A part of the tolerance that is below the pose tolerance counts as that.
  LeastError(const Reduction& reduction, const Task& task, const Tolerance& tolerance);

  /// Writes a posture within the tolerance, if going `distance` to an exact one would be a jump.
  bool spares_jump(double distance, double* q) const;

  /// Adds the postures within the tolerance, by their distance from the seed. `status` is that of
  /// the exact goal.
  void find(Status status, bool only_nearest, Shortlist& found) const;
  /// Where there is no such posture, what keeps out one that would be, if anything does.
  Violation violation() const;
  /// Where there is no such posture, the errors of one that comes near.
  std::optional<PoseError> near_miss(Status status) const;

  /// Writes the least error that the seed leads down to; without a seed, the least that any of many
  /// starts does. Returns whether that is within the tolerance.
  bool approximate(double* q) const;

 private:
  double near(const Tolerance& tolerance) const;
  double cost(const PoseError& error) const;
  /// Moves `q` until it is within the tolerance, and tells whether it got there.
  bool enter(double* q) const;
  /// The same from the seed, unless that is remote.
  bool follow_seed(double remoteness, double* q) const;
  /// Moves such a `q` on to the least error that is worth the motion.
  PoseError lessen(double* q) const;

  const Reduction& reduction_;
  const Task& task_;
  const Descent descent_;
  Tolerance tolerance_;
  double looser_;    ///< Of the two tolerances, in arm sizes or radians.
  Weights weights_;  ///< One for the looser.
};

}  // namespace eaik_ros::core

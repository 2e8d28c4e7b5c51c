// From a goal as the caller states it to exact poses of an arm.
#pragma once

#include <memory>

#include "derive/arm.hpp"

namespace eaik_ros::core {

class Reduction;

class Goals {
 public:
  /// Refuses a bad relaxation or tolerance in the arm's options.
  explicit Goals(const Arm& arm);
  ~Goals();

  /// Whether the goal leaves anything free, so that the arm's own method does not answer it.
  bool relaxed(const Query& query) const { return relaxed_ || query.position_only; }
  /// Whether a posture that only comes near may be the answer. If the goal is not relaxed and
  /// there is no seed, that is so only where the arm's own method finds nothing.
  bool tolerant(const Query& query) const {
    return tolerant_ || query.tolerance.position != 0 || query.tolerance.orientation != 0;
  }
  /// Whether the query asks for one exact pose and no more, which the arm's own method answers.
  bool plain(const Query& query) const {
    return !relaxed(query) && !tolerant(query) && !query.approximate;
  }

  /// How the goals of the arm's options are solved.
  Method method() const;
  /// Whether each goal in reach has a continuum of solutions.
  bool self_moving() const;
  /// The most rows that `solve` gives for a default query, with limits or without.
  std::size_t most_solutions() const;
  /// What the goals of the arm's options come down to. Null if they leave nothing free.
  const Reduction* reduction() const;

  /// Rows on a continuum are flagged `singular`. Another `phase`, from 0 to 1, gives other samples
  /// of it, and another seed other nearest points.
  void solve(const Pose& pose, const Query& query, Solutions& found, double phase = 0.5) const;
  Status nearest(const Pose& pose, const Query& query, double* q) const;
  /// By how much a tip at `reached` misses the goal. What the goal leaves free does not count.
  PoseError error(const Pose& reached, const Pose& goal) const;

 private:
  struct Reductions;

  const Reduction& reduction_for(const Query& query) const;

  const Arm& arm_;
  bool relaxed_, tolerant_;
  std::unique_ptr<Reductions> reductions_;
};

}  // namespace eaik_ros::core

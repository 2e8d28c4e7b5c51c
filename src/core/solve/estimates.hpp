// Postures that a method puts near a solution, refined nearest first and only as far as needed.
#pragma once

#include "solve/solution_set.hpp"

namespace eaik_ros::core {

/// Radians. What a joint may change by between a family's sample and the middle of two.
inline constexpr double kHalfSpacing = 0.6;

class Estimates {
 public:
  /// How far an estimate may be from its solution.
  struct Accuracy {
    double joint;               ///< In any joint.
    double sum;                 ///< In the distance from the seed.
    double reach = kUnbounded;  ///< Further along a weak direction, another estimate takes over.
  };

  explicit Estimates(const Task& task) : task_(task) {}

  /// Picks each lane's turns, and rates it.
  void place(Postures& block) const;
  /// A lane of a block that is placed.
  void add(const Postures& block, int lane, const Accuracy& accuracy);
  /// Whether one is within `gap` of the lane, in every joint.
  bool has(const Postures& block, int lane, double gap) const;

  /// Refines those that matter, and forgets all. Returns whether each of those gave a solution.
  bool refine(bool only_nearest, SolutionSet& solutions);

 private:
  /// Eight branches, twice, and eight samples on each of ten families.
  static constexpr int kCapacity = 12 * kLanes;

  struct Estimate {
    double q[6], least_distance, reach;
    bool outside;
  };

  const Task& task_;
  int count_ = 0;
  Estimate estimates_[kCapacity];
};

}  // namespace eaik_ros::core

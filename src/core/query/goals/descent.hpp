// The local optimiser of every goal that has no closed form. It never leaves the bounds.
//
// Levenberg and Marquardt's method on  weighed squared errors + pull * squared distance, with the
// true Hessian once the errors stop falling fast, and second-order corrections, which let it take
// long steps along a narrow, curved valley.
#pragma once

#include "eaik_ros/solver.hpp"
#include "query/goals/gauge.hpp"

namespace eaik_ros::core {

/// Leaves room for the rounding of whoever checks the result.
inline constexpr Tolerance kExact{0.95 * kPoseTolerance, 0.95 * kPoseTolerance};

struct Objective {
  Weights weights = {};
  double pull = 0;  ///< Towards `centre`, by the arm's joint weights.
  const double* centre = nullptr;
  /// It ends once a step promises less than this share of the cost. The default is near rounding.
  double least_gain = 1e-14;
  /// It ends once the errors are within this.
  Tolerance enough = {};
  /// The first step's damping over the cost. A step is at most half its inverse root long.
  double caution = 0.1;
  unsigned frozen = 0;  ///< A bit for each variable that stays where it is.
};

class Descent {
 public:
  Descent(const Task& task, const Region& region) : task_(task), gauge_(task, region) {}

  const Task& task() const { return task_; }
  const Gauge& gauge() const { return gauge_; }
  PoseError error(const double* q) const;
  /// Both errors as one length, in arm sizes and radians.
  double remoteness(const double* q) const;

  /// Moves `q` inside the bounds and down to a local minimum. Returns its errors there.
  PoseError minimise(const Objective& objective, double* q) const;
  /// Moves `q` into the region, and tells whether it got there.
  bool reach(double* q, unsigned frozen = 0) const;
  /// Moves a `q` in the region to where that is locally nearest the seed.
  void slide(double* q) const;
  /// Far enough to compare minima. It leaves `q` just outside the region.
  void slide_roughly(double* q) const;

 private:
  const Task& task_;
  Gauge gauge_;
};

}  // namespace eaik_ros::core

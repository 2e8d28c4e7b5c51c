// How well six axes suit a decomposition, and where that wants their reference points.
// The kernels include this header, so it has no inline code (see kernel/api.hpp).
#pragma once

namespace eaik_ros::core {

/// Two neighbouring axes. Lengths are in units of the arm's size.
struct AxisPair {
  double sine;  ///< Of the angle between them.
  double gap;   ///< Infinite if they are too near parallel to have a meeting point.
  double along_first, along_second;  ///< From each reference point to the closest approach.
};

class Fit {
 public:
  explicit Fit(const AxisPair* five_pairs);

  /// Axes `first` to `last` meet in one point, which becomes their reference point.
  void meet(int first, int last);
  void parallel(int first, int last);

  double deviation;  ///< Radians and arm sizes, summed; zero for a perfect fit.
  double along[6];   ///< How far each reference point moves along its axis.

 private:
  const AxisPair* pairs_;
};

}  // namespace eaik_ros::core

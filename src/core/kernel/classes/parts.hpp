// The pieces that the decompositions share.
//
// A decomposition is a Traits struct with kName, kSteps, `require`, which says what the axes must
// do, and `solve`, which fills a Posture. Joints count from zero in the code and from one in text.
#pragma once

#include "kernel/subproblems/quadratic.hpp"
#include "model/fit.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// What holds for a decomposition unless it says otherwise. See Decomposition.
struct Traits {
  static constexpr int kSlides = 0;
  static constexpr bool kQuartic = false;
  static constexpr bool kCommon = false;  ///< Gets a second kernel, for batches.
};

/// One branch, or one in each lane, while it is being solved.
template <class T>
struct Posture {
  T sign[3];  ///< Which way it goes at each of three forks.
  Branch<T> branch;
  Angle<T> angle[6];
  T slide[3];
};

/// Solves turn(first, upper + turn(second, lower)) = point, in the plane.
template <class T>
EAIK_INLINE AnglePair<T> solve_elbow(Vec<T> upper, Vec<T> lower, Vec<T> point, T sign,
                                     Branch<T>& branch) {
  upper.z = lower.z = point.z = 0.0;
  const T error = branch.error;
  const Angle<T> second = subproblem3(upper, lower, dot(point, point), sign, branch);
  Branch<T> folded = branch;
  folded.error = error;
  const Angle<T> first = subproblem1(upper + turn(second, lower), point, folded);
  branch.near_singular = folded.near_singular;
  return {first, second};
}

/// Three parallel joints that turn by `total` and take the point `last` of the third to `point`.
template <class T>
EAIK_INLINE void solve_planar(const Step* steps, const Angle<T>& total, const Vec<T>& last,
                              const Vec<T>& point, T sign, Branch<T>& branch, Angle<T>* angle) {
  const AnglePair<T> elbow =
      solve_elbow(shift<T>(steps[0]), shift<T>(steps[1]), point - turn(total, last), sign, branch);
  angle[0] = elbow.first;
  angle[1] = elbow.second;
  angle[2] = total - elbow.first - elbow.second;
}

/// The last joint, from the target's x axis in the frame of the joint before, which is solved.
template <class T>
EAIK_INLINE void solve_last(const Step* steps, const Vec<T>& x, Posture<T>& posture) {
  const Vec<T> turned = direction_past(steps[4], posture.angle[4], x);
  posture.angle[5] = {turned.x, turned.y};
}

/// The last two joints, from the target's axes in the frame of the first of them. This is
/// subproblem 1 for unit vectors, whose result needs no scaling.
template <class T>
EAIK_INLINE void solve_last_two(const Step* steps, const Vec<T>& x, const Vec<T>& z,
                                Posture<T>& posture) {
  const double scale = 1 / steps[4].sin_twist;
  posture.angle[4] = {z.y * -scale, z.x * scale};
  solve_last(steps, x, posture);
}

/// The last three joints, from the target's axes in the frame of the first of them.
template <class T>
EAIK_INLINE void solve_wrist(const Step* steps, const Frame<T>& target, T sign,
                             Posture<T>& posture) {
  const Step& step = steps[3];
  const Angle<T> first =
      solve_cos_sin(target.z.y * -step.sin_twist, target.z.x * step.sin_twist,
                    steps[4].cos_twist - step.cos_twist * target.z.z, sign, posture.branch);
  posture.angle[3] = first;
  solve_last_two(steps, direction_past(step, first, target.x),
                 direction_past(step, first, target.z), posture);
}

}  // namespace eaik_ros::core::EAIK_ISA

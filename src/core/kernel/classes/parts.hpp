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

/// Spreads a family's free angle over the two arcs on which a cos + b sin is from `low` to `high`.
template <class T>
EAIK_INLINE void spread_over_arcs(T a, T b, T low, T high, Singular<T>& singular) {
  const T scale = rsqrt(a * a + b * b + kTiny);
  const auto opening = [&](T value) {
    const T cos = min(max(value * scale, T(-1.0)), T(1.0));
    return radians(Angle<T>{cos, sqrt(1.0 - cos * cos)});
  };
  const T least = opening(high), most = opening(low), share = singular.share;
  singular.free_angle =
      direction(a, b) - cos_sin(copysign(least + abs(share) * (most - least), share));
}

/// Where a fourth axis is parallel to those three, their total is free: they are a four-bar
/// linkage. It closes where |point - turn(total, last)| lies between the difference and the sum of
/// its links.
template <class T>
EAIK_INLINE void keep_linkage_closed(const Step* steps, const Vec<T>& last, const Vec<T>& point,
                                     Branch<T>& branch) {
  if (branch.singular == nullptr) return;
  const auto length2 = [](const auto& v) { return v.x * v.x + v.y * v.y; };
  const double upper2 = length2(shift<double>(steps[0])), lower2 = length2(shift<double>(steps[1]));
  const T middle = 0.5 * (length2(point) + length2(last) - upper2 - lower2);
  const double range = sqrt(upper2 * lower2);
  spread_over_arcs(last.x * point.x + last.y * point.y, last.x * point.y - last.y * point.x,
                   middle - range, middle + range, *branch.singular);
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

/// The same where nothing is left to solve. If the wrist is straight, only the sum or difference of
/// its outer joints is fixed.
template <class T>
EAIK_INLINE void finish_with_wrist(const Step* steps, const Frame<T>& target, T sign,
                                   Posture<T>& posture) {
  Singular<T>* singular = posture.branch.singular;
  const unsigned free_before = singular != nullptr ? singular->free : 0;
  solve_wrist(steps, target, sign, posture);
  if (singular != nullptr) singular->coaxial = singular->free & ~free_before;
}

}  // namespace eaik_ros::core::EAIK_ISA

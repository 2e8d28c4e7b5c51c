// Axes 2-4 are parallel: they change neither the tool's height along them nor its tilt to them.
//
// Singular families: with axis 6 parallel to them too, the four are a planar linkage with one
// freedom. A wrist on axis 1, which takes an arm without a sideways offset, frees q1.
#pragma once

#include "kernel/classes/parts.hpp"
#include "kernel/subproblems/quartic.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// The height of joint 5 along the parallel axes, from the origin of joint 1.
EAIK_INLINE double height_of_fifth(const Step* steps) {
  return dot(next_axis<double>(steps[0]), shift<double>(steps[0])) + steps[1].shift[2] +
         steps[2].shift[2] + steps[3].shift[2];
}

struct MiddleThreeParallelLastTwoMeet : Traits {
  static constexpr const char* kName = "axes 2-4 parallel, axes 5-6 meet";
  static constexpr const char* kSteps =
      "joint 1 by subproblem 4, the sum of joints 2 to 4 and joint 5 by 2, joint 6 by 1, "
      "joint 3 by 3, joint 2 by 1";

  static void require(Fit& fit) {
    fit.meet(4, 5);
    fit.parallel(1, 3);
  }

  template <class T>
  static EAIK_INLINE void solve(const Step* steps, Frame<T> target, Posture<T>& p) {
    p.angle[0] = subproblem4(target.origin, next_axis<T>(steps[0]), T(height_of_fifth(steps)),
                             p.sign[0], p.branch);
    target = frame_past(steps[0], p.angle[0], target);
    const T error = p.branch.error;
    keep_linkage_closed(steps + 1, shift<T>(steps[3]), target.origin, p.branch);
    solve_wrist(steps, target, p.sign[1], p);
    // The wrist's error reaches the elbow only through a short link.
    const T wrist_error = p.branch.error;
    p.branch.error = error + wrist_error * (abs(steps[3].shift[0]) + abs(steps[3].shift[1]));
    solve_planar(steps + 1, Angle<T>(p.angle[3]), shift<T>(steps[3]), target.origin, p.sign[2],
                 p.branch, p.angle + 1);
    p.branch.error += wrist_error;
  }
};

/// The rest, once joints 1 and 5 are known.
template <class T>
EAIK_INLINE void solve_between(const Step* steps, Frame<T> target, const AnglePair<T>& outer,
                               Posture<T>& p) {
  p.angle[0] = outer.first;
  p.angle[4] = outer.second;

  target = frame_past(steps[0], outer.first, target);
  const Angle<T> total =
      subproblem1(twist(steps[3], turn(outer.second, next_axis<T>(steps[4]))), target.z, p.branch);
  solve_last(steps, direction_past(steps[3], total, target.x), p);
  const Vec<T> last = shift<T>(steps[3]) + twist(steps[3], turn(outer.second, shift<T>(steps[4])));
  solve_planar(steps + 1, total, last, target.origin, p.sign[2], p.branch, p.angle + 1);
}

struct MiddleThreeParallelLastTwoParallel : Traits {
  static constexpr const char* kName = "axes 2-4 parallel, axes 5-6 parallel";
  static constexpr const char* kSteps =
      "joints 1 and 5 by subproblem 4, the sum of joints 2 to 4 by 1, joint 6 by 1, joint 3 by 3, "
      "joint 2 by 1";

  static void require(Fit& fit) {
    fit.parallel(1, 3);
    fit.parallel(4, 5);
  }

  template <class T>
  static EAIK_INLINE void solve(const Step* steps, const Frame<T>& target, Posture<T>& p) {
    const Vec<T> axis = next_axis<T>(steps[0]);
    const Vec<T> axis_from_fifth = untwist(steps[3], Vec<T>{0.0, 0.0, 1.0});
    const Wave<T> height = projection(target.origin, axis, T(-height_of_fifth(steps)));
    const Wave<T> fifth = projection(axis_from_fifth, shift<T>(steps[4]), T(0.0));
    if (p.branch.singular != nullptr) {
      // With the last axis along the first, q1 is free as far as joint 5 can make up the height.
      const T range = sqrt(fifth.cos * fifth.cos + fifth.sin * fifth.sin);
      const T middle = fifth.constant - height.constant;
      spread_over_arcs(height.cos, height.sin, middle - range, middle + range, *p.branch.singular);
    }
    AnglePair<T> outer;
    outer.first = subproblem4(target.z, axis, T(steps[3].cos_twist), p.sign[0], p.branch);
    const T error = p.branch.error;
    outer.second = solve_cos_sin(fifth.cos, fifth.sin, height.at(outer.first) - fifth.constant,
                                 p.sign[1], p.branch);
    // Joint 5's error reaches the elbow only through the gap between the last two axes.
    const T fifth_error = p.branch.error;
    p.branch.error = error + fifth_error * (abs(steps[4].shift[0]) + abs(steps[4].shift[1]));
    solve_between(steps, target, outer, p);
    p.branch.error += fifth_error;
  }
};

struct MiddleThreeParallel : Traits {
  static constexpr const char* kName = "axes 2-4 parallel";
  static constexpr const char* kSteps =
      "joints 1 and 5 by subproblem 6, the sum of joints 2 to 4 by 1, joint 6 by 1, joint 3 by 3, "
      "joint 2 by 1";
  static constexpr bool kQuartic = true;

  static void require(Fit& fit) { fit.parallel(1, 3); }

  template <class T>
  static EAIK_INLINE void solve(const Step* steps, Frame<T> target, Posture<T>& p) {
    const Vec<T> axis = next_axis<T>(steps[0]), last_axis = next_axis<T>(steps[4]);
    const Vec<T> axis_from_fifth = untwist(steps[3], Vec<T>{0.0, 0.0, 1.0});
    const Wave<T> first[2] = {projection(target.origin, axis, T(-height_of_fifth(steps))),
                              projection(target.z, axis, T(0.0))};
    const Wave<T> fifth[2] = {projection(axis_from_fifth, shift<T>(steps[4]), T(0.0)),
                              projection(axis_from_fifth, last_axis, T(0.0))};
    const AnglePair<T> outer = subproblem6(first, fifth, p.sign[0], p.sign[1], p.branch);
    solve_between(steps, target, outer, p);
  }
};

}  // namespace eaik_ros::core::EAIK_ISA

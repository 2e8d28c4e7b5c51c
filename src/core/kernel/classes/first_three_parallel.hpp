// Axes 1-3 are parallel and axes 5-6 meet: only joint 4 changes the height of the meeting point.
//
// Singular family: with axis 5 or 6 parallel to them too, the four are a planar linkage.
#pragma once

#include "kernel/classes/parts.hpp"

namespace eaik_ros::core::EAIK_ISA {

struct FirstThreeParallelLastTwoMeet : Traits {
  static constexpr const char* kName = "axes 1-3 parallel, axes 5-6 meet";
  static constexpr const char* kSteps =
      "joint 4 by subproblem 4, the sum of joints 1 to 3 by 4, joints 5 and 6 by 1, joint 2 by 3, "
      "joint 1 by 1";

  static void require(Fit& fit) {
    fit.meet(4, 5);
    fit.parallel(0, 2);
  }

  template <class T>
  static EAIK_INLINE void solve(const Step* steps, const Frame<T>& target, Posture<T>& p) {
    const double height = steps[0].shift[2] + steps[1].shift[2] + steps[2].shift[2];
    const Angle<T> fourth =
        subproblem4(untwist(steps[2], Vec<T>{0.0, 0.0, 1.0}), shift<T>(steps[3]),
                    target.origin.z - height, p.sign[0], p.branch);
    p.angle[3] = fourth;

    const Vec<T> last = shift<T>(steps[2]) + twist(steps[2], turn(fourth, shift<T>(steps[3])));
    keep_linkage_closed(steps, last, target.origin, p.branch);
    const Vec<T> fifth_axis = twist(steps[2], turn(fourth, next_axis<T>(steps[3])));
    const Angle<T> total =
        subproblem4(target.z, fifth_axis, T(steps[4].cos_twist), p.sign[1], p.branch);
    const Frame<T> rest = frame_past(steps[3], fourth, frame_past(steps[2], total, target));
    solve_last_two(steps, rest.x, rest.z, p);

    solve_planar(steps, total, last, target.origin, p.sign[2], p.branch, p.angle);
  }
};

}  // namespace eaik_ros::core::EAIK_ISA

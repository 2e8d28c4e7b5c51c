// Axes 4-6 meet: joints 1-3 place the wrist centre, and the wrist turns the tool.
//
// Singular families: a straight wrist fixes only q4 +- q6. A wrist centre on axis 1 frees q1, and
// one on axis 2 frees q2; the wrist makes up for either.
#pragma once

#include "kernel/classes/parts.hpp"
#include "kernel/subproblems/quartic.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// The wrist centre in the moved frame of joint 2.
template <class T>
EAIK_INLINE Vec<T> forearm(const Step* steps, const Angle<T>& third) {
  return shift<T>(steps[1]) + twist(steps[1], turn(third, shift<T>(steps[2])));
}

/// Axis 2 in the frame of joint 3.
template <class T>
EAIK_INLINE Vec<T> second_axis_from_third(const Step* steps) {
  return {0.0, steps[1].sin_twist, steps[1].cos_twist};
}

template <class Arm>
struct SphericalWrist : Arm {
  static void require(Fit& fit) {
    fit.meet(3, 5);
    Arm::require(fit);
  }

  template <class T>
  static EAIK_INLINE void solve(const Step* steps, Frame<T> target, Posture<T>& posture) {
    Arm::place(steps, target.origin, posture);
    EAIK_UNROLL for (int i = 0; i < 3; ++i) target = frame_past(steps[i], posture.angle[i], target);
    finish_with_wrist(steps, target, posture.sign[2], posture);
  }
};

struct SecondAndThirdParallel : Traits {
  static constexpr const char* kName = "spherical wrist, axes 2-3 parallel";
  static constexpr const char* kSteps =
      "joint 1 by subproblem 4, joint 3 by 3, joint 2 by 1, joints 4 and 5 by 2, joint 6 by 1";

  static void require(Fit& fit) { fit.parallel(1, 2); }

  template <class T>
  static EAIK_INLINE void place(const Step* steps, const Vec<T>& centre, Posture<T>& p) {
    const double height = steps[1].shift[2] + steps[2].shift[2] +
                          dot(next_axis<double>(steps[0]), shift<double>(steps[0]));
    p.angle[0] = subproblem4(centre, next_axis<T>(steps[0]), T(height), p.sign[0], p.branch);
    const AnglePair<T> elbow =
        solve_elbow(shift<T>(steps[1]), shift<T>(steps[2]),
                    point_past(steps[0], p.angle[0], centre), p.sign[1], p.branch);
    p.angle[1] = elbow.first;
    p.angle[2] = elbow.second;
  }
};

struct FirstAndSecondParallel : Traits {
  static constexpr const char* kName = "spherical wrist, axes 1-2 parallel";
  static constexpr const char* kSteps =
      "joint 3 by subproblem 4, joint 2 by 3, joint 1 by 1, joints 4 and 5 by 2, joint 6 by 1";

  static void require(Fit& fit) { fit.parallel(0, 1); }

  template <class T>
  static EAIK_INLINE void place(const Step* steps, const Vec<T>& centre, Posture<T>& p) {
    p.angle[2] =
        subproblem4(second_axis_from_third<T>(steps), shift<T>(steps[2]),
                    centre.z - (steps[0].shift[2] + steps[1].shift[2]), p.sign[0], p.branch);
    const AnglePair<T> elbow =
        solve_elbow(shift<T>(steps[0]), forearm(steps, p.angle[2]), centre, p.sign[1], p.branch);
    p.angle[0] = elbow.first;
    p.angle[1] = elbow.second;
  }
};

struct FirstAndSecondMeet : Traits {
  static constexpr const char* kName = "spherical wrist, axes 1-2 meet";
  static constexpr const char* kSteps =
      "joint 3 by subproblem 3, joints 1 and 2 by 2, joints 4 and 5 by 2, joint 6 by 1";

  static void require(Fit& fit) { fit.meet(0, 1); }

  template <class T>
  static EAIK_INLINE void place(const Step* steps, const Vec<T>& centre, Posture<T>& p) {
    p.angle[2] = subproblem3(untwist(steps[1], shift<T>(steps[1])), shift<T>(steps[2]),
                             dot(centre, centre), p.sign[0], p.branch);
    const AnglePair<T> shoulder =
        subproblem2(steps[0], forearm(steps, p.angle[2]), centre, p.sign[1], p.branch);
    p.angle[0] = shoulder.first;
    p.angle[1] = shoulder.second;
  }
};

struct SecondAndThirdMeet : Traits {
  static constexpr const char* kName = "spherical wrist, axes 2-3 meet";
  static constexpr const char* kSteps =
      "joint 1 by subproblem 3, joints 2 and 3 by 2, joints 4 and 5 by 2, joint 6 by 1";

  static void require(Fit& fit) { fit.meet(1, 2); }

  template <class T>
  static EAIK_INLINE void place(const Step* steps, const Vec<T>& centre, Posture<T>& p) {
    const Vec<T> lower = shift<T>(steps[2]);
    p.angle[0] =
        subproblem3(centre * -1.0, shift<T>(steps[0]), dot(lower, lower), p.sign[0], p.branch);
    const AnglePair<T> elbow =
        subproblem2(steps[1], lower, point_past(steps[0], p.angle[0], centre), p.sign[1], p.branch);
    p.angle[1] = elbow.first;
    p.angle[2] = elbow.second;
  }
};

struct AnyFirstThree : Traits {
  static constexpr const char* kName = "spherical wrist";
  static constexpr const char* kSteps =
      "joints 1 to 3 by subproblem 5, joints 4 and 5 by 2, joint 6 by 1";
  static constexpr bool kQuartic = true;

  static void require(Fit&) {}

  template <class T>
  static EAIK_INLINE void place(const Step* steps, const Vec<T>& centre, Posture<T>& p) {
    const AnglePair<T> outer = subproblem5(steps, centre, p.sign[0], p.sign[1], p.branch);
    p.angle[0] = outer.first;
    p.angle[2] = outer.second;
    p.angle[1] = subproblem1(forearm(steps, outer.second),
                             point_past(steps[0], outer.first, centre), p.branch);
  }
};

}  // namespace eaik_ros::core::EAIK_ISA

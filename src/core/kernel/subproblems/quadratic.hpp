// Subproblems 1 to 4 of Elias and Wen, "IK-Geo" (2025), for a double or for vector lanes.
//
// Every joint turns about its own z. Where a subproblem has two solutions, `sign` picks one. Where
// it has none, the result is the least-squares one and the Branch records that.
#pragma once

#include "kernel/simd/vectors.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// What the subproblems so far tell of one branch, or of one in each lane.
template <class T>
struct Branch {
  T error;  ///< Bounds the error in the next subproblem's inputs.
  T shortfall = 0.0;
  unsigned exists = kAllLanes;
  unsigned near_singular = 0;  ///< That error could make or unmake a solution.
};

/// Solves a cos + b sin = c.
template <class T>
EAIK_INLINE Angle<T> solve_cos_sin(T a, T b, T c, T sign, Branch<T>& branch) {
  const T radius2 = a * a + b * b, room = radius2 - c * c, larger2 = max(radius2, c * c);
  const T inverse_root = rsqrt(max(abs(room), T(kTiny)));
  const T root = sign * max(room, T(0.0)) * inverse_root;
  const T length2 = radius2 * larger2, scale = rsqrt(max(length2, T(kTiny)));

  branch.near_singular |=
      branch.exists & bits(room * room <= 4.0 * branch.error * branch.error * larger2);
  branch.exists &= bits(room >= 0.0);
  branch.error += branch.error * inverse_root;
  branch.shortfall -= min(room, T(0.0)) * radius2 * (scale * scale);
  return {select(length2 > kTiny, (a * c - b * root) * scale, T(1.0)), (b * c + a * root) * scale};
}

/// Subproblem 1: minimises |turn(angle, from) - to|.
template <class T>
EAIK_INLINE Angle<T> subproblem1(const Vec<T>& from, const Vec<T>& to, Branch<T>& branch) {
  branch.near_singular |=
      branch.exists & bits(to.x * to.x + to.y * to.y <= branch.error * branch.error);
  return direction(from.x * to.x + from.y * to.y, from.x * to.y - from.y * to.x);
}

/// Subproblem 4: minimises |dot(normal, turn(angle, v)) - height|.
template <class T>
EAIK_INLINE Angle<T> subproblem4(const Vec<T>& normal, const Vec<T>& v, T height, T sign,
                                 Branch<T>& branch) {
  return solve_cos_sin(normal.x * v.x + normal.y * v.y, normal.y * v.x - normal.x * v.y,
                       height - normal.z * v.z, sign, branch);
}

/// Subproblem 3: brings |fixed + turn(angle, v)| nearest to the root of `length2`.
template <class T>
EAIK_INLINE Angle<T> subproblem3(const Vec<T>& fixed, const Vec<T>& v, T length2, T sign,
                                 Branch<T>& branch) {
  return subproblem4(fixed, v, 0.5 * (length2 - dot(fixed, fixed) - dot(v, v)), sign, branch);
}

template <class T>
struct AnglePair {
  Angle<T> first, second;
};

/// Subproblem 2: solves turn(first, twist(step, turn(second, from))) = to, for equal lengths.
/// Taking the outer angle first stays accurate where the two solutions merge.
template <class T>
EAIK_INLINE AnglePair<T> subproblem2(const Step& step, const Vec<T>& from, const Vec<T>& to, T sign,
                                     Branch<T>& branch) {
  const T error = branch.error;
  const Angle<T> first = subproblem4(to, next_axis<T>(step), from.z, sign, branch);
  // The second angle makes up for the first one's error, so it does not inherit it.
  const T first_error = branch.error;
  branch.error = error;
  const Angle<T> second = subproblem1(from, direction_past(step, first, to), branch);
  branch.error = first_error;
  return {first, second};
}

}  // namespace eaik_ros::core::EAIK_ISA

// Subproblems 1 to 4 of Elias and Wen, "IK-Geo" (2025), for a double or for vector lanes.
//
// Every joint turns about its own z. Where a subproblem has two solutions, `sign` picks one. Where
// it has none, the result is the least-squares one and the Branch records that.
#pragma once

#include "kernel/simd/vectors.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// Arm sizes. Turning a vector this short by any angle uses a small part of the pose tolerance.
inline constexpr double kLeastAmplitude = 5e-11;
/// Arm sizes. However large the error, an equation with more amplitude says something of its angle.
inline constexpr double kLargestFreeAmplitude = 0.3;

/// How the subproblems go on where they degenerate. In a cos + b sin = c either the two roots
/// merge, which is a fold, or a, b and c all vanish, which leaves the angle free on a family.
template <class T>
struct Singular {
  T share;  ///< Where on a family to be, from -1 to 1.
  Angle<T> free_angle;
  T noise;  ///< Bounds the error in the next inputs, if each fold so far is exact.
  bool
      split_folds;  ///< Pushes roots apart that the noise may have merged, instead of merging them.
  unsigned folded = 0, free = 0;
  unsigned coaxial = 0;  ///< The free angle only turns two joints on one line against each other.
  unsigned unresolved = 0;  ///< Degenerate in a way that has no formula here.

  EAIK_INLINE T free_below() const {
    return min(3.0 * noise + kLeastAmplitude, T(kLargestFreeAmplitude));
  }
  template <class Mask>
  EAIK_INLINE Angle<T> unless_free(Mask is_free, unsigned exists, const Angle<T>& angle) {
    free |= exists & bits(is_free);
    return {select(is_free, free_angle.cos, angle.cos), select(is_free, free_angle.sin, angle.sin)};
  }
};

/// What the subproblems so far tell of one branch, or of one in each lane.
template <class T>
struct Branch {
  T error;  ///< Bounds the error in the next subproblem's inputs.
  T shortfall = 0.0;
  unsigned exists = kAllLanes;
  unsigned near_singular = 0;  ///< That error could make or unmake a solution.
  Singular<T>* singular = nullptr;
};

/// Solves a cos + b sin = c at or near a degeneracy. A root that the error could make exists.
template <class T>
EAIK_INLINE Angle<T> solve_degenerate(T a, T b, T c, T sign, Branch<T>& branch) {
  Singular<T>& singular = *branch.singular;
  const T radius = sqrt(a * a + b * b) + kTiny, margin = radius - abs(c), noise = singular.noise;
  const auto is_free = max(radius, abs(c)) <= singular.free_below();
  const auto on_fold = margin <= noise;
  const T spread = singular.split_folds ? max(margin, T(0.0)) + 0.25 * noise : T(0.0);
  const T root = sqrt(select(on_fold, spread, margin) * (radius + abs(c)));

  branch.exists &= bits(margin >= -branch.error) | bits(is_free);
  singular.folded |= branch.exists & bits(on_fold) & ~bits(is_free);
  const T steepness = max(root, sqrt(branch.error * radius));
  branch.error += select(is_free, T(0.0), branch.error / steepness);
  singular.noise += select(is_free, T(0.0), noise / select(on_fold, radius, root));
  return singular.unless_free(is_free, branch.exists,
                              direction(a * c - b * sign * root, b * c + a * sign * root));
}

/// Solves a cos + b sin = c.
template <class T>
EAIK_INLINE Angle<T> solve_cos_sin(T a, T b, T c, T sign, Branch<T>& branch) {
  if (branch.singular != nullptr) return solve_degenerate(a, b, c, sign, branch);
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
  const T radius2 = to.x * to.x + to.y * to.y;
  const Angle<T> angle = direction(from.x * to.x + from.y * to.y, from.x * to.y - from.y * to.x);
  if (branch.singular != nullptr) {
    const auto is_free = sqrt(radius2) <= branch.singular->free_below();
    return branch.singular->unless_free(is_free, branch.exists, angle);
  }
  branch.near_singular |= branch.exists & bits(radius2 <= branch.error * branch.error);
  return angle;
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

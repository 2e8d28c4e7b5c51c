// Subproblems 5 and 6 of Elias and Wen, "IK-Geo" (2025): two angles, up to four solutions.
//
// Both come down to two equations that are linear in two points on the unit circle. Eliminating
// one point leaves a conic. Some mix of that conic and the circle is a pair of lines: one sign
// picks the line, the other where it cuts the circle.
#pragma once

#include "kernel/subproblems/quadratic.hpp"

namespace eaik_ros::core::EAIK_ISA {

// The conic is scaled to have coefficients of about one, so these have no unit.

/// A conic that is this near to a circle has no axes of its own.
inline constexpr double kLeastEccentricity = 1e-10;
/// Of the root in `splitting_mix`. A Newton step on the equations follows, which squares it.
inline constexpr double kMixAccuracy = 1e-12;
/// A line's coefficient below this share of the other is too inexact to divide by.
inline constexpr double kLeastSlope = 1e-3;
/// Radians. A longer Newton step means that the conic's root was not near a simple solution.
inline constexpr double kLongestCorrection = 1e-3;
/// What forming the conic can lose, since it squares the equations: a root of the rounding.
inline constexpr double kConicError = 1e-7;
/// Below this determinant, over its entries squared, the conic is all but a double line.
inline constexpr double kLeastDeterminant = 3e-4;

/// cos * angle.cos + sin * angle.sin + constant.
template <class T>
struct Wave {
  T cos, sin, constant;

  EAIK_INLINE T at(const Angle<T>& a) const { return cos * a.cos + sin * a.sin + constant; }
  EAIK_INLINE T slope(const Angle<T>& a) const { return sin * a.cos - cos * a.sin; }
};

/// dot(normal, turn(angle, v)) + constant.
template <class T>
EAIK_INLINE Wave<T> projection(const Vec<T>& normal, const Vec<T>& v, T constant) {
  return {normal.x * v.x + normal.y * v.y, normal.y * v.x - normal.x * v.y,
          normal.z * v.z + constant};
}

/// The root in [-r, r] of d^2 (r - m) - e^2 (r + m) - (k - m)(r^2 - m^2).
template <class T>
EAIK_INLINE T splitting_mix(T r, T d, T e, T k) {
  const T linear = r * r - d * d - e * e, constant = r * (d * d - e * e - k * r);
  const auto cubic = [&](T m) { return ((k - m) * m + linear) * m + constant; };
  // From the end on the root's side of the inflection, Newton's method cannot overshoot.
  T mix = select(cubic(min(max(k * (1.0 / 3), -r), r)) <= 0.0, -r, r);
  for (int iteration = 0; iteration < 60; ++iteration) {
    const T step = cubic(mix) / min((2.0 * k - 3.0 * mix) * mix + linear, T(-kSmall));
    mix = min(max(mix - step, -r), r);
    if (bits(abs(step) > kMixAccuracy * r) == 0) break;
  }
  return mix;
}

/// Solves x(angle)^2 + y(angle)^2 = radius^2.
template <class T>
EAIK_INLINE Angle<T> solve_conic(const Wave<T>& x, const Wave<T>& y, T radius, T line_sign, T sign,
                                 Branch<T>& branch) {
  const T cc = x.cos * x.cos + y.cos * y.cos, ss = x.sin * x.sin + y.sin * y.sin;
  const T ones = x.constant * x.constant + y.constant * y.constant;
  const T scale = 1.0 / (cc + ss + ones + radius * radius + kSmall);
  const T alpha = 0.5 * (cc - ss) * scale, beta = (x.cos * x.sin + y.cos * y.sin) * scale;
  const T k = (0.5 * (cc + ss) + ones - radius * radius) * scale;
  const T r = max(sqrt(alpha * alpha + beta * beta), T(kLeastEccentricity));

  // In the conic's own axes: r (u^2 - v^2) + 2 d u + 2 e v + k = 0.
  const Angle<T> axes =
      direction(select(alpha >= 0.0, r + alpha, beta), select(alpha >= 0.0, beta, r - alpha));
  const Vec<T> linear =
      unturn(axes, Vec<T>{(x.cos * x.constant + y.cos * y.constant) * scale,
                          (x.sin * x.constant + y.sin * y.constant) * scale, 0.0});
  const T mix = splitting_mix(r, linear.x, linear.y, k);

  // (a u + d)^2 = (b v - e)^2. Where a or b vanishes, d^2 - e^2 = k - mix gives what is missing.
  const T a = sqrt(r + mix), b = sqrt(r - mix), floor = kLeastSlope * sqrt(r);
  T d = linear.x / max(a, floor), e = linear.y / max(b, floor);
  d = select(a < floor, copysign(sqrt(max(k - mix + e * e, T(0.0))), d), d);
  e = select(b < floor, copysign(sqrt(max(d * d - k + mix, T(0.0))), e), e);
  const Angle<T> local = solve_cos_sin(a, line_sign * b, line_sign * e - d, sign, branch);
  return local - Angle<T>{axes.cos, -axes.sin};
}

/// Subproblem 6: solves first[i](angle 1) = second[i](angle 2) for i = 0 and 1.
template <class T>
EAIK_INLINE AnglePair<T> subproblem6(const Wave<T> (&first)[2], const Wave<T> (&second)[2],
                                     T line_sign, T sign, Branch<T>& branch) {
  const auto determinant = [](const Wave<T>(&w)[2]) {
    return w[0].cos * w[1].sin - w[0].sin * w[1].cos;
  };
  // The side that is eliminated gets inverted, so it should be the better conditioned.
  const auto swapped = abs(determinant(first)) > abs(determinant(second));
  const auto pick = [&](const Wave<T>& yes, const Wave<T>& no) {
    return Wave<T>{select(swapped, yes.cos, no.cos), select(swapped, yes.sin, no.sin),
                   select(swapped, yes.constant, no.constant)};
  };
  const Wave<T> kept[2] = {pick(second[0], first[0]), pick(second[1], first[1])};
  const Wave<T> gone[2] = {pick(first[0], second[0]), pick(first[1], second[1])};
  const auto mixed = [&](T p, T q) {
    return Wave<T>{
        p * kept[0].cos + q * kept[1].cos, p * kept[0].sin + q * kept[1].sin,
        p * (kept[0].constant - gone[0].constant) + q * (kept[1].constant - gone[1].constant)};
  };
  const T det = determinant(gone), det_sign = copysign(T(1.0), det);
  const Wave<T> x = mixed(det_sign * gone[1].sin, -det_sign * gone[0].sin);
  const Wave<T> y = mixed(-det_sign * gone[1].cos, det_sign * gone[0].cos);

  Branch<T> line{0.0};
  Angle<T> u = solve_conic(x, y, det, line_sign, sign, line);
  Angle<T> v = direction(x.at(u), y.at(u));

  // One Newton step on the equations as given wins back the digits that the conic lost.
  const T miss[2] = {kept[0].at(u) - gone[0].at(v), kept[1].at(u) - gone[1].at(v)};
  const T jacobian = gone[0].slope(v) * kept[1].slope(u) - kept[0].slope(u) * gone[1].slope(v);
  const T inverse = 1.0 / copysign(max(abs(jacobian), T(kSmall)), jacobian);
  T du = (gone[1].slope(v) * miss[0] - gone[0].slope(v) * miss[1]) * inverse;
  T dv = (kept[1].slope(u) * miss[0] - kept[0].slope(u) * miss[1]) * inverse;
  const auto converging = abs(du) + abs(dv) < kLongestCorrection;
  du = select(converging, du, T(0.0));
  dv = select(converging, dv, T(0.0));
  u = direction(u.cos - du * u.sin, u.sin + du * u.cos);
  v = direction(v.cos - dv * v.sin, v.sin + dv * v.cos);

  // A branch that does not exist is judged by how far it misses, in the better-kept equation's
  // terms; one that does, by how near it is to a fold.
  const T size = abs(gone[0].cos) + abs(gone[0].sin) + abs(gone[1].cos) + abs(gone[1].sin);
  const T gap = abs(sqrt(x.at(u) * x.at(u) + y.at(u) * y.at(u)) - abs(det));
  const unsigned near_miss = bits(gap <= branch.error * size) | bits(line.shortfall < kConicError);
  const unsigned near_fold =
      bits(jacobian * jacobian <= branch.error * size * size * size) | ~bits(converging);
  const unsigned degenerate =
      branch.exists &
      ((line.exists & near_fold) | (~line.exists & near_miss) |
       bits(abs(det) <= branch.error + kConicError + kLeastDeterminant * size * size));
  branch.near_singular |= degenerate;
  branch.exists &= line.exists;
  if (Singular<T>* singular = branch.singular) {
    branch.exists |= degenerate, singular->unresolved |= degenerate;
    singular->noise += singular->noise * min(size * abs(inverse), rsqrt(singular->noise));
  }
  branch.error += (branch.error + du * du + dv * dv) * size * abs(inverse);
  branch.shortfall += line.shortfall;
  return {{select(swapped, v.cos, u.cos), select(swapped, v.sin, u.sin)},
          {select(swapped, u.cos, v.cos), select(swapped, u.sin, v.sin)}};
}

/// Subproblem 5: the first and third angle with which three joints take the point `steps[2].shift`
/// to `point`. The middle joint changes neither a height along its axis nor a distance.
template <class T>
EAIK_INLINE AnglePair<T> subproblem5(const Step* steps, const Vec<T>& point, T line_sign, T sign,
                                     Branch<T>& branch) {
  const Vec<T> axis = next_axis<T>(steps[0]), upper = shift<T>(steps[0]);
  const Vec<T> middle = untwist(steps[1], shift<T>(steps[1])), lower = shift<T>(steps[2]);
  const Vec<T> axis_below = untwist(steps[1], Vec<T>{0.0, 0.0, 1.0});
  const Wave<T> first[2] = {
      projection(point, axis, -dot(axis, upper)),
      projection(point, upper * -1.0, 0.5 * (dot(point, point) + dot(upper, upper)))};
  const Wave<T> third[2] = {
      projection(axis_below, lower, T(steps[1].shift[2])),
      projection(middle, lower, 0.5 * (dot(middle, middle) + dot(lower, lower)))};
  return subproblem6(first, third, line_sign, sign, branch);
}

}  // namespace eaik_ros::core::EAIK_ISA

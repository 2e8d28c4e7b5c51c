// Angles to and from (cos, sin), to about one unit in the last place, without branches.
#pragma once

#include "kernel/simd/lanes.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// Keeps a squared length away from zero before it is inverted.
inline constexpr double kTiny = 1e-280;
/// The same for a number that is yet to be squared.
inline constexpr double kSmall = 1e-100;
/// Further than any distance, and safe to square.
inline constexpr double kHuge = 1e100;

template <class T>
struct Angle {
  T cos, sin;
};

template <class T>
EAIK_INLINE Angle<T> operator-(const Angle<T>& a, const Angle<T>& b) {
  return {a.cos * b.cos + a.sin * b.sin, a.sin * b.cos - a.cos * b.sin};
}

/// The angle of the vector (x, y); zero for the zero vector.
template <class T>
EAIK_INLINE Angle<T> direction(T x, T y) {
  x = x + kSmall;
  const T scale = rsqrt(x * x + y * y);
  return {x * scale, y * scale};
}

template <class T>
EAIK_INLINE T nearest_integer(T x) {
  constexpr double kNoFraction = 6755399441055744.0;  // 1.5 * 2^52
  return (x + kNoFraction) - kNoFraction;
}

/// Highest power first. Odd and even powers are summed apart, which halves the latency.
template <class T, int N>
EAIK_INLINE T polynomial(const double (&coefficient)[N], T x) {
  const T square = x * x;
  T first = coefficient[0], second = coefficient[1];
  EAIK_UNROLL for (int i = 2; i < N; ++i) {
    T& sum = i % 2 == 0 ? first : second;
    sum = sum * square + coefficient[i];
  }
  return N % 2 == 0 ? first * x + second : second * x + first;
}

// The coefficients below are Chebyshev fits in the square of the argument.

template <class T>
EAIK_INLINE Angle<T> cos_sin(T angle) {
  static constexpr double kSin[] = {2.731365867494017e-15,  -7.643963965925357e-13,
                                    1.6058977114074673e-10, -2.505210761393476e-08,
                                    2.7557319219139183e-06, -0.00019841269841254885,
                                    0.008333333333333316,   -0.16666666666666666};
  static constexpr double kCos[] = {
      4.627526516965407e-14,  -1.146467789230149e-11, 2.087663049158218e-09, -2.755731776152069e-07,
      2.4801587292400646e-05, -0.0013888888888860542, 0.04166666666666633,   -0.5};
  const T half_turns = nearest_integer(angle * (1 / kPi));
  const T x = (angle - half_turns * 3.1415926534682512) - half_turns * 1.2154201013012384e-10;
  const T sign = 1.0 - 4.0 * abs(half_turns * 0.5 - nearest_integer(half_turns * 0.5));
  const T square = x * x, signed_x = sign * x;
  return {sign + sign * square * polynomial(kCos, square),
          signed_x + signed_x * square * polynomial(kSin, square)};
}

/// In [-pi, pi]. The pair need not have unit length.
template <class T>
EAIK_INLINE T radians(const Angle<T>& angle) {
  static constexpr double kAtan[] = {
      -0.019162068915902577, 0.03921955253255129, -0.05085030492810941, 0.058580687568615106,
      -0.06664502215671447,  0.07692182535116648, -0.09090904549884611, 0.11111111014561013,
      -0.14285714284657894,  0.1999999999999548,  -0.3333333333333333};
  const T x = abs(angle.cos), y = abs(angle.sin);
  const T small = min(x, y), large = max(max(x, y), T(kTiny));
  const auto past_eighth = small > 0.41421356237309503 * large;
  const T t = select(past_eighth, small - large, small) / select(past_eighth, small + large, large);
  const T square = t * t;
  T result = t + t * square * polynomial(kAtan, square);
  result = select(past_eighth, result + kPi / 4, result);
  result = select(y > x, kPi / 2 - result, result);
  return copysign(select(angle.cos < 0.0, kPi - result, result), angle.sin);
}

}  // namespace eaik_ros::core::EAIK_ISA

// Raghavan and Roth's elimination for six turning joints ("Inverse kinematics of the general 6R
// manipulator and related linkages", 1993), with its coefficients found by sampling.
//
// Axis f can be reached through joints c, d and e, or backwards through a and b. Fourteen moments
// of that line are linear in the cosine and sine of each joint. Six combinations of them do not
// depend on a or b; multiplied by the tangent of d / 2 as well, they make a 12 x 12 matrix in c.
#pragma once

#include "kernel/simd/vectors.hpp"

namespace eaik_ros::core::EAIK_ISA {

inline constexpr int kMoments = 14;

// Joints d and e are measured from here, so that no usual posture makes a tangent zero or infinite.
inline constexpr double kPhaseD = 0.7137, kPhaseE = -0.4219;

template <class T>
struct Line {
  Vec<T> point, direction;
};

template <class T>
EAIK_INLINE Line<T> through(const Angle<T>& angle, const Rigid& link, const Line<T>& line) {
  return {turn(angle, move(link, line.point)), turn(angle, rotate(link, line.direction))};
}
template <class T>
EAIK_INLINE Line<T> back_through(const Angle<T>& angle, const Rigid& link, const Line<T>& line) {
  return {unmove(link, unturn(angle, line.point)), unrotate(link, unturn(angle, line.direction))};
}

/// Axis f in the moved frame of joint c.
template <class T>
EAIK_INLINE Line<T> axis_f_ahead(const Loop& loop, const Angle<T>& d, const Angle<T>& e) {
  const Line<T> in_e{turn(e, vec<T>(loop.link[4].position)), turn(e, column<T>(loop.link[4], 2))};
  const Line<T> in_d = through(d, loop.link[3], in_e);
  return {move(loop.link[2], in_d.point), rotate(loop.link[2], in_d.direction)};
}

/// Axis f in the frame of joint a.
template <class T>
EAIK_INLINE Line<T> axis_f_behind(const Loop& loop) {
  return {unmove(loop.link[5], Vec<T>{0.0, 0.0, 0.0}), vec<T>(loop.link[5].rotation[2])};
}

/// Four vectors, then two numbers.
template <class T>
EAIK_INLINE void moments(const Line<T>& line, T (&out)[kMoments]) {
  const Vec<T>&p = line.point, &l = line.direction;
  out[12] = dot(p, p);
  out[13] = dot(p, l);
  const Vec<T> vectors[4] = {p, l, cross(p, l), l * out[12] - p * (2.0 * out[13])};
  EAIK_UNROLL for (int i = 0; i < 4; ++i) {
    out[3 * i] = vectors[i].x, out[3 * i + 1] = vectors[i].y, out[3 * i + 2] = vectors[i].z;
  }
}

/// The moments with two joints at none, a quarter and half a turn each: [moment][3 * first +
/// second].
template <class LineAt>
EAIK_INLINE void sample_moments(const LineAt& line_at, double (&samples)[kMoments][kLanes + 1]) {
  static constexpr double kFirst[2][kLanes] = {{1, 1, 1, 0, 0, 0, -1, -1},
                                               {0, 0, 0, 1, 1, 1, 0, 0}};
  static constexpr double kSecond[2][kLanes] = {{1, 0, -1, 1, 0, -1, 1, 0},
                                                {0, 1, 0, 0, 1, 0, 0, 1}};
  Lanes eight[kMoments];
  double ninth[kMoments];
  moments(line_at(Angle<Lanes>{load(kFirst[0]), load(kFirst[1])},
                  Angle<Lanes>{load(kSecond[0]), load(kSecond[1])}),
          eight);
  moments(line_at(Angle<double>{-1, 0}, Angle<double>{-1, 0}), ninth);
  EAIK_UNROLL for (int m = 0; m < kMoments; ++m) {
    store(eight[m], samples[m]);
    samples[m][kLanes] = ninth[m];
  }
}

/// Six orthonormal combinations of the moments, one in each lane, that are equal in all samples.
inline void constant_combinations(const double (&samples)[kMoments][kLanes + 1],
                                  Lanes (&weight)[kMoments]) {
  double change[kMoments][kLanes], mirror[kLanes][kMoments], strength[kLanes];
  for (int m = 0; m < kMoments; ++m) store(load(samples[m]) - samples[m][kLanes], change[m]);
  // Householder reflections, with one column of `change` in each lane.
  EAIK_UNROLL for (int k = 0; k < kLanes; ++k) {
    Lanes products = 0.0;
    EAIK_UNROLL for (int m = k; m < kMoments; ++m) {
      mirror[k][m] = change[m][k];
      products += mirror[k][m] * load(change[m]);
    }
    double product[kLanes];
    store(products, product);
    const double length = copysign(sqrt(product[k]), mirror[k][k]);
    mirror[k][k] += length;
    strength[k] = 1 / max(length * mirror[k][k], kTiny);
    const Lanes along = (products + length * load(change[k])) * strength[k];
    EAIK_UNROLL for (int m = k + 1; m < kMoments; ++m) {
      store(load(change[m]) - along * mirror[k][m], change[m]);
    }
  }
  static constexpr double kUnit[2 * kLanes] = {0, 0, 0, 0, 0, 0, 0, 1};
  EAIK_UNROLL for (int m = 0; m < kMoments; ++m) {
    weight[m] = m < kLanes ? Lanes(0.0) : load(kUnit + 15 - m);
  }
  EAIK_UNROLL for (int k = kLanes - 1; k >= 0; --k) {
    Lanes along = 0.0;
    EAIK_UNROLL for (int m = k; m < kMoments; ++m) along += mirror[k][m] * weight[m];
    along *= strength[k];
    EAIK_UNROLL for (int m = k; m < kMoments; ++m) weight[m] -= along * mirror[k][m];
  }
}

inline void eliminate(const Loop& loop, Pencil& pencil) {
  double behind[kMoments][kLanes + 1], ahead[kMoments][kLanes + 1];
  sample_moments(
      [&](auto a, auto b) {
        const auto start = axis_f_behind<decltype(a.cos)>(loop);
        return back_through(b, loop.link[1], back_through(a, loop.link[0], start));
      },
      behind);
  sample_moments(
      [&](auto d, auto e) {
        using Turn = decltype(d);
        return axis_f_ahead(loop, d - Turn{__builtin_cos(kPhaseD), -__builtin_sin(kPhaseD)},
                            e - Turn{__builtin_cos(kPhaseE), -__builtin_sin(kPhaseE)});
      },
      ahead);

  Lanes weight[kMoments], constant = 0.0, value[3][3][3];
  constant_combinations(behind, weight);
  for (int m = 0; m < kMoments; ++m) constant += weight[m] * behind[m][kLanes];
  for (int s = 0; s < 9; ++s) {
    Lanes one = weight[12] * ahead[12][s] + weight[13] * ahead[13][s] - constant;
    Lanes cos = 0.0, sin = 0.0;
    EAIK_UNROLL for (int m = 0; m < 12; m += 3) {
      cos += weight[m] * ahead[m][s] + weight[m + 1] * ahead[m + 1][s];
      sin += weight[m + 1] * ahead[m][s] - weight[m] * ahead[m + 1][s];
      one += weight[m + 2] * ahead[m + 2][s];
    }
    value[0][s / 3][s % 3] = one, value[1][s / 3][s % 3] = cos, value[2][s / 3][s % 3] = sin;
  }

  // (1 + x^2) f has the coefficients f(0), 2 f(pi / 2) - f(0) - f(pi) and f(pi) in x = tan(half).
  for (int term = 0; term < 3; ++term) {
    auto& v = value[term];
    for (int e = 0; e < 3; ++e) v[1][e] = 2.0 * v[1][e] - v[0][e] - v[2][e];
    for (int d = 0; d < 3; ++d) {
      v[d][1] = 2.0 * v[d][1] - v[d][0] - v[d][2];
      for (int e = 0; e < 3; ++e) store(v[d][e], pencil.coefficient[term][d][e]);
    }
  }
}

}  // namespace eaik_ros::core::EAIK_ISA

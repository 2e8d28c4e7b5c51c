// Polynomials of degree 16 on [0, 1] in Bernstein form, where the coefficients bound the values and
// their changes of sign bound the roots.
#pragma once

#include "kernel/simd/trigonometry.hpp"

namespace eaik_ros::core::EAIK_ISA {

inline constexpr int kDegree = 16;

template <class T>
using Bernstein = T[kDegree + 1];

/// Multiplies `b`, of degree n - 1, by the line from `start` to `end`.
template <class T>
inline void multiply_by_line(T* b, int n, T start, T end) {
  b[n] = 0.0;
  for (int j = n; j >= 0; --j) {
    b[j] =
        (start * b[j] * double(n - j) + (j > 0 ? end * b[j - 1] * double(j) : T(0.0))) * (1.0 / n);
  }
}

class BernsteinTables {
 public:
  static constexpr int kFitted = 6;

  BernsteinTables() {
    double from[kLanes], to[kLanes];
    for (int lane = 0; lane < kLanes; ++lane) {
      from[lane] = double(lane) / kLanes, to[lane] = double(lane + 1) / kLanes;
      const double angle = kPi * (lane + 0.5) / kLanes;
      node[lane] = 0.5 + 0.5 * cos_sin(angle).cos;
      for (int k = 0; k < kLanes; ++k) cosine_[lane][k] = cos_sin(k * angle).cos / (k == 0 ? 8 : 4);
    }
    binomial[0] = 1;
    for (int j = 0; j < kDegree; ++j) binomial[j + 1] = binomial[j] * (kDegree - j) / (j + 1);
    for (int j = 0; j <= kDegree; ++j) fill_basis(j, load(from), load(to));
    fill_chebyshev();
  }

  /// The eighths of `b`, one in each lane.
  void split(const Bernstein<double>& b, Bernstein<Lanes>& eighths) const {
    // As many sums at a time as stay in the registers.
    constexpr int kAtOnce = native::kWidth == 8 ? kDegree + 1 : 3 * native::kWidth / 2;
    EAIK_UNROLL for (int first = 0; first <= kDegree; first += kAtOnce) {
      Lanes sums[kAtOnce];
      EAIK_UNROLL for (int i = 0; i < kAtOnce; ++i) sums[i] = 0.0;
      for (int j = 0; j <= kDegree; ++j) {
        EAIK_UNROLL for (int i = 0; i < kAtOnce; ++i) {
          if (first + i <= kDegree) sums[i] += b[j] * eighths_[j][first + i];
        }
      }
      EAIK_UNROLL for (int i = 0; i < kAtOnce; ++i) {
        if (first + i <= kDegree) eighths[first + i] = sums[i];
      }
    }
  }

  /// Bends `b` towards better values at the nodes. Returns the size of what it could not follow.
  double correct(Bernstein<double>& b, Lanes better) const {
    for (int j = 0; j <= kDegree; ++j) better -= b[j] * at_nodes_[j];
    double miss[kLanes], weight[kLanes];
    store(better, miss);
    Lanes sum = 0.0;
    for (int lane = 0; lane < kLanes; ++lane) sum += miss[lane] * load(cosine_[lane]);
    store(sum, weight);
    for (int k = 0; k < kFitted; ++k) {
      for (int j = 0; j <= kDegree; ++j) b[j] += weight[k] * chebyshev_[k][j];
    }
    return abs(weight[kFitted]) + abs(weight[kFitted + 1]);
  }

  double node[kLanes];  ///< Chebyshev's.
  Bernstein<double> binomial;

 private:
  void fill_basis(int j, Lanes from, Lanes to) {
    eighths_[j][0] = at_nodes_[j] = binomial[j];
    for (int n = 1; n <= kDegree; ++n) {
      multiply_by_line(eighths_[j], n, n <= j ? from : 1.0 - from, n <= j ? to : 1.0 - to);
      at_nodes_[j] *= n <= j ? load(node) : 1.0 - load(node);
    }
  }

  void fill_chebyshev() {
    for (int k = 0; k < kFitted; ++k) {
      double* b = chebyshev_[k];
      // At its own degree k, the coefficients alternate and are C(2k, 2j) / C(k, j) in size.
      b[0] = k % 2 == 0 ? 1 : -1;
      for (int j = 0; j < k; ++j) b[j + 1] = -b[j] * (2 * (k - j) - 1) / (2 * j + 1);
      for (int n = k + 1; n <= kDegree; ++n) multiply_by_line(b, n, 1.0, 1.0);
    }
  }

  Bernstein<Lanes> eighths_[kDegree + 1], at_nodes_;
  double cosine_[kLanes][kLanes];
  Bernstein<double> chebyshev_[kFitted];
};

/// The one root of each lane's polynomial, by Newton's method inside a bracket.
inline Lanes only_root(const BernsteinTables& tables, const Bernstein<Lanes>& b, unsigned wanted) {
  // Shares of the interval. The error after the last step is about its square.
  constexpr double kLastStep = 1e-7, kLeastRest = 1e-12;
  Bernstein<Lanes> scaled;
  Lanes t = 0.5;
  for (int j = 0; j <= kDegree; ++j) scaled[j] = b[j] * tables.binomial[j];
  // Start where the line through the coefficients crosses zero.
  Lanes before = 1.0, after = -1.0;
  for (int j = 0; j < kDegree; ++j) {
    const LaneMask crosses = copysign(Lanes(1.0), b[j]) * b[j + 1] < 0.0;
    before = select(crosses, b[j], before), after = select(crosses, b[j + 1], after);
    t = select(crosses, Lanes(j), t);
  }
  t = (t + before / (before - after)) * (1.0 / kDegree);

  Lanes from = 0.0, to = 1.0;
  for (int iteration = 0; iteration < 40; ++iteration) {
    // With s = t / (1 - t) the polynomial is (1 - t)^16 times an ordinary one in s.
    const Lanes rest = max(1.0 - t, Lanes(kLeastRest)), inverse = 1.0 / rest, s = t * inverse;
    Lanes value = scaled[kDegree], slope = 0.0;
    EAIK_UNROLL for (int j = kDegree - 1; j >= 0; --j) {
      slope = slope * s + value;
      value = value * s + scaled[j];
    }
    const LaneMask short_of_it = copysign(Lanes(1.0), b[0]) * value > 0.0;
    from = select(short_of_it, t, from);
    to = select(short_of_it, to, t);
    const Lanes step = value * rest / (slope * inverse - double(kDegree) * value), next = t - step;
    t = select(min(next - from, to - next) >= 0.0, next, 0.5 * (from + to));
    if ((wanted & ~bits(min(to - from, abs(step)) < kLastStep)) == 0) break;
  }
  return t;
}

}  // namespace eaik_ros::core::EAIK_ISA

// A Jacobian split into directions from strong to weak.
#pragma once

#include <cmath>

#include "kernel/newton/linearise.hpp"

#define EAIK_UNROLL_SIX _Pragma("GCC unroll 6")

namespace eaik_ros::core {

using Linearised = baseline::Linearised<double>;

inline double dot(const double* a, const double* b, int size) {
  double sum = 0;
  EAIK_UNROLL_SIX for (int i = 0; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

inline double norm(const double* a, int size) { return std::sqrt(dot(a, a, size)); }

/// Takes the part along `unit` out of `vector`, and returns its size.
inline double deflate(double* vector, const double* unit, int size) {
  const double along = dot(vector, unit, size);
  EAIK_UNROLL_SIX for (int i = 0; i < size; ++i) vector[i] -= along * unit[i];
  return along;
}

/// Stewart's QLP decomposition, J = W L U'. Its pivots track the singular values closely, at a
/// tenth of their cost. `normal` holds the columns of W, and `direction` those of U.
struct Factors {
  /// Variables whose bit is set in `frozen` take no part.
  Factors(const Linearised& model, int variable_count, unsigned frozen = 0);

  int rank_above(double least) const;
  /// The least pivot; zero if some motion of the variables leaves the tip still.
  double weakest() const { return rank < moving ? 0 : rank > 0 ? pivot(rank - 1) : 1; }
  double volume() const;
  double pivot(int k) const { return lower[k][k]; }
  /// The least rates that make a motion of the tip, as far as the first `count` directions can.
  void solve(const double* motion, int count, double* rates) const;
  /// Keeps of `motion` what the directions stronger than `least` do not see.
  void keep_null_part(double least, double* motion) const;

  int variables, moving = 0, rank = 0;
  double lower[6][6], normal[6][6], direction[6][kMaxVariables], residual[6];

 private:
  template <class Count>
  void factorise(const Linearised& model, Count count, unsigned frozen);
};

/// Whether the determinant of the first six columns proves every singular value above `least`.
/// Far cheaper than Factors, but it can fail to prove what is true.
bool surely_regular(const Linearised& model, double least);

}  // namespace eaik_ros::core

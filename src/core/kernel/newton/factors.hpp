// A Jacobian split into directions from strong to weak.
#pragma once

#include "kernel/newton/linearise.hpp"

namespace eaik_ros::core {

using Linearised = baseline::Linearised<double>;

/// Stewart's QLP decomposition, J = W L U'. Its pivots track the singular values closely, at a
/// tenth of their cost. W is kept only as its product with the residual.
struct Factors {
  /// Variables whose bit is set in `frozen` take no part.
  Factors(const Linearised& model, int variable_count, unsigned frozen = 0);

  int rank_above(double least) const;
  /// The least pivot; zero if some motion of the variables leaves the tip still.
  double weakest() const { return rank < moving ? 0 : rank > 0 ? pivot(rank - 1) : 1; }
  double volume() const;
  double pivot(int k) const { return lower[k][k]; }
  /// Keeps of `motion` what the directions stronger than `least` do not see.
  void keep_null_part(double least, double* motion) const;

  int variables, moving = 0, rank = 0;
  double lower[6][6], direction[6][kMaxVariables], residual[6];
};

/// Whether the determinant of the first six columns proves every singular value above `least`.
/// Far cheaper than Factors, but it can fail to prove what is true.
bool surely_regular(const Linearised& model, double least);

}  // namespace eaik_ros::core

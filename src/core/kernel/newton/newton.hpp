// Newton's method on eight joint vectors at once.
#pragma once

#include "kernel/newton/linearise.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// Applies J'(J J' + damping)^-1, through an LDL' factorisation.
class DampedInverse {
 public:
  DampedInverse(const Linearised<Lanes>& model, int variables, Lanes damping)
      : model_(model), variables_(variables) {
    Lanes gram[6][6];
    EAIK_UNROLL for (int r = 0; r < 6; ++r) {
      EAIK_UNROLL for (int c = 0; c <= r; ++c) gram[r][c] = r == c ? damping : Lanes(0.0);
    }
    for (int j = 0; j < variables; ++j) {
      EAIK_UNROLL for (int r = 0; r < 6; ++r) {
        EAIK_UNROLL for (int c = 0; c <= r; ++c) {
          gram[r][c] += model.column[j][r] * model.column[j][c];
        }
      }
    }
    EAIK_UNROLL for (int k = 0; k < 6; ++k) {
      inverse_pivot_[k] = 1.0 / max(gram[k][k], damping);
      EAIK_UNROLL for (int r = k + 1; r < 6; ++r) {
        lower_[r][k] = gram[r][k] * inverse_pivot_[k];
        EAIK_UNROLL for (int c = k + 1; c <= r; ++c) gram[r][c] -= lower_[r][k] * gram[c][k];
      }
    }
  }

  void apply(const Lanes (&motion)[6], Lanes* rates) const {
    Lanes y[6];
    EAIK_UNROLL for (int r = 0; r < 6; ++r) {
      y[r] = motion[r];
      EAIK_UNROLL for (int c = 0; c < r; ++c) y[r] -= lower_[r][c] * y[c];
    }
    EAIK_UNROLL for (int r = 5; r >= 0; --r) {
      y[r] *= inverse_pivot_[r];
      EAIK_UNROLL for (int c = 5; c > r; --c) y[r] -= lower_[c][r] * y[c];
    }
    for (int j = 0; j < variables_; ++j) {
      Lanes rate = 0.0;
      EAIK_UNROLL for (int r = 5; r >= 0; --r) rate += model_.column[j][r] * y[r];
      rates[j] = rate;
    }
  }

 private:
  const Linearised<Lanes>& model_;
  int variables_;
  Lanes lower_[6][6], inverse_pivot_[6];
};

/// Damping in proportion to the error bounds the step and keeps the convergence quadratic.
EAIK_INLINE Lanes damping_for(Lanes squared_error) { return 0.05 * squared_error + 1e-14; }

inline void polish(const Linkage& linkage, const Goal& goal, int iterations, Postures& postures) {
  // Well below `verified`, so that a weak direction is not left far from its solution.
  const double converged = 1e-4 * linkage.verified * linkage.verified;
  Lanes q[kMaxVariables], step[kMaxVariables];
  for (int j = 0; j < linkage.variables; ++j) q[j] = load(postures.q[j]);
  Linearised<Lanes> model;
  for (int iteration = 0;; ++iteration) {
    linearise(linkage, goal, q, model);
    const LaneMask moving = model.squared_error() > converged;
    if (iteration == iterations || (postures.exists & bits(moving)) == 0) break;
    DampedInverse(model, linkage.variables, damping_for(model.squared_error()))
        .apply(model.residual, step);
    for (int j = 0; j < linkage.variables; ++j) q[j] = select(moving, q[j] + step[j], q[j]);
  }
  for (int j = 0; j < linkage.variables; ++j) store(q[j], postures.q[j]);
  store(model.squared_error(), postures.squared_error);
  postures.reached =
      postures.exists & bits(model.squared_error() < linkage.verified * linkage.verified);
}

}  // namespace eaik_ros::core::EAIK_ISA

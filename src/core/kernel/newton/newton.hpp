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
EAIK_INLINE Lanes damping_for(Lanes squared_error, double share = 0.05) {
  return share * squared_error + 10 * kRounding;
}

inline void polish(const Linkage& linkage, const Goal& goal, int iterations, Postures& postures) {
  // Well below `verified`, so that a weak direction is not left far from its solution.
  const double converged = (0.01 * linkage.verified) * (0.01 * linkage.verified);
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

/// The step of least error that stays inside: a joint that would pass a bound stops there, and the
/// others make up for it. Spoils the model.
inline void step_inside(Linearised<Lanes>& model, int variables, const double* lower,
                        const double* upper, unsigned active, Lanes* q) {
  constexpr int kPasses = 3;
  const Lanes damping = damping_for(model.squared_error(), 0.2);
  Lanes step[kMaxVariables];
  for (int pass = 1;; ++pass) {
    DampedInverse(model, variables, damping).apply(model.residual, step);
    Lanes worst = 0.0;
    for (int j = 0; j < variables; ++j) {
      worst = max(worst, max(q[j] + step[j] - upper[j], lower[j] - q[j] - step[j]));
    }
    if (pass == kPasses || (active & bits(worst > 0.0)) == 0) break;
    for (int j = 0; j < variables; ++j) {
      const Lanes wanted = q[j] + step[j],
                  allowed = min(max(wanted, Lanes(lower[j])), Lanes(upper[j]));
      const LaneMask stops = abs(wanted - allowed) > 0.3 * worst;
      const Lanes moved = select(stops, allowed - q[j], Lanes(0.0));
      q[j] = select(stops, allowed, q[j]);
      EAIK_UNROLL for (int r = 0; r < 6; ++r) {
        model.residual[r] -= model.column[j][r] * moved;
        model.column[j][r] = select(stops, Lanes(0.0), model.column[j][r]);
      }
    }
  }
  for (int j = 0; j < variables; ++j)
    q[j] = min(max(q[j] + step[j], Lanes(lower[j])), Lanes(upper[j]));
}

inline void approach(const Linkage& linkage, const Goal& goal, const JointBounds& bounds,
                     Postures& postures) {
  constexpr int kIterations = 30, kMostIdle = 2;
  // Arm sizes and radians. From here Newton's method on one posture needs a step or two.
  constexpr double kNearEnough = 1e-5;
  const int n = linkage.variables;
  double lower[kMaxVariables], upper[kMaxVariables];
  Lanes q[kMaxVariables], least = kHuge, idle = 0.0;
  for (int j = 0; j < n; ++j) {
    const bool all_round = bounds.periodic[j] && bounds.upper[j] - bounds.lower[j] >= kTurn;
    lower[j] = all_round ? -kHuge : bounds.lower[j], upper[j] = all_round ? kHuge : bounds.upper[j];
    q[j] = min(max(load(postures.q[j]), Lanes(lower[j])), Lanes(upper[j]));
  }
  Linearised<Lanes> model;
  unsigned active = postures.exists;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    linearise(linkage, goal, q, model);
    const Lanes error = model.squared_error();
    const LaneMask better = error < least;
    for (int j = 0; j < n; ++j) store(select(better, q[j], load(postures.q[j])), postures.q[j]);
    idle = select(error < 0.7 * least, Lanes(0.0), idle + 1.0);
    least = min(least, error);
    postures.reached = postures.exists & bits(least < kNearEnough * kNearEnough);
    active &= bits(idle < kMostIdle);
    if (postures.reached != 0 || active == 0) break;
    step_inside(model, n, lower, upper, active, q);
  }
  store(least, postures.squared_error);
}

}  // namespace eaik_ros::core::EAIK_ISA

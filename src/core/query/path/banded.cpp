#include "query/path/banded.hpp"

#include <algorithm>
#include <cmath>

namespace eaik_ros::core::paths {
namespace {

/// Of the way to where a slack would reach zero.
constexpr double kStepShare = 0.98;
/// The barrier shrinks to this share after a full step, and by less after a short one.
constexpr double kBarrierShrink = 0.15;
constexpr int kMostSteps = 30;

}  // namespace

void BandedProblem::reset(int blocks, int width) {
  blocks_ = blocks, width_ = width;
  forms_.clear(), kinks_.clear(), coefficients_.clear();
  damping_.assign(blocks, 1);
  z_.assign((blocks + 1) * width, 0);
}

double* BandedProblem::add_form(int block, double value, double stiffness) {
  forms_.push_back({block, int(kinks_.size()), value, value, stiffness, 0});
  coefficients_.resize(coefficients_.size() + 2 * width_);
  return &coefficients_[coefficients_.size() - 2 * width_];
}

void BandedProblem::add_kink(double at, double left, double right) {
  kinks_.push_back({at, left, right, 0, 0, 0, 0, 0, 0, 0});
  ++forms_.back().kinks_end;
}

void BandedProblem::centre(double barrier) {
  int k = 0;
  for (const Form& form : forms_) {
    for (; k < form.kinks_end; ++k) {
      // above (right - slope) = below (slope - left) = barrier
      Kink& kink = kinks_[k];
      const double past = form.value - kink.at, blur = 2 * barrier / (kink.right - kink.left);
      const double root = std::sqrt(past * past + blur * blur);
      const double less = 0.5 * (blur + blur * blur / (root + std::abs(past)));
      kink.above = less + std::max(past, 0.0), kink.below = less + std::max(-past, 0.0);
      kink.slope = past > 0 ? kink.right - barrier / kink.above : kink.left + barrier / kink.below;
    }
  }
}

template <int Width>
void BandedProblem::find_direction(double barrier) {
  const int d = Width > 0 ? Width : width_;
  direction_.assign(z_.size(), 0);
  diagonal_.assign(z_.size() * d, 0);
  below_diagonal_.assign(z_.size() * d, 0);
  for (int at = d; at < int(z_.size()); ++at) {
    diagonal_[at * d + at % d] = damping_[at / d - 1];
    direction_[at] = -damping_[at / d - 1] * z_[at];
  }

  int k = 0;
  const double* a = coefficients_.data();
  for (const Form& form : forms_) {
    double slope = form.stiffness * form.value, curvature = form.stiffness;
    for (; k < form.kinks_end; ++k) {
      Kink& kink = kinks_[k];
      kink.inverse_left = 1 / (kink.slope - kink.left);
      kink.inverse_right = 1 / (kink.right - kink.slope);
      kink.curvature = 1 / (kink.above * kink.inverse_right + kink.below * kink.inverse_left);
      kink.change = kink.curvature *
                    (form.value - kink.at - barrier * (kink.inverse_right - kink.inverse_left));
      slope += kink.slope + kink.change, curvature += kink.curvature;
    }
    double *before = &diagonal_[form.block * d * d], *own = before + d * d;
    double* across = &below_diagonal_[(form.block + 1) * d * d];
    for (int r = 0; r < 2 * d; ++r) direction_[form.block * d + r] -= slope * a[r];
    for (int r = 0; r < d; ++r) {
      for (int c = 0; c < d; ++c) {
        before[r * d + c] += curvature * a[r] * a[c];
        own[r * d + c] += curvature * a[d + r] * a[d + c];
        across[r * d + c] += curvature * a[d + r] * a[c];
      }
    }
    a += 2 * d;
  }
  solve_tridiagonal<Width>();

  a = coefficients_.data();
  for (Form& form : forms_) {
    form.change = 0;
    for (int r = 0; r < 2 * d; ++r) form.change += *a++ * direction_[form.block * d + r];
  }
}

/// Cholesky's method, in place. The diagonal of the factor is kept as its inverse.
template <int Width>
void BandedProblem::solve_tridiagonal() {
  const int d = Width > 0 ? Width : width_;
  const auto dot = [](const double* a, const double* b, int size) {
    double sum = 0;
    for (int i = 0; i < size; ++i) sum += a[i] * b[i];
    return sum;
  };
  for (int block = 1; block <= blocks_; ++block) {
    double *own = &diagonal_[block * d * d], *across = &below_diagonal_[block * d * d];
    const double* before = own - d * d;
    double* x = &direction_[block * d];
    for (int r = 0; r < d; ++r) {
      double *left = across + r * d, *row = own + r * d;
      for (int c = 0; c < d; ++c) {
        left[c] = block == 1 ? 0 : (left[c] - dot(left, before + c * d, c)) * before[c * d + c];
      }
      for (int c = 0; c <= r; ++c) {
        const double rest = row[c] - dot(left, across + c * d, d) - dot(row, own + c * d, c);
        row[c] = c < r ? rest * own[c * d + c] : 1 / std::sqrt(std::max(rest, damping_[block - 1]));
      }
      x[r] = (x[r] - dot(left, x - d, d) - dot(row, x, r)) * row[r];
    }
  }
  for (int block = blocks_; block >= 1; --block) {
    const double *own = &diagonal_[block * d * d], *across = &below_diagonal_[block * d * d];
    double* x = &direction_[block * d];
    for (int r = d - 1; r >= 0; --r) {
      x[r] *= own[r * d + r];
      for (int c = 0; c < r; ++c) x[c] -= own[r * d + c] * x[r];
      for (int c = 0; c < d; ++c) x[c - d] -= across[r * d + c] * x[r];
    }
  }
}

double BandedProblem::take_step(double barrier) {
  const auto changes = [barrier](const Kink& kink) {
    return std::pair{(barrier + kink.above * kink.change) * kink.inverse_right - kink.above,
                     (barrier - kink.below * kink.change) * kink.inverse_left - kink.below};
  };
  // The inverse of the longest step that keeps each slack above zero.
  double primal = kStepShare, dual = kStepShare;
  int k = 0;
  for (const Form& form : forms_) {
    for (; k < form.kinks_end; ++k) {
      Kink& kink = kinks_[k];
      kink.change += kink.curvature * form.change;
      const auto [above, below] = changes(kink);
      if (-above > primal * kink.above) primal = -above / kink.above;
      if (-below > primal * kink.below) primal = -below / kink.below;
      dual = std::max({dual, kink.change * kink.inverse_right, -kink.change * kink.inverse_left});
    }
  }
  const double share = kStepShare / primal, dual_share = kStepShare / dual;
  for (Kink& kink : kinks_) {
    const auto [above, below] = changes(kink);
    kink.above += share * above, kink.below += share * below;
    kink.slope += dual_share * kink.change;
  }
  for (Form& form : forms_) form.value += share * form.change;
  for (std::size_t at = width_; at < z_.size(); ++at) z_[at] += share * direction_[at];
  return std::min(share, dual_share);
}

void BandedProblem::solve(double first_barrier, double last_barrier) {
  centre(first_barrier);
  double barrier = first_barrier;
  for (int step = 0; step < kMostSteps; ++step) {
    width_ == 1 ? find_direction<1>(barrier) : find_direction<0>(barrier);
    const double share = take_step(barrier);
    if (barrier == last_barrier && share > 0.5) return;
    barrier = std::max(barrier * std::max(kBarrierShrink, 1 - share), last_barrier);
  }
}

double BandedProblem::gain() const {
  double gain = 0;
  int k = 0;
  for (const Form& form : forms_) {
    gain += 0.5 * form.stiffness * (form.start * form.start - form.value * form.value);
    for (; k < form.kinks_end; ++k) {
      const Kink& kink = kinks_[k];
      const auto cost = [&](double r) {
        return std::max(kink.left * (r - kink.at), kink.right * (r - kink.at));
      };
      gain += cost(form.start) - cost(form.value);
    }
  }
  return gain;
}

}  // namespace eaik_ros::core::paths

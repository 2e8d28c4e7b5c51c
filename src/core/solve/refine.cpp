#include "solve/refine.hpp"

#include <algorithm>
#include <cmath>

#include "model/scatter.hpp"

namespace eaik_ros::core {
namespace {

/// Leaves room for the rounding of whoever checks the result.
constexpr double kAccepted = 0.95 * kPoseTolerance;
constexpr double kNoise = 2 * kRounding;
/// Below this pivot a Newton step is worth nothing until the stronger directions have converged.
constexpr double kWeak = 1e-2;
constexpr double kLongestStep = 0.5;

double dot(const double* a, const double* b, int size) {
  double sum = 0;
  for (int j = 0; j < size; ++j) sum += a[j] * b[j];
  return sum;
}

/// Forward substitution, in which `amount(k, rest)` decides how far to go in direction k.
template <class Amount>
void substitute(const Factors& factors, double* step, const Amount& amount) {
  double along[6];
  std::fill_n(step, factors.variables, 0.0);
  for (int k = 0; k < factors.rank; ++k) {
    along[k] = amount(k, factors.residual[k] - dot(factors.lower[k], along, k));
    for (int j = 0; j < factors.variables; ++j) step[j] += along[k] * factors.direction[k][j];
  }
}

}  // namespace

/// How far to go in the weakest direction. It grows along a valley, and halves on turning back,
/// which finds the least error at a fold that has no root.
struct Refiner::Stride {
  double longest = 0.1, length = 0, last[kMaxVariables];
  bool turned_back = false;

  double limit(const Factors& factors, int k, double rest) {
    const double pivot = factors.pivot(k), wanted = rest / pivot;
    if (pivot < kNull && std::abs(rest) < 0.3 * kPoseTolerance) return 0;
    if (k + 1 < factors.rank) return std::clamp(wanted, -0.2, 0.2);
    if (length > 0) {
      const bool back = wanted * dot(factors.direction[k], last, factors.variables) < 0;
      longest = back ? 0.5 * length : std::min(longest * (turned_back ? 1.2 : 2), kLongestStep);
      turned_back |= back;
    }
    if (turned_back && longest * (pivot + longest) < 1e-3 * std::abs(rest)) return 0;
    const double amount = std::clamp(wanted, -longest, longest);
    length = std::abs(amount);
    for (int j = 0; j < factors.variables; ++j) last[j] = amount * factors.direction[k][j];
    return amount;
  }
};

double Refiner::error(const double* q) {
  ++evaluations_;
  baseline::linearise(task_.arm.linkage, goal_, q, model_);
  const double size = task_.arm.axes.size;
  return std::sqrt(
      std::max(model_.squared_position_error * size * size, model_.squared_rotation_error));
}

bool Refiner::reaches(const double* q) { return error(q) <= kAccepted; }

double Refiner::weakest_pivot(const double* q) {
  if (task_.variables > (task_.position_only ? 3 : 6)) return 0;
  error(q);
  return Factors(model_, task_.variables).weakest();
}

template <class Plan>
unsigned Refiner::plan_inside(const double* q, unsigned frozen, double* step,
                              const Plan& plan) const {
  while (true) {
    plan(Factors(model_, task_.variables, frozen), frozen);
    int blocked = -1;
    double hardest = 1e-9 * std::sqrt(dot(step, step, task_.variables));
    for (int j = 0; j < task_.variables; ++j) {
      const bool at_bound = q[j] == (step[j] > 0 ? task_.bounds.upper : task_.bounds.lower)[j];
      if (at_bound && !(frozen >> j & 1) && std::abs(step[j]) > hardest) {
        hardest = std::abs(step[j]), blocked = j;
      }
    }
    if (blocked < 0) return frozen;
    frozen |= 1u << blocked;
  }
}

double Refiner::longest_turn(const double* step) const {
  double longest = 0;
  for (int j = 0; j < task_.variables; ++j) {
    if (!task_.arm.slides[j]) longest = std::max(longest, std::abs(step[j]));
  }
  return longest;
}

bool Refiner::settle(double* q, bool bounded, unsigned pinned) {
  const int n = task_.variables;
  double at[kMaxVariables], step[kMaxVariables];
  std::copy_n(q, n, at);
  double least = std::numeric_limits<double>::infinity(), step2 = 1;
  Stride stride;
  for (int iteration = 0, idle = 0; iteration < 200; ++iteration) {
    const double now = error(at);
    idle = now < 0.9 * least ? 0 : idle + 1;
    if (now < least) least = now, std::copy_n(at, n, q);
    if (!(now > kNoise) || step2 < 1e-20 || idle > (stride.length > 0 ? 30 : 5)) break;

    const Stride before = stride;
    const auto plan = [&](const Factors& factors, unsigned) {
      stride = before;
      step2 = 0;
      substitute(factors, step, [&](int k, double rest) {
        const double amount = factors.pivot(k) > kWeak       ? rest / factors.pivot(k)
                              : step2 > 0.1 * std::abs(rest) ? 0
                                                             : stride.limit(factors, k, rest);
        step2 += amount * amount;
        return amount;
      });
    };
    bounded ? void(plan_inside(at, pinned, step, plan)) : plan(Factors(model_, n), 0);
    const double scale = kLongestStep / std::max(longest_turn(step), kLongestStep);
    for (int j = 0; j < n; ++j) at[j] += scale * step[j];
    if (bounded) task_.clamp(at);
  }
  return least <= kAccepted;
}

/// Returns the residual in the weakest direction, and writes the rate at which it falls.
double Refiner::weakest_slope(const double* q, double* slope) {
  error(q);
  const Factors factors(model_, task_.variables);
  double residual = 0;
  substitute(factors, slope, [&](int k, double rest) {
    if (k + 1 < factors.rank) return rest / factors.pivot(k);
    return residual = rest, 0.0;
  });
  for (int j = 0, k = factors.rank - 1; j < task_.variables && k >= 0; ++j) {
    slope[j] = std::copysign(factors.pivot(k), residual) * factors.direction[k][j];
  }
  return std::abs(residual);
}

bool Refiner::climb(double* q) {
  const int n = task_.variables;
  double slope[kMaxVariables], across[kMaxVariables], trial[kMaxVariables];
  double least = error(q), boldness = 1.5;
  for (int hop = 0; hop < 16 && least < 1e-3 && boldness > 0.02; ++hop) {
    const double residual = weakest_slope(q, slope);
    // The slope changes quickly across the edge and hardly along it, which tells the two apart.
    for (int j = 0; j < n; ++j) trial[j] = scatter(hop, j);
    Factors(model_, n).keep_null_part(kWeak, trial);
    for (int j = 0; j < n; ++j) trial[j] = q[j] + 1e-3 * trial[j];
    weakest_slope(trial, across);
    for (int j = 0; j < n; ++j) across[j] -= slope[j];
    const double share = dot(slope, across, n) / dot(across, across, n);
    for (int j = 0; j < n; ++j) slope[j] -= share * across[j];

    const double steepness = std::sqrt(dot(slope, slope, n));
    if (!(steepness > 0.1 * residual)) return false;
    const double length = boldness * std::min(residual / steepness, kLongestStep);
    for (int j = 0; j < n; ++j) trial[j] = q[j] + length / steepness * slope[j];
    const bool settled = settle(trial);
    const double now = error(trial);
    if (now < least)
      least = now, std::copy_n(trial, n, q);
    else
      boldness *= 0.3;
    if (settled) return true;
  }
  return false;
}

void Refiner::approach(double* q) {
  double step[kMaxVariables], last = std::numeric_limits<double>::infinity();
  for (int iteration = 0; iteration < 60; ++iteration) {
    const double now = error(q);
    if (!(now > 1e-13) || now > (iteration < 10 ? 2 : 0.95) * last) break;
    last = now;
    const double damping = 0.2 * std::sqrt(model_.squared_error());
    plan_inside(q, 0, step, [&](const Factors& factors, unsigned) {
      substitute(factors, step, [&](int k, double rest) {
        return rest * factors.pivot(k) / (factors.pivot(k) * factors.pivot(k) + damping);
      });
    });
    for (int j = 0; j < task_.variables; ++j) q[j] += step[j];
    task_.clamp(q);
  }
}

void Refiner::slide(double* q) {
  const int n = task_.variables;
  double pull[kMaxVariables], last_pull[kMaxVariables], move[kMaxVariables], trial[kMaxVariables];
  const double* weight = task_.arm.weight;
  double rate = 1;
  for (int iteration = 0; iteration < 100; ++iteration) {
    error(q);
    const unsigned frozen = plan_inside(q, 0, pull, [&](const Factors& factors, unsigned held) {
      for (int j = 0; j < n; ++j)
        pull[j] = held >> j & 1 ? 0 : (task_.seed[j] - q[j]) * weight[j] * weight[j];
      factors.keep_null_part(kNull, pull);
    });
    const double strength = std::sqrt(dot(pull, pull, n));
    if (!(strength > 2e-7)) return;
    if (iteration > 0) {  // Barzilai and Borwein's step
      const double curvature = dot(move, last_pull, n) - dot(move, pull, n);
      const double length2 = dot(move, move, n);
      rate = std::max(0.05, length2 / std::max(curvature, 0.02 * length2));
    }
    rate = std::min(rate, kLongestStep / std::max(longest_turn(pull), 1e-3));

    for (int attempt = 0;; ++attempt, rate *= 0.25) {
      if (attempt == 5) return;
      int hit = -1;
      for (int j = 0; j < n; ++j) {
        if (std::abs(pull[j]) <= 1e-9 * strength) continue;
        const double room = ((pull[j] > 0 ? task_.bounds.upper : task_.bounds.lower)[j] - q[j]);
        if (room / pull[j] < rate) rate = room / pull[j], hit = j;
      }
      for (int j = 0; j < n; ++j) trial[j] = q[j] + rate * pull[j];
      if (hit >= 0) trial[hit] = (pull[hit] > 0 ? task_.bounds.upper : task_.bounds.lower)[hit];
      task_.clamp(trial);
      if (!settle_inside(trial, frozen | (hit >= 0 ? 1u << hit : 0))) continue;
      double gain = 0;
      for (int j = 0; j < n; ++j) {
        move[j] = trial[j] - q[j];
        gain += move[j] * (2 * task_.seed[j] - q[j] - trial[j]) * weight[j] * weight[j];
      }
      // A step onto a bound counts however short it is, since it changes what is frozen.
      if (gain > 0.1 * rate * strength * strength - (hit >= 0 ? 1e-12 : 0)) break;
    }
    std::copy_n(trial, n, q);
    std::copy_n(pull, n, last_pull);
  }
}

bool Refiner::on_continuum(const double* q) {
  constexpr double kProbe = 0.02;
  const int n = task_.variables;
  error(q);
  const Factors factors(model_, n);
  for (int attempt = 0; attempt < 2; ++attempt) {
    double probe[kMaxVariables];
    for (int j = 0; j < n; ++j) probe[j] = scatter(attempt, j);
    factors.keep_null_part(1e-6, probe);
    const double scale = kProbe / std::sqrt(dot(probe, probe, n) + 1e-12);
    for (int j = 0; j < n; ++j) probe[j] = q[j] + scale * probe[j];
    if (settle(probe) && task_.gap(probe, q) > 0.05 * kProbe) return true;
  }
  return false;
}

}  // namespace eaik_ros::core

#include "solve/refine.hpp"

#include <algorithm>
#include <cmath>

#include "model/scatter.hpp"

namespace eaik_ros::core {
namespace {

/// Leaves room for the rounding of whoever checks the result.
constexpr double kAccepted = 0.95 * kPoseTolerance;
/// The pose error that rounding leaves in any case.
constexpr double kNoise = 2 * kRounding;
/// Arm sizes a radian. Along a weaker direction the second-order term counts as much as the first.
constexpr double kWeak = 3e-2;
/// Arm sizes a squared radian. With less, a tenth of a radian stays near the pose tolerance.
constexpr double kLeastCurvature = 1e-6;
/// A residual that is well within the tolerance is not worth a move of more than kShortMove
/// radians.
constexpr double kHarmless = 0.3 * kPoseTolerance, kShortMove = 1e-3;
/// Radians. A shorter step changes no digit of the pose that matters.
constexpr double kLeastStep = 1e-11;
/// Radians. The step of a difference quotient: about the root of the rounding.
constexpr double kDifference = 1e-7;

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

/// The root of slope * t + curvature * t^2 / 2 = rest that is nearest zero, or else the vertex.
double nearest_root(double rest, double slope, double curvature) {
  const double discriminant = slope * slope + 2 * curvature * rest;
  if (discriminant < 0) return -slope / curvature;
  return 2 * rest / (slope + std::copysign(std::sqrt(discriminant) + baseline::kSmall, slope));
}

}  // namespace

bool Weakness::flat() const {
  return lost_motions > 1 || (lost_motions == 1 && std::abs(curvature) < kLeastCurvature);
}

double Weakness::play() const {
  return flat() ? kUnbounded : nearest_root(2 * kPoseTolerance, pivot, std::abs(curvature));
}

double Refiner::error(const double* q) {
  if (error_ >= 0 && std::equal(q, q + task_.variables, at_)) return error_;
  std::copy_n(q, task_.variables, at_);
  factors_.reset();
  baseline::linearise(task_.arm.linkage, goal_, q, model_);
  const double size = task_.arm.axes.size;
  return error_ = std::sqrt(
             std::max(model_.squared_position_error * size * size, model_.squared_rotation_error));
}

bool Refiner::reaches(const double* q) { return error(q) <= kAccepted; }

const Factors& Refiner::factors() {
  return factors_ ? *factors_ : factors_.emplace(model_, task_.variables);
}

void Refiner::acceleration(const double* a, const double* b, double (&six)[6]) const {
  using namespace baseline;
  const int n = task_.variables;
  if (task_.arm.coupled() || goal_.position_only) {
    // The columns do not tell how each joint carries the others.
    double beside[kMaxVariables] = {};
    const double length = norm(a, n) + kSmall;
    for (int j = 0; j < n; ++j) beside[j] = at_[j] + kDifference / length * a[j];
    core::Linearised moved;
    linearise(task_.arm.linkage, goal_, beside, moved);
    std::fill_n(six, 6, 0.0);
    for (int j = 0; j < n; ++j) {
      const double scale = b[j] * length / kDifference;
      for (int r = 0; r < 6; ++r) six[r] += (moved.column[j][r] - model_.column[j][r]) * scale;
    }
    return;
  }
  Vec<double> spin_a{}, spin_b{}, linear{}, angular{};
  for (int j = 0; j < n; ++j) {
    const Vec<double> axis = angular_part(model_.column[j]),
                      carried = spin_a * b[j] + spin_b * a[j];
    linear = linear + cross(carried + axis * (a[j] * b[j]), linear_part(model_.column[j]));
    angular = angular + cross(carried, axis);
    spin_a = spin_a + axis * a[j], spin_b = spin_b + axis * b[j];
  }
  assign(six, linear, angular * 0.5);
}

double Refiner::acceleration_along(const double* normal, const double* a, const double* b) const {
  double six[6];
  acceleration(a, b, six);
  return dot(normal, six, 6);
}

Weakness Refiner::weakness(const double* q) {
  const int n = task_.variables, most = task_.position_only ? 3 : 6;
  if (n > most) return {0, 0, n - most};
  error(q);
  const Factors& split = factors();
  Weakness found{split.weakest(), 0, n - split.rank_above(kNull)};
  if (found.pivot < kWeak && found.lost_motions <= 1) {
    // The normal of a pivot that is all rounding is not to be trusted, so take what the others
    // leave.
    double direction[kMaxVariables] = {}, six[6];
    for (int j = 0; j < n; ++j) direction[j] = scatter(0, j);
    for (int k = 0; k + 1 < n; ++k) deflate(direction, split.direction[k], n);
    acceleration(direction, direction, six);
    for (int k = 0; k + 1 < n; ++k) deflate(six, split.normal[k], 6);
    found.curvature = norm(six, 6) / dot(direction, direction, n);
  }
  return found;
}

double Refiner::sixth_pivot(const double* q) {
  error(q);
  return factors().rank == 6 ? factors().pivot(5) : 0;
}

bool Refiner::twin_of(const double* q, double* twin) {
  if (task_.has_spare_joints() || task_.variables == 0) return false;
  error(q);
  const Factors& split = factors();
  const int k = task_.variables - 1;
  if (split.rank <= k || split.pivot(k) > kWeak || split.pivot(k) < kNull) return false;
  const double* weak = split.direction[k];
  const double away = -2 * split.pivot(k) / acceleration_along(split.normal[k], weak, weak);
  for (int j = 0; j <= k; ++j) twin[j] = q[j] + away * weak[j];
  return std::abs(away) > kSamePosture && std::abs(away) < kLongestStep;
}

double Refiner::longest_turn(const double* step) const {
  double longest = 0;
  for (int j = 0; j < task_.variables; ++j) {
    if (!task_.arm.slides[j]) longest = std::max(longest, std::abs(step[j]));
  }
  return longest;
}

/// Newton's step in the strong directions. In a weak one the equation is taken to second order,
/// which finds a fold's root, or its least error, at once. Returns how far the weak directions
/// would have gone without a bound on the step.
double Refiner::plan_step(const Factors& factors, double* step) const {
  const int n = task_.variables;
  int strong = 0;
  double wanted = 0;
  substitute(factors, step, [&](int k, double rest) {
    if (factors.pivot(k) > kWeak && strong == k) return ++strong, rest / factors.pivot(k);
    const double *normal = factors.normal[k], *weak = factors.direction[k];
    const double curvature = acceleration_along(normal, weak, weak);
    // Off the valley's floor by this much, the curvature is off by as much.
    if (norm(step, n) > 0.1 * (factors.pivot(k) + std::abs(curvature))) return 0.0;
    rest -= 0.5 * acceleration_along(normal, step, step);
    const double slope = factors.pivot(k) + acceleration_along(normal, step, weak);
    const double amount = std::abs(rest) < kRounding ? 0 : nearest_root(rest, slope, curvature);
    if (std::abs(rest) < kHarmless && std::abs(amount) > kShortMove) return 0.0;
    wanted = std::max(wanted, std::abs(amount));
    return std::clamp(amount, -kLongestStep, kLongestStep);
  });
  const double scale = kLongestStep / std::max(longest_turn(step), kLongestStep);
  for (int j = 0; j < n; ++j) step[j] *= scale;

  // The strong directions make up for the step's own second-order error.
  double six[6], bend[kMaxVariables];
  acceleration(step, step, six);
  factors.solve(six, strong, bend);
  if (norm(bend, n) < norm(step, n)) {
    for (int j = 0; j < n; ++j) step[j] -= 0.5 * bend[j];
  }
  return wanted;
}

bool Refiner::settle(double* q, double reach, bool bounded, unsigned pinned) {
  constexpr int kIterations = 60, kMostIdle = 8;
  const int n = task_.variables;
  double at[kMaxVariables], step[kMaxVariables], least = kUnbounded;
  std::copy_n(q, n, at);
  for (int iteration = 0, idle = 0; iteration < kIterations; ++iteration) {
    const double now = error(at);
    idle = now < 0.9 * least ? 0 : idle + 1;
    if (now < least) least = now, std::copy_n(at, n, q);
    if (!(now > kNoise) || idle > kMostIdle) break;

    double wanted = 0;
    const auto plan = [&](const Factors& split, unsigned) { wanted = plan_step(split, step); };
    bounded ? void(plan_inside(at, pinned, step, plan)) : plan(factors(), 0);
    if (wanted > reach || !(norm(step, n) > (now > kHarmless ? kLeastStep : 100 * kRounding)))
      break;
    reach -= 0.5 * wanted;  // steps may also go back
    for (int j = 0; j < n; ++j) at[j] += step[j];
    if (bounded) task_.clamp(at);
  }
  return least <= kAccepted;
}

/// Returns the residual in the weakest direction, and writes the rate at which it falls.
double Refiner::weakest_slope(const double* q, double* slope) {
  error(q);
  const Factors& factors = this->factors();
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
  constexpr double kProbe = 1e-3;  // radians
  const int n = task_.variables;
  double slope[kMaxVariables], across[kMaxVariables], trial[kMaxVariables];
  double least = error(q), boldness = 1.5;
  for (int hop = 0; hop < 16 && least < kNearMiss && boldness > 0.02; ++hop) {
    const double residual = weakest_slope(q, slope);
    // The slope changes quickly across the edge and hardly along it, which tells the two apart.
    for (int j = 0; j < n; ++j) trial[j] = scatter(hop, j);
    factors().keep_null_part(kWeak, trial);
    for (int j = 0; j < n; ++j) trial[j] = q[j] + kProbe * trial[j];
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
    if (!(now > 100 * kRounding) || now > (iteration < 10 ? 2 : 0.95) * last) break;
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

}  // namespace eaik_ros::core

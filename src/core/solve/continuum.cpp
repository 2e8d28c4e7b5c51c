// The member of a continuum of solutions that is least-squares nearest the seed.
#include <algorithm>
#include <cmath>

#include "model/scatter.hpp"
#include "solve/refine.hpp"

namespace eaik_ros::core {
namespace {

/// A joint without weight still gets this much, so that the nearest member is one point.
constexpr double kLeastWeight = 1e-6;
/// Radians. After a step this short, the point is off by its square and the pose by its cube.
constexpr double kLastStep = 1e-4;
/// Where the distance curves less than this share of what it does on a line, it is taken to.
constexpr double kLeastConvexity = 0.02;

double stiffness(const Task& task, int j) {
  const double weight = std::max(task.arm.weight[j], kLeastWeight);
  return weight * weight;
}

/// Joints on one line. Each turns the tip by its sign times its value.
struct Coaxial {
  int count = 0, joint[6];
  double sign[6];

  /// Sets them to give `sum`, nearest the seed. Each moves against its weight until a bound stops
  /// it.
  bool share(const Task& task, double sum, double* q) const {
    double reached = 0;
    for (int i = 0; i < count; ++i) {
      const int j = joint[i];
      q[j] = std::clamp(task.seed[j], task.bounds.lower[j], task.bounds.upper[j]);
      reached += sign[i] * q[j];
    }
    const double way = sum > reached ? 1 : -1;
    for (unsigned stopped = 0; stopped + 1 != 1u << count;) {
      double rest = sum, yield = 0;
      for (int i = 0; i < count; ++i) {
        rest -= sign[i] * (stopped >> i & 1 ? q : task.seed)[joint[i]];
        if (!(stopped >> i & 1)) yield += 1 / stiffness(task, joint[i]);
      }
      const unsigned before = stopped;
      for (const double side : {way, -way}) {
        for (int i = 0; i < count && (side == way || stopped == before); ++i) {
          if (stopped >> i & 1) continue;
          const int j = joint[i];
          const double wanted = task.seed[j] + sign[i] * rest / (yield * stiffness(task, j));
          q[j] = std::clamp(wanted, task.bounds.lower[j], task.bounds.upper[j]);
          if ((wanted - q[j]) * sign[i] * side > 0) stopped |= 1u << i;
        }
      }
      if (stopped == before) return true;
    }
    return false;
  }
};

/// The joints from `first` on whose columns equal its own, but for their sign.
Coaxial coaxial_with(const Linearised& model, int variables, int first) {
  Coaxial group;
  for (int j = first; j < variables; ++j) {
    const double sign = dot(model.column[first], model.column[j], 6) < 0 ? -1 : 1;
    double gap[6];
    for (int r = 0; r < 6; ++r) gap[r] = model.column[first][r] - sign * model.column[j][r];
    if (dot(gap, gap, 6) < kNull * kNull)
      group.joint[group.count] = j, group.sign[group.count++] = sign;
  }
  return group;
}

/// Writes an orthonormal basis of what the first `rank` directions and the frozen variables leave.
int null_basis(const Factors& factors, unsigned frozen, int rank,
               double (&basis)[kMaxVariables][kMaxVariables]) {
  const int n = factors.variables, count = factors.moving - rank;
  double left[kMaxVariables];
  for (int j = 0; j < n; ++j) {
    left[j] = frozen >> j & 1 ? -1 : 1;
    for (int k = 0; k < rank; ++k) left[j] -= factors.direction[k][j] * factors.direction[k][j];
  }
  for (int i = 0; i < count; ++i) {
    double* vector = basis[i];
    std::fill_n(vector, n, 0.0);
    vector[std::max_element(left, left + n) - left] = 1;
    for (int k = 0; k < rank; ++k) deflate(vector, factors.direction[k], n);
    for (int k = 0; k < i; ++k) deflate(vector, basis[k], n);
    const double scale = 1 / norm(vector, n);
    for (int j = 0; j < n; ++j) vector[j] *= scale, left[j] -= vector[j] * vector[j];
  }
  return count;
}

/// Solves a symmetric system in place by its lower triangle, with no pivot below `least`.
void solve_convex(double (&matrix)[kMaxVariables][kMaxVariables], const double* least, int count,
                  double* x) {
  for (int k = 0; k < count; ++k) {
    double largest = 0;  // Gill and Murray's bound keeps the factors from growing
    for (int i = k + 1; i < count; ++i) largest = std::max(largest, std::abs(matrix[i][k]));
    if (matrix[k][k] < least[k]) matrix[k][k] = std::max(least[k], largest);
    for (int i = k + 1; i < count; ++i) {
      const double factor = matrix[i][k] / matrix[k][k];
      for (int j = k + 1; j <= i; ++j) matrix[i][j] -= factor * matrix[j][k];
      x[i] -= factor * x[k];
    }
  }
  for (int k = count - 1; k >= 0; --k) {
    for (int i = k + 1; i < count; ++i) x[k] -= matrix[i][k] * x[i];
    x[k] /= matrix[k][k];
  }
}

}  // namespace

int Refiner::share_coaxial(double* q) {
  const int n = task_.variables;
  if (task_.has_spare_joints() || task_.position_only || task_.arm.coupled()) return 0;
  int freedoms = 0;
  for (int first = 0, used = 0; first + 1 < n; ++first) {
    if (used >> first & 1) continue;
    error(q);
    const Coaxial group = coaxial_with(model_, n, first);
    if (group.count < 2) continue;
    double sum = 0, at_seed = 0, shared[6];
    for (int i = 0; i < group.count; ++i) {
      const int j = group.joint[i];
      sum += group.sign[i] * q[j], used |= 1 << j;
      at_seed +=
          group.sign[i] * std::clamp(task_.seed[j], task_.bounds.lower[j], task_.bounds.upper[j]);
    }
    freedoms += group.count - 1;
    // The sum's two turns on either side of the seed's.
    const double near = at_seed + task_.difference(first, sum, at_seed);
    double least = kUnbounded, best[6];
    for (const double turned : {near, near - std::copysign(kTurn, near - at_seed)}) {
      std::copy_n(q, n, shared);
      if (!group.share(task_, turned, shared) || task_.squared_distance(shared) >= least) continue;
      least = task_.squared_distance(shared), std::copy_n(shared, n, best);
    }
    if (least < kUnbounded && (reaches(best) || settle(best, 0.1))) std::copy_n(best, n, q);
  }
  return freedoms;
}

/// The continuum to second order: q + correction + t * tangent - t^2 / 2 * bend, nearest at t = 1.
struct Refiner::Glide {
  double correction[kMaxVariables], tangent[kMaxVariables], bend[kMaxVariables];
};

/// Newton's step on the distance, within the Jacobian's null space and with the curvature of that.
void Refiner::plan_glide(const Factors& factors, unsigned frozen, int rank, Glide& glide) const {
  const int n = task_.variables;
  rank = std::min(rank, factors.rank_above(kNull));
  factors.solve(model_.residual, rank, glide.correction);
  double basis[kMaxVariables][kMaxVariables], curvature[kMaxVariables][kMaxVariables];
  double pull[kMaxVariables], amount[kMaxVariables], least[kMaxVariables], six[6];
  for (int j = 0; j < n; ++j) {
    pull[j] = stiffness(task_, j) * (task_.seed[j] - at_[j] - glide.correction[j]);
  }
  const int count = null_basis(factors, frozen, rank, basis);
  for (int a = 0; a < count; ++a) {
    amount[a] = dot(pull, basis[a], n);
    for (int b = 0; b <= a; ++b) {
      double straight = 0;
      for (int j = 0; j < n; ++j) straight += stiffness(task_, j) * basis[a][j] * basis[b][j];
      acceleration(basis[a], basis[b], six);
      factors.solve(six, rank, glide.bend);
      curvature[a][b] = straight + dot(pull, glide.bend, n);
      least[a] = kLeastConvexity * straight;
    }
  }
  solve_convex(curvature, least, count, amount);
  std::fill_n(glide.tangent, n, 0.0);
  for (int a = 0; a < count; ++a) {
    for (int j = 0; j < n; ++j) glide.tangent[j] += amount[a] * basis[a][j];
  }
  acceleration(glide.tangent, glide.tangent, six);
  factors.solve(six, rank, glide.bend);
}

void Refiner::slide(double* q) {
  constexpr int kIterations = 60;
  const int n = task_.variables;
  error(q);
  // Beside the continuum its null directions are not quite null, so count them here.
  const int rank = factors().rank_above(kNull);
  double at[kMaxVariables], from[kMaxVariables], step[kMaxVariables];
  double least = kUnbounded, longest = kLongestStep, length = kUnbounded;
  std::copy_n(q, n, at);
  Glide glide, next;
  unsigned frozen = 0;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    error(at);
    frozen = plan_inside(at, 0, step, [&](const Factors& split, unsigned held) {
      plan_glide(split, held, rank, next);
      for (int j = 0; j < n; ++j) step[j] = next.correction[j] + next.tangent[j];
    });
    for (int j = 0; j < n; ++j) at[j] += next.correction[j];
    const double distance = task_.squared_distance(at), stray = norm(next.correction, n);
    if (iteration == 0 ||
        (stray < 0.5 * length + kLastStep && distance < least + length * kLastStep + stray)) {
      if (stray < 0.1 * length) longest = std::min(2 * longest, kLongestStep);
      least = distance, glide = next, std::copy_n(at, n, from);
    } else {
      longest = 0.3 * std::min(longest, length);
    }

    double t = std::min(1.0, longest / (longest_turn(glide.tangent) + baseline::kSmall));
    const double speed = norm(glide.tangent, n), bend = norm(glide.bend, n);
    if (t * bend > speed) t = speed / bend;
    int hit = -1;
    for (int j = 0; j < n; ++j) {
      const double rate = glide.tangent[j];
      const double room = (rate > 0 ? task_.bounds.upper : task_.bounds.lower)[j] - from[j];
      if (std::abs(rate) > kNull * speed && room / rate < t) t = room / rate, hit = j;
    }
    t = std::max(t, -0.5 * kLongestStep / (speed + baseline::kSmall));
    for (int j = 0; j < n; ++j) at[j] = from[j] + t * (glide.tangent[j] - 0.5 * t * glide.bend[j]);
    if (hit >= 0) at[hit] = (glide.tangent[hit] > 0 ? task_.bounds.upper : task_.bounds.lower)[hit];
    task_.clamp(at);
    length = std::abs(t) * speed;
    // A step onto a bound counts however short it is, since it changes what is frozen.
    if (longest < kLastStep || (hit < 0 && length < kLastStep && stray < kLastStep)) break;
  }
  const bool arrived = error(at) < 0.01 * kPoseTolerance || settle_inside(at, frozen);
  if (arrived && task_.squared_distance(at) < task_.squared_distance(q)) std::copy_n(at, n, q);
}

bool Refiner::on_continuum(const double* q) {
  constexpr double kProbe = 0.02;  // radians
  const int n = task_.variables;
  for (int attempt = 0; attempt < 2; ++attempt) {
    double probe[kMaxVariables];
    for (int j = 0; j < n; ++j) probe[j] = scatter(attempt, j);
    error(q);
    factors().keep_null_part(kLeastMotion, probe);
    const double scale = kProbe / (norm(probe, n) + kLeastMotion);
    for (int j = 0; j < n; ++j) probe[j] = q[j] + scale * probe[j];
    if (settle(probe) && task_.gap(probe, q) > 0.05 * kProbe) return true;
  }
  return false;
}

}  // namespace eaik_ros::core

#include "query/path/tracker.hpp"

#include <algorithm>
#include <cmath>

#include "model/scatter.hpp"

namespace eaik_ros::core::paths {
namespace {

/// Metres and radians. Newton's method stops at the first; up to the second an answer is exact,
/// with room for the rounding of whoever checks it.
constexpr double kConverged = 0.2 * kPoseTolerance, kExact = 0.95 * kPoseTolerance;
/// Of a tolerance, for the same reason.
constexpr double kUsableTolerance = 0.999;
/// Radians. The longest step over which the Jacobian is trusted.
constexpr double kLongestStep = 0.5;
/// At a double root the error falls to a quarter in each step, so this many reach kConverged.
constexpr int kMostSteps = 24;
/// So many steps in a row that leave more than this share of the error end the attempt.
constexpr int kMostIdleSteps = 3;
constexpr double kProgress = 0.85;
/// The most that an orientation's error outweighs a position's, which keeps the steps accurate.
constexpr double kMostAngularWeight = 1e3;

double dot(const double* a, const double* b, int size) {
  double sum = 0;
  for (int j = 0; j < size; ++j) sum += a[j] * b[j];
  return sum;
}

/// Solves `gram x = y` in place, from the lower triangle. No pivot is taken below `least`.
void solve_symmetric(double (&gram)[6][6], double least, double (&y)[6]) {
  double inverse[6];
  EAIK_UNROLL for (int k = 0; k < 6; ++k) {
    inverse[k] = 1 / std::max(gram[k][k], least);
    EAIK_UNROLL for (int r = k + 1; r < 6; ++r) {
      const double factor = gram[r][k] * inverse[k];
      EAIK_UNROLL for (int c = k + 1; c <= r; ++c) gram[r][c] -= factor * gram[c][k];
      y[r] -= factor * y[k];
    }
  }
  EAIK_UNROLL for (int k = 5; k >= 0; --k) {
    EAIK_UNROLL for (int r = k + 1; r < 6; ++r) y[k] -= gram[r][k] * y[r];
    y[k] *= inverse[k];
  }
}

/// Calls `plan(frozen)` with more and more variables frozen, until its `step` stays in the box.
template <class Plan>
void plan_inside(const JointBox& box, const double* q, const double* step, const Plan& plan) {
  for (unsigned frozen = 0;;) {
    plan(frozen);
    int blocked = -1;
    double hardest = kRounding;
    for (int j = 0; j < box.variables; ++j) {
      const bool outwards = step[j] > 0 ? q[j] >= box.upper[j] : q[j] <= box.lower[j];
      if (outwards && std::abs(step[j]) > hardest) hardest = std::abs(step[j]), blocked = j;
    }
    if (blocked < 0 || frozen >> blocked & 1) return;
    frozen |= 1u << blocked;
  }
}

}  // namespace

JointBox::JointBox(const double* least, const double* most, int variable_count)
    : variables(variable_count) {
  std::copy_n(least, variables, lower);
  std::copy_n(most, variables, upper);
}

bool JointBox::narrow(const double* centre, const double* room, double share) {
  bool open = true;
  for (int j = 0; j < variables; ++j) {
    lower[j] = std::max(lower[j], centre[j] - share * room[j]);
    upper[j] = std::min(upper[j], centre[j] + share * room[j]);
    open &= lower[j] <= upper[j];
  }
  return open;
}

void JointBox::clamp(double* q) const {
  for (int j = 0; j < variables; ++j) q[j] = std::min(std::max(q[j], lower[j]), upper[j]);
}

Tracker::Tracker(const Course& course)
    : course_(course), n_(course.variables), offset_(course.arm) {
  // The rank at postures that favour no geometry.
  for (int sample = 0; sample < 3; ++sample) {
    double q[kMaxVariables], row[kMaxJoints];
    for (int j = 0; j < n_; ++j) q[j] = scatter(sample, j) * (course.arm.slides[j] ? 0.3 : kPi);
    course.task.to_row(q, row);
    const Pose reached = course.solver.fk({row, std::size_t(course.arm.dof)});
    offset_.aim_at(reached);
    offset_.evaluate(q);
    rank_ = std::max(rank_, Factors(offset_.equalities(), n_).rank_above(kLeastMotion));
  }
  overconstrained_ = rank_ < offset_.fixed_rows();
}

bool Tracker::within(double position, double orientation) const {
  return offset_.position_error() <= std::max(position, kExact) &&
         offset_.orientation_error() <= std::max(orientation, kExact);
}

void Tracker::newton_step(const JointBox& box, const double* q, const double* row_weight,
                          double* step) const {
  double columns[kMaxVariables][6], wanted[6];
  for (int r = 0; r < 6; ++r) wanted[r] = row_weight[r] * offset_.excess(r);
  for (int j = 0; j < n_; ++j) {
    for (int r = 0; r < 6; ++r) columns[j][r] = row_weight[r] * offset_.rate(j, r);
  }
  // Damping in proportion to the squared error bounds the step, and keeps convergence quadratic.
  const double damping = 0.05 * dot(wanted, wanted, 6) + 1e-14;
  plan_inside(box, q, step, [&](unsigned frozen) {
    double gram[6][6] = {}, y[6];
    for (int r = 0; r < 6; ++r) gram[r][r] = damping, y[r] = wanted[r];
    for (int j = 0; j < n_; ++j) {
      if (frozen >> j & 1) continue;
      EAIK_UNROLL for (int r = 0; r < 6; ++r) {
        EAIK_UNROLL for (int c = 0; c <= r; ++c) gram[r][c] += columns[j][r] * columns[j][c];
      }
    }
    solve_symmetric(gram, damping, y);
    for (int j = 0; j < n_; ++j) step[j] = frozen >> j & 1 ? 0 : dot(columns[j], y, 6);
  });
}

bool Tracker::converge(const JointBox& box, double angular_weight, double* q) {
  double row_weight[6] = {}, step[kMaxVariables], least = kEndless;
  for (int iteration = 0, idle = 0;; ++iteration) {
    offset_.evaluate(q);
    if (std::max(offset_.position_error(), offset_.orientation_error()) <= kConverged) return true;
    const double error = offset_.position_error() / course_.arm.axes.size +
                         angular_weight * offset_.orientation_error();
    idle = error < kProgress * least ? 0 : idle + 1;
    least = std::min(least, error);
    if (idle == kMostIdleSteps || iteration == kMostSteps) return within(0, 0);

    // A side of a box or cone that was passed once stays in, or the steps would zigzag across it.
    for (int r = 0; r < 6; ++r) {
      if (offset_.fixed(r) || offset_.excess(r) != 0) row_weight[r] = r < 3 ? 1 : angular_weight;
    }
    newton_step(box, q, row_weight, step);
    double longest = kLongestStep;
    for (int j = 0; j < n_; ++j) {
      if (!course_.arm.slides[j]) longest = std::max(longest, std::abs(step[j]));
    }
    for (int j = 0; j < n_; ++j) q[j] += step[j] * (kLongestStep / longest);
    box.clamp(q);
  }
}

Tracker::Result Tracker::settle(std::size_t pose, const JointBox& box, bool loose, double* q) {
  offset_.aim_at(course_.pose(pose));
  box.clamp(q);
  if (converge(box, 1, q)) return Result::kExact;
  if (!course_.tolerant() || !(loose || overconstrained_)) return Result::kMissed;

  const Tolerance& tolerance = course_.arm.options.tolerance;
  const double position = kUsableTolerance * std::max(tolerance.position, kPoseTolerance);
  const double orientation = kUsableTolerance * std::max(tolerance.orientation, kPoseTolerance);
  // Weighed by their tolerances, one error may take up some of the other.
  if (!within(position, orientation)) {
    if (offset_.position_error() > position + orientation * course_.arm.axes.size)
      return Result::kMissed;
    converge(box, std::min(position / course_.arm.axes.size / orientation, kMostAngularWeight), q);
  }
  if (!within(position, orientation)) return Result::kMissed;
  return overconstrained_ ? Result::kExact : Result::kWithinTolerance;
}

bool Tracker::exact(std::size_t pose, const double* q) {
  offset_.aim_at(course_.pose(pose));
  offset_.evaluate(q);
  return overconstrained_ || within(kPoseTolerance, kPoseTolerance);
}

std::optional<std::size_t> Tracker::bridge(std::size_t from, std::size_t to, bool loose,
                                           Motion& motion) {
  double left[kMaxVariables], step[kMaxVariables];
  course_.smooth_room(from, to, left);
  const double* end = motion[to];
  for (std::size_t pose = from + 1; pose < to; ++pose) {
    const double* before = motion[pose - 1];
    const double share = course_.length(pose - 1, pose) / course_.length(pose - 1, to);
    double* q = motion[pose];
    for (int j = 0; j < n_; ++j) {
      left[j] -= step[j] = course_.smooth_step(pose, j);
      q[j] = before[j] + share * (end[j] - before[j]);
    }
    JointBox box(course_.arm);
    if (!box.narrow(before, step) || !box.narrow(end, left) ||
        settle(pose, box, loose, q) == Result::kMissed || !course_.has_configuration(q) ||
        !course_.obeys_max_step(pose, before, q)) {
      return pose;
    }
  }
  if (course_.obeys_max_step(to, motion[to - 1], end)) return {};
  return to;
}

void Tracker::keep_self_motion(const JointBox& box, const double* q, int count,
                               double (*directions)[kMaxVariables]) const {
  const Linearised model = offset_.equalities();
  const Factors unfrozen(model, n_);
  for (int index = 0; index < count; ++index) {
    double *direction = directions[index], wish[kMaxVariables];
    std::copy_n(direction, n_, wish);
    plan_inside(box, q, direction, [&](unsigned frozen) {
      for (int j = 0; j < n_; ++j) direction[j] = frozen >> j & 1 ? 0 : wish[j];
      if (frozen == 0) return unfrozen.keep_null_part(kLeastMotion, direction);
      Factors(model, n_, frozen).keep_null_part(kLeastMotion, direction);
    });
  }
}

}  // namespace eaik_ros::core::paths

#include "query/path/tracker.hpp"

#include <algorithm>
#include <cmath>

#include "model/scatter.hpp"

namespace eaik_ros::core {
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
/// Arm sizes and radians. A side of a box or cone that is further off cannot stop a small move.
constexpr double kNearFence = 0.5;
/// Radians round a cone, from where the axis leans: the sides of the polygon that stands for it.
constexpr double kConeSides[] = {0, 0.3, -0.3, 0.8, -0.8, 1.5, -1.5, 2.3, -2.3, kPi};

Eigen::Matrix3d rotation_of(const Rigid& frame) {
  return Eigen::Matrix<double, 3, 3, Eigen::RowMajor>::Map(frame.rotation[0]);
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

/// Calls `plan(frozen)` with more and more variables frozen, until its `step` stays in the window.
template <class Plan>
void plan_inside(const Window& window, const double* q, const double* step, const Plan& plan) {
  for (unsigned frozen = 0;;) {
    plan(frozen);
    int blocked = -1;
    double hardest = kRounding;
    for (int j = 0; j < window.variables; ++j) {
      const bool outwards = step[j] > 0 ? q[j] >= window.upper[j] : q[j] <= window.lower[j];
      if (outwards && std::abs(step[j]) > hardest) hardest = std::abs(step[j]), blocked = j;
    }
    if (blocked < 0 || frozen >> blocked & 1) return;
    frozen |= 1u << blocked;
  }
}

}  // namespace

Window::Window(const double* least, const double* most, int variable_count)
    : variables(variable_count) {
  std::copy_n(least, variables, lower);
  std::copy_n(most, variables, upper);
}

bool Window::narrow(const double* centre, const double* room, double share) {
  bool open = true;
  for (int j = 0; j < variables; ++j) {
    lower[j] = std::max(lower[j], centre[j] - share * room[j]);
    upper[j] = std::min(upper[j], centre[j] + share * room[j]);
    open &= lower[j] <= upper[j];
  }
  return open;
}

void Window::clamp(double* q) const {
  for (int j = 0; j < variables; ++j) q[j] = std::min(std::max(q[j], lower[j]), upper[j]);
}

Tracker::Tracker(const Course& course) : course_(course), n_(course.variables) {
  const Relaxation& relaxation = course.arm.options.relaxation;
  const Mount& mount = course.arm.linkage.mount;
  for (int r = 0; r < 3; ++r) allowance_[r] = relaxation.position_box[r] * mount.inverse_size;
  allowance_[3] = relaxation.max_tilt >= kPi ? kEndless : relaxation.max_tilt;
  allowance_[4] = relaxation.max_tilt > 0 ? kEndless : 0;
  allowance_[5] = relaxation.spin_axis || relaxation.max_tilt > 0 ? kEndless : 0;
  if (relaxation.spin_axis) {
    spin_axis_ =
        rotation_of(mount.tool_inverse).transpose() * relaxation.spin_axis->stableNormalized();
  }
  for (int r = 0; r < 6; ++r) fixed_rows_ |= unsigned(allowance_[r] == 0) << r;

  // The rank at postures that favour no geometry.
  for (int sample = 0; sample < 3; ++sample) {
    double q[kMaxVariables], row[kMaxJoints];
    for (int j = 0; j < n_; ++j) q[j] = scatter(sample, j) * (course.arm.slides[j] ? 0.3 : kPi);
    course.task.to_row(q, row);
    const Pose reached = course.solver.fk({row, std::size_t(course.arm.dof)});
    aim_at(reached);
    evaluate(q);
    aim_ = nullptr;
    rank_ = std::max(rank_, Factors(equalities(), n_).rank_above(kLeastMotion));
  }
  overconstrained_ = rank_ < __builtin_popcount(fixed_rows_);
}

void Tracker::aim_at(const Pose& pose) {
  if (aim_ == &pose) return;
  aim_ = &pose;
  const Mount& mount = course_.arm.linkage.mount;
  const Matrix3d base = rotation_of(mount.base_inverse);
  goal_position_ =
      (base * pose.translation() + Vector3d(mount.base_inverse.position)) * mount.inverse_size;
  goal_axes_ = base * pose.linear();
  goal_frame_ = goal_axes_ * rotation_of(mount.tool_inverse);
}

void Tracker::evaluate(const double* q) {
  const Linkage& linkage = course_.arm.linkage;
  Vector3d x(1, 0, 0), y(0, 1, 0), z(0, 0, 1), tip(0, 0, 0);
  Vector3d axis[kMaxVariables], point[kMaxVariables];
  for (int i = 0; i < linkage.step_count; ++i) {
    const Step& step = linkage.steps[i];
    const double value = step.gain * q[step.variable];
    const auto turn = baseline::cos_sin(step.offset + (step.slides ? 0 : value));
    axis[i] = step.gain * z, point[i] = tip;
    const Vector3d across = turn.cos * y - turn.sin * x;
    x = turn.cos * x + turn.sin * y;
    tip += step.shift[0] * x + step.shift[1] * across +
           (step.shift[2] + (step.slides ? value : 0)) * z;
    y = step.cos_twist * across + step.sin_twist * z;
    z = step.cos_twist * z - step.sin_twist * across;
  }
  Matrix3d frame, rotation_rows;
  frame.col(0) = x, frame.col(1) = y, frame.col(2) = z;
  evaluate_rotation(frame, rotation_rows);

  // Without a box any three directions will do, and the base's cost nothing.
  const bool boxed = (fixed_rows_ & 7) != 7;
  const auto along_goal = [&](const Vector3d& v) -> Vector3d {
    return boxed ? goal_axes_.transpose() * v : v;
  };
  Vector3d::Map(offset_) = along_goal(goal_position_ - tip);
  std::fill_n(jacobian_[0], 6 * n_, 0.0);
  for (int i = 0; i < linkage.step_count; ++i) {
    const Step& step = linkage.steps[i];
    double* column = jacobian_[step.variable];
    Vector3d::Map(column) += along_goal(step.slides ? axis[i] : axis[i].cross(tip - point[i]));
    if (!step.slides) Vector3d::Map(column + 3) += spin_axis_ ? rotation_rows * axis[i] : axis[i];
  }

  for (int r = 0; r < 6; ++r) {
    excess_[r] = offset_[r] - std::min(std::max(offset_[r], -allowance_[r]), allowance_[r]);
  }
  position_error_ = Vector3d::Map(excess_).norm() * course_.arm.axes.size;
  orientation_error_ = Vector3d::Map(excess_ + 3).norm();
}

void Tracker::evaluate_rotation(const Matrix3d& tip, Matrix3d& rows) {
  Vector3d normal;  // the axis of the turn to the goal, times its sine
  double cosine;
  Vector3d own = tip.col(2);
  if (spin_axis_) {
    own = tip * *spin_axis_;
    const Vector3d wanted = goal_frame_ * *spin_axis_;
    normal = own.cross(wanted), cosine = own.dot(wanted);
    normal -= own * own.dot(normal);  // a short cross product is far from perpendicular
  } else {
    normal = 0.5 * (tip.col(0).cross(goal_frame_.col(0)) + tip.col(1).cross(goal_frame_.col(1)) +
                    tip.col(2).cross(goal_frame_.col(2)));
    cosine = 0.5 * (tip.cwiseProduct(goal_frame_).sum() - 1);
  }
  const double sine = normal.norm();
  // Below this the series is right to within a rounding, and far quicker.
  constexpr double kSmallSine = 1e-3;
  const double angle =
      sine < kSmallSine && cosine > 0 ? sine * (1 + sine * sine / 6) : std::atan2(sine, cosine);
  const Vector3d towards = sine > kRounding ? Vector3d(normal / sine) : own.unitOrthogonal();
  if (spin_axis_) {
    rows.row(0) = towards, rows.row(1) = own.cross(towards), rows.row(2) = own;
    Vector3d::Map(offset_ + 3) = Vector3d(angle, 0, 0);
  } else {
    Vector3d::Map(offset_ + 3) = angle * towards;
  }
}

bool Tracker::within(double position, double orientation) const {
  return position_error_ <= std::max(position, kExact) &&
         orientation_error_ <= std::max(orientation, kExact);
}

void Tracker::newton_step(const Window& window, const double* q, const double* row_weight,
                          double* step) const {
  double columns[kMaxVariables][6], wanted[6];
  for (int r = 0; r < 6; ++r) wanted[r] = row_weight[r] * excess_[r];
  for (int j = 0; j < n_; ++j) {
    for (int r = 0; r < 6; ++r) columns[j][r] = row_weight[r] * jacobian_[j][r];
  }
  // Damping in proportion to the squared error bounds the step, and keeps convergence quadratic.
  const double damping = 0.05 * dot(wanted, wanted, 6) + 1e-14;
  plan_inside(window, q, step, [&](unsigned frozen) {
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

bool Tracker::converge(const Window& window, double angular_weight, double* q) {
  double row_weight[6] = {}, step[kMaxVariables], least = kEndless;
  for (int iteration = 0, idle = 0;; ++iteration) {
    evaluate(q);
    if (std::max(position_error_, orientation_error_) <= kConverged) return true;
    const double error =
        position_error_ / course_.arm.axes.size + angular_weight * orientation_error_;
    idle = error < 0.7 * least ? 0 : idle + 1;
    least = std::min(least, error);
    if (idle == 2 || iteration == kMostSteps) return within(0, 0);

    // A side of a box or cone that was passed once stays in, or the steps would zigzag across it.
    for (int r = 0; r < 6; ++r) {
      if (fixed_rows_ >> r & 1 || excess_[r] != 0) row_weight[r] = r < 3 ? 1 : angular_weight;
    }
    newton_step(window, q, row_weight, step);
    double longest = kLongestStep;
    for (int j = 0; j < n_; ++j) {
      if (!course_.arm.slides[j]) longest = std::max(longest, std::abs(step[j]));
    }
    for (int j = 0; j < n_; ++j) q[j] += step[j] * (kLongestStep / longest);
    window.clamp(q);
  }
}

Tracker::Result Tracker::settle(std::size_t pose, const Window& window, bool loose, double* q) {
  aim_at(course_.pose(pose));
  window.clamp(q);
  if (converge(window, 1, q)) return Result::kExact;
  if (!course_.tolerant() || !(loose || overconstrained_)) return Result::kMissed;

  const Tolerance& tolerance = course_.arm.options.tolerance;
  const double position = kUsableTolerance * std::max(tolerance.position, kPoseTolerance);
  const double orientation = kUsableTolerance * std::max(tolerance.orientation, kPoseTolerance);
  // Weighed by their tolerances, one error may take up some of the other.
  if (!within(position, orientation)) {
    if (position_error_ > position + orientation * course_.arm.axes.size) return Result::kMissed;
    converge(window, std::min(position / course_.arm.axes.size / orientation, 1e3), q);
  }
  if (!within(position, orientation)) return Result::kMissed;
  return overconstrained_ ? Result::kExact : Result::kWithinTolerance;
}

bool Tracker::exact(std::size_t pose, const double* q) {
  aim_at(course_.pose(pose));
  evaluate(q);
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
    Window window(course_.arm);
    if (!window.narrow(before, step) || !window.narrow(end, left) ||
        settle(pose, window, loose, q) == Result::kMissed || !course_.has_configuration(q) ||
        !course_.obeys_max_step(pose, before, q)) {
      return pose;
    }
  }
  if (course_.obeys_max_step(to, motion[to - 1], end)) return {};
  return to;
}

Linearised Tracker::equalities() const {
  Linearised model;
  std::fill_n(model.residual, 6, 0.0);
  for (int j = 0; j < n_; ++j) {
    for (int r = 0; r < 6; ++r) model.column[j][r] = fixed_rows_ >> r & 1 ? jacobian_[j][r] : 0;
  }
  return model;
}

void Tracker::keep_self_motion(const Window& window, const double* q, int count,
                               double (*directions)[kMaxVariables]) const {
  const Linearised model = equalities();
  const Factors unfrozen(model, n_);
  for (int index = 0; index < count; ++index) {
    double *direction = directions[index], wish[kMaxVariables];
    std::copy_n(direction, n_, wish);
    plan_inside(window, q, direction, [&](unsigned frozen) {
      for (int j = 0; j < n_; ++j) direction[j] = frozen >> j & 1 ? 0 : wish[j];
      if (frozen == 0) return unfrozen.keep_null_part(kLeastMotion, direction);
      Factors(model, n_, frozen).keep_null_part(kLeastMotion, direction);
    });
  }
}

int Tracker::append_self_motion(std::vector<double>& basis) const {
  const Factors factors(equalities(), n_);
  const int size = n_ - factors.rank_above(kLeastMotion);
  // Each vector starts from the joint that has most of itself left in the self-motion.
  double left[kMaxVariables];
  for (int j = 0; j < n_; ++j) {
    left[j] = 1;
    for (int k = 0; k < factors.rank; ++k) {
      if (factors.pivot(k) > kLeastMotion) left[j] -= std::pow(factors.direction[k][j], 2);
    }
  }
  const std::size_t first = basis.size();
  basis.resize(first + size * n_);
  for (int k = 0; k < size; ++k) {
    double* vector = &basis[first + k * n_];
    vector[std::max_element(left, left + n_) - left] = 1;
    factors.keep_null_part(kLeastMotion, vector);
    for (const double* other = &basis[first]; other < vector; other += n_) {
      const double along = dot(vector, other, n_);
      for (int j = 0; j < n_; ++j) vector[j] -= along * other[j];
    }
    const double scale = 1 / std::sqrt(dot(vector, vector, n_));
    for (int j = 0; j < n_; ++j) vector[j] *= scale, left[j] -= vector[j] * vector[j];
  }
  return size;
}

void Tracker::append_fences(std::vector<Fence>& fences) const {
  // A move lessens each offset by its row of the Jacobian.
  const auto add = [&](int row, double along, double across) {
    const double slack = allowance_[row] - along * offset_[row];
    if (slack > kNearFence) return;
    Fence& fence = fences.emplace_back();
    fence.slack = std::max(slack, 0.0);
    for (int j = 0; j < n_; ++j) {
      fence.normal[j] = across * jacobian_[j][4] - along * jacobian_[j][row];
    }
  };
  for (int r = 0; r < 3; ++r) {
    if (allowance_[r] > 0) add(r, 1, 0), add(r, -1, 0);
  }
  if (allowance_[3] == 0 || allowance_[3] == kEndless) return;
  for (const double side : kConeSides) add(3, std::cos(side), std::sin(side));
}

}  // namespace eaik_ros::core

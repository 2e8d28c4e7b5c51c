#include "query/path/offset.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eaik_ros::core::paths {
namespace {

constexpr double kAnything = std::numeric_limits<double>::infinity();
/// Arm sizes and radians. A side of a box or cone that is further off cannot stop a small move.
constexpr double kNearFence = 0.5;
/// Radians round a cone, from where the axis leans: the sides of the polygon that stands for it.
constexpr double kConeSides[] = {0, 0.3, -0.3, 0.8, -0.8, 1.5, -1.5, 2.3, -2.3, kPi};

Eigen::Matrix3d rotation_of(const Rigid& frame) {
  return Eigen::Matrix<double, 3, 3, Eigen::RowMajor>::Map(frame.rotation[0]);
}

}  // namespace

Offset::Offset(const Arm& arm) : arm_(arm), n_(arm.variables) {
  const Relaxation& relaxation = arm.options.relaxation;
  const Mount& mount = arm.linkage.mount;
  for (int r = 0; r < 3; ++r) allowance_[r] = relaxation.position_box[r] * mount.inverse_size;
  allowance_[3] = relaxation.max_tilt >= kPi ? kAnything : relaxation.max_tilt;
  allowance_[4] = relaxation.max_tilt > 0 ? kAnything : 0;
  allowance_[5] = relaxation.spin_axis || relaxation.max_tilt > 0 ? kAnything : 0;
  if (relaxation.spin_axis) {
    spin_axis_ =
        rotation_of(mount.tool_inverse).transpose() * relaxation.spin_axis->stableNormalized();
  }
  for (int r = 0; r < 6; ++r) fixed_rows_ |= unsigned(allowance_[r] == 0) << r;
}

void Offset::aim_at(const Pose& pose) {
  const Mount& mount = arm_.linkage.mount;
  const Matrix3d base = rotation_of(mount.base_inverse);
  goal_position_ =
      (base * pose.translation() + Vector3d(mount.base_inverse.position)) * mount.inverse_size;
  goal_axes_ = base * pose.linear();
  goal_frame_ = goal_axes_ * rotation_of(mount.tool_inverse);
}

void Offset::evaluate(const double* q) {
  const Linkage& linkage = arm_.linkage;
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
  position_error_ = Vector3d::Map(excess_).norm() * arm_.axes.size;
  orientation_error_ = Vector3d::Map(excess_ + 3).norm();
}

void Offset::evaluate_rotation(const Matrix3d& tip, Matrix3d& rows) {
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

Linearised Offset::equalities() const {
  Linearised model;
  std::fill_n(model.residual, 6, 0.0);
  for (int j = 0; j < n_; ++j) {
    for (int r = 0; r < 6; ++r) model.column[j][r] = fixed(r) ? jacobian_[j][r] : 0;
  }
  return model;
}

int Offset::append_self_motion(std::vector<double>& basis) const {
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
      const double along = std::inner_product(other, other + n_, vector, 0.0);
      for (int j = 0; j < n_; ++j) vector[j] -= along * other[j];
    }
    const double scale = 1 / std::sqrt(std::inner_product(vector, vector + n_, vector, 0.0));
    for (int j = 0; j < n_; ++j) vector[j] *= scale, left[j] -= vector[j] * vector[j];
  }
  return size;
}

void Offset::append_fences(std::vector<Fence>& fences) const {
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
  if (allowance_[3] == 0 || allowance_[3] == kAnything) return;
  for (const double side : kConeSides) add(3, std::cos(side), std::sin(side));
}

}  // namespace eaik_ros::core::paths

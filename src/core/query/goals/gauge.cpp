#include "query/goals/gauge.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/simd/trigonometry.hpp"

namespace eaik_ros::core {
namespace {

using Orientation = Region::Orientation;
using Rotation = Eigen::Map<const Eigen::Matrix<double, 3, 3, Eigen::RowMajor>>;

/// Keeps a length that may be zero fit to divide by.
constexpr double kShortest = 1e-100;

double angle_of_chord(double chord) { return 2 * std::asin(std::min(0.5 * chord, 1.0)); }

}  // namespace

Gauge::Gauge(const Task& task, const Region& region)
    : region_(region),
      linkage_(task.arm.linkage),
      size_(task.arm.axes.size),
      axes_(region.orientation == Orientation::kFixed  ? 3
            : region.orientation == Orientation::kFree ? 0
                                                       : 1),
      tool_(Rotation(linkage_.mount.tool_inverse.rotation[0]).transpose()),
      box_(region.box / size_) {
  const Rigid& base = linkage_.mount.base_inverse;
  const Eigen::Matrix3d to_goal = Rotation(task.pose.rotation[0]).transpose();
  const Eigen::Matrix3d from_first = Rotation(base.rotation[0]).transpose();
  first_.linear() = to_goal * from_first;
  first_.translation() =
      to_goal * (from_first * Vector3d(base.position) + Vector3d(task.pose.position)) / -size_;
  if (region.is_cone()) {
    radius_ = 2 * std::sin(0.5 * region.tilt);
    cone_weight_ = 1 / std::pow(std::cos(0.5 * region.tilt), 2);
  }
}

/// Calls `visit` with each step's axis and a point on it. Returns the frame past the last.
template <class Visit>
Pose Gauge::walk(const double* q, const Visit& visit) const {
  baseline::Angle<double> angle[kMaxVariables];
  for (int i = 0; i < linkage_.step_count; ++i) {
    const Step& step = linkage_.steps[i];
    angle[i] = baseline::cos_sin(step.offset + (step.slides ? 0 : step.gain * q[step.variable]));
  }
  Vector3d x = first_.linear().col(0), y = first_.linear().col(1), z = first_.linear().col(2);
  Vector3d origin = first_.translation();
  for (int i = 0; i < linkage_.step_count; ++i) {
    const Step& step = linkage_.steps[i];
    visit(step, Vector3d(step.gain * z), origin);
    const Vector3d across = angle[i].cos * y - angle[i].sin * x;
    const double rise = step.shift[2] + (step.slides ? step.gain * q[step.variable] : 0);
    x = angle[i].cos * x + angle[i].sin * y;
    origin += step.shift[0] * x + step.shift[1] * across + rise * z;
    y = step.cos_twist * across + step.sin_twist * z;
    z = step.cos_twist * z - step.sin_twist * across;
  }
  Pose last;
  last.linear().col(0) = x, last.linear().col(1) = y, last.linear().col(2) = z;
  last.translation() = origin;
  return last;
}

Pose Gauge::tip(const double* q) const {
  Pose tip = walk(q, [](const Step&, const Vector3d&, const Vector3d&) {});
  tip.linear() = (tip.linear() * tool_).eval();
  tip.translation() *= size_;
  return tip;
}

void Gauge::place(Stance& stance) const {
  const int n = linkage_.variables;
  for (int j = 0; j < n; ++j) stance.linear[j].setZero(), stance.angular[j].setZero();
  const Pose last = walk(stance.q, [&](const Step& step, const Vector3d& axis, const Vector3d& on) {
    stance.linear[step.variable] += step.slides ? axis : on.cross(axis);
    if (!step.slides) stance.angular[step.variable] += axis;
  });
  read(last, stance);
  for (int j = 0; j < n; ++j) stance.linear[j] += stance.angular[j].cross(stance.position);
}

Bearing Gauge::bearing(const double* q) const {
  Bearing bearing;
  read(walk(q, [](const Step&, const Vector3d&, const Vector3d&) {}), bearing);
  return bearing;
}

void Gauge::read(const Pose& last, Bearing& bearing) const {
  bearing.position = last.translation();
  for (int k = 0; k < axes_; ++k) {
    bearing.axis[k] = last.linear() * (axes_ == 1 ? Vector3d(tool_ * region_.axis) : tool_.col(k));
  }
}

double Gauge::chord(const Bearing& bearing) const {
  double sum = 0;
  for (int k = 0; k < axes_; ++k) sum += (bearing.axis[k] - wanted(k)).squaredNorm();
  return std::sqrt(axes_ == 3 ? 0.5 * sum : sum);
}

PoseError Gauge::error(const Bearing& bearing) const {
  return {size_ * (bearing.position.cwiseAbs() - box_).cwiseMax(0.0).norm(),
          std::max(angle_of_chord(chord(bearing)) - region_.tilt, 0.0)};
}

double Gauge::cost(const Bearing& bearing, const Weights& weights) const {
  const double outside = std::max(chord(bearing) - radius_, 0.0);
  return weights.position * (bearing.position.cwiseAbs() - box_).cwiseMax(0.0).squaredNorm() +
         weights.orientation * cone_weight_ * outside * outside;
}

void Gauge::levers(const Stance& stance, Vector3d (&lever)[3]) const {
  for (int k = 0; k < 3; ++k) lever[k] = axes_ == 0 ? Vector3d(0, 0, 0) : Vector3d::Unit(k);
  if (axes_ != 1) return;
  if (const Vector3d offset = stance.axis[0] - region_.axis;
      region_.is_cone() && offset.squaredNorm() > kShortest) {
    lever[0] = offset.normalized(), lever[1] = lever[0].unitOrthogonal();
    lever[2] = lever[0].cross(lever[1]);
  }
  for (Vector3d& along : lever) along = stance.axis[0].cross(along).eval();
}

double Gauge::cone_force(const Stance& stance, const Wrench& wrench) const {
  const double length = chord(stance);
  return wrench.torque.norm() / std::sqrt(std::max(1 - 0.25 * length * length, kShortest));
}

void Gauge::write_rows(const Stance& stance, const Weights& weights, const Wrench* expected,
                       Program& program) const {
  Vector3d lever[3], value = Vector3d::Zero();
  levers(stance, lever);
  if (axes_ == 1) value = stance.axis[0] - region_.axis;
  for (int k = 0; k < 3 && axes_ == 3; ++k) value += 0.5 * wanted(k).cross(stance.axis[k]);
  for (int k = 0; k < 3; ++k) {
    program.value[k] = stance.position[k], program.value[3 + k] = value[k];
    program.half_width[k] = box_[k], program.half_width[3 + k] = 0;
    program.weight[k] = weights.position, program.weight[3 + k] = weights.orientation;
  }
  if (region_.is_cone()) {
    // One row leads out of the ball, and two across it stand for the curvature of its surface.
    const double length = value.norm(), weight = weights.orientation * cone_weight_;
    const double force =
        expected ? cone_force(stance, *expected) : weight * std::max(length - radius_, 0.0);
    program.value[3] = length, program.half_width[3] = radius_, program.weight[3] = weight;
    program.value[4] = program.value[5] = 0;
    program.weight[4] = program.weight[5] = std::min(weight, force / std::max(length, radius_));
  }
  for (int j = 0; j < linkage_.variables; ++j) {
    for (int k = 0; k < 3; ++k) {
      program.slope[j][k] = stance.linear[j][k];
      program.slope[j][3 + k] = lever[k].dot(stance.angular[j]);
    }
  }
}

Wrench Gauge::wrench(const Stance& stance, const Program& program, const double* step) const {
  const auto force = [&](int r) {
    return program.weight[r] * program.excess(r, program.moved(r, step));
  };
  Vector3d lever[3];
  levers(stance, lever);
  Wrench wrench{{force(0), force(1), force(2)}, Vector3d::Zero()};
  for (int k = 0; k < (region_.is_cone() ? 1 : 3); ++k) wrench.torque += force(3 + k) * lever[k];
  return wrench;
}

void Gauge::add_curvature(const Stance& stance, const Weights& weights, const Wrench& expected,
                          Program& program) const {
  // The torque as forces on the ends of the tip's axes.
  Vector3d force[3], missing = expected.torque;
  const double share = axes_ == 3 ? 0.5 : 1;
  for (int k = 0; k < axes_; ++k) {
    force[k] = share * weights.orientation * (stance.axis[k] - wanted(k));
    missing -= stance.axis[k].cross(force[k]);
  }
  for (int k = 0; k < axes_; ++k) force[k] += share * missing.cross(stance.axis[k]);
  if (region_.is_cone()) {
    force[0] = cone_force(stance, expected) * (stance.axis[0] - region_.axis).normalized();
  }
  // An earlier joint turns the velocity that a later one gives to any point of the tip.
  for (int j = 0; j < linkage_.variables; ++j) {
    Vector3d moment = stance.linear[j].cross(expected.force);
    for (int k = 0; k < axes_; ++k) {
      moment += stance.angular[j].cross(stance.axis[k]).cross(force[k]);
    }
    for (int i = 0; i <= j; ++i) program.curvature[j][i] += stance.angular[i].dot(moment);
  }
}

}  // namespace eaik_ros::core

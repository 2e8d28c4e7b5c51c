#include "derive/steps.hpp"

#include <cmath>

#include "kernel/simd/trigonometry.hpp"
#include "model/input.hpp"

namespace eaik_ros::core {
namespace {

Pose frame_of(const Vector3d& origin, const Vector3d& x, const Vector3d& z) {
  Pose frame;
  frame.affine() << x, z.cross(x), z, origin;
  return frame;
}

/// The unit vector across both, or `otherwise` if they are parallel.
Vector3d common_normal(const Vector3d& z, const Vector3d& next_z, const Vector3d& otherwise) {
  Vector3d x = z.cross(next_z);
  if (x.squaredNorm() < kRounding * kRounding) x = otherwise;
  x -= z * z.dot(x);  // a short cross product is far from perpendicular
  return x.squaredNorm() == 1 ? x : x * (1 / x.norm());
}

/// About z, from `x` to `next_x`. Most descriptions line the two up.
double turn_between(const Vector3d& x, const Vector3d& next_x, const Vector3d& next_y) {
  const baseline::Angle<double> turn{x.dot(next_x), -x.dot(next_y)};
  if (turn.sin == 0) return std::copysign(turn.cos < 0 ? kPi : 0, turn.sin);
  return baseline::radians(turn);
}

}  // namespace

Mount arrange(const Axes& axes, const Vector3d& end, Step* steps) {
  const double inverse_size = 1 / axes.size;
  Pose first = axes.tip, last = axes.tip;
  if (axes.count() > 0) {
    Vector3d z = axes.list[0].direction, x = z.unitOrthogonal();
    double sign = 1;
    for (int i = 0; i < axes.count(); ++i) {
      const Axis& axis = axes.list[i];
      const bool is_last = i + 1 == axes.count();
      // An antiparallel axis is turned round, and its joint with it.
      const double next_sign = !is_last && z.dot(axes.list[i + 1].direction) < 0 ? -1 : 1;
      const Vector3d next_z = is_last ? z : next_sign * axes.list[i + 1].direction;
      const Vector3d next_x = is_last ? x : common_normal(z, next_z, x), y = z.cross(next_x);
      const Vector3d shift = ((is_last ? end : axes.list[i + 1].point) - axis.point) * inverse_size;
      steps[i] = {z.dot(next_z),
                  -y.dot(next_z),
                  {shift.dot(next_x), shift.dot(y), shift.dot(z)},
                  sign * axis.gain * (axis.slides ? inverse_size : 1),
                  i == 0 || is_last ? 0 : turn_between(x, next_x, y),
                  axis.variable,
                  axis.slides};
      if (i == 0) first = frame_of(axis.point, next_x, z);
      x = next_x, z = next_z, sign = next_sign;
    }
    last = frame_of(end, x, z);
  }
  if (axes.inverted)
    return {to_rigid(first.inverse() * axes.tip), to_rigid(last), inverse_size, true};
  return {to_rigid(first.inverse()), to_rigid(axes.tip.inverse() * last), inverse_size, false};
}

SixJoints six_joints_of(const Axes& six) {
  SixJoints joints;
  joints.mount = arrange(six, six.list.back().point, joints.steps);
  joints.model_error = joints.noise = joints.largest_error = joints.verified = 0;
  return joints;
}

}  // namespace eaik_ros::core

#include "model/axes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/scatter.hpp"
#include "model/tolerances.hpp"

namespace eaik_ros::core {
namespace {

Vector3d nearest_on(const Axis& axis, const Vector3d& point) {
  if (axis.slides) return point;  // only a slide's direction matters
  return axis.point + axis.direction * axis.direction.dot(point - axis.point);
}

Pose motion(const Axis& axis, double value) {
  Pose moved = Pose::Identity();
  if (axis.slides) {
    moved.translation() = axis.direction * (axis.gain * value);
  } else {
    moved.linear() = Eigen::AngleAxisd(axis.gain * value, axis.direction).toRotationMatrix();
    moved.translation() = axis.point - moved.linear() * axis.point;
  }
  return moved;
}

}  // namespace

double gather_points(Axes& axes) {
  auto& list = axes.list;
  for (int i = 1; i < axes.count(); ++i) list[i].point = nearest_on(list[i], list[i - 1].point);
  if (axes.count() > 1) list[0].point = nearest_on(list[0], list[1].point);
  double length = 0;
  for (int i = 1; i < axes.count(); ++i) length += (list[i].point - list[i - 1].point).norm();
  return length;
}

Axes inverse_of(Axes axes) {
  std::reverse(axes.list.begin(), axes.list.end());
  for (Axis& axis : axes.list) axis.gain = -axis.gain;
  axes.inverted = !axes.inverted;
  return axes;
}

Axes holding(const Axes& axes, const std::vector<int>& variables, const double* values) {
  Axes rest{{}, axes.tip, axes.size, false};
  rest.list.reserve(axes.list.size());
  Pose moved = Pose::Identity();
  for (Axis axis : axes.list) {
    const auto held = std::find(variables.begin(), variables.end(), axis.variable);
    if (held != variables.end()) {
      moved = moved * motion(axis, values[held - variables.begin()]);
    } else {
      axis.direction = moved.linear() * axis.direction;
      axis.point = moved * axis.point;
      rest.list.push_back(axis);
    }
  }
  rest.tip = moved * axes.tip;
  gather_points(rest);
  return rest;
}

Pose tip_at(const Axes& axes, const double* q) {
  Pose moved = Pose::Identity();
  for (const Axis& axis : axes.list) {
    if (axis.variable != kVirtual) moved = moved * motion(axis, q[axis.variable]);
  }
  return moved * axes.tip;
}

AxisPair relate(const Axis& first, const Axis& second, double size) {
  const Vector3d normal = first.direction.cross(second.direction);
  const double sine2 = normal.squaredNorm(), sine = std::sqrt(sine2);
  if (sine < kLeastMeetingSine || first.slides || second.slides) {
    return {sine, std::numeric_limits<double>::infinity(), 0, 0};
  }
  const Vector3d offset = (second.point - first.point) * (1 / (size * sine2));
  return {sine, std::abs(offset.dot(normal)) * sine, offset.cross(second.direction).dot(normal),
          offset.cross(first.direction).dot(normal)};
}

Vector3d any_direction(int index) {
  return Vector3d(scatter(index, 40), scatter(index, 41), scatter(index, 42)).normalized();
}

}  // namespace eaik_ros::core

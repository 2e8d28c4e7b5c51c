#include "derive/padding.hpp"

#include <algorithm>
#include <functional>

#include "derive/mobility.hpp"

namespace eaik_ros::core {
namespace {

/// Arm sizes a radian. A weaker padded arm loses too many digits; a stronger one owes nothing to a
/// flaw.
constexpr double kLeastPaddedMotion = 1e-4, kAmpleMotion = 1e-2;

Axis virtual_axis(const Vector3d& direction, const Vector3d& point) {
  return {direction, point, 1, kVirtual, false};
}

Vector3d any_point_near(const Axis& axis, double size, int index) {
  return axis.point + 0.5 * size * any_direction(10 + index);
}

/// Far from parallel to the axis before, which keeps the padded arm's wrist wide.
Vector3d any_direction_after(const Axis& axis, int index) {
  return (axis.direction.cross(any_direction(index)).normalized() + 0.23 * axis.direction)
      .normalized();
}

/// Pads to six. The last `meeting` joints of the padded chain pass through `centre`.
Axes appended(Axes axes, int meeting, const Vector3d& centre) {
  for (int i = axes.count(); i < 6; ++i) {
    const Axis& last = axes.list.back();
    const Vector3d point = i >= 6 - meeting ? centre : any_point_near(last, axes.size, i);
    axes.list.push_back(virtual_axis(any_direction_after(last, i), point));
  }
  return axes;
}

Axes with_parallel_after(Axes axes, int index) {
  const Axis& axis = axes.list[index];
  const Axis parallel = virtual_axis(axis.direction, any_point_near(axis, axes.size, axes.count()));
  axes.list.insert(axes.list.begin() + index + 1, parallel);
  return axes;
}

void add_paddings(const Axes& axes, std::vector<Axes>& paddings) {
  const Axis& last = axes.list.back();
  std::vector<Vector3d> centres{any_point_near(last, axes.size, 0),
                                last.point + 0.43 * axes.size * last.direction};
  if (axes.count() > 1) {
    const AxisPair pair = relate(axes.list[axes.count() - 2], last, axes.size);
    centres.push_back(last.point + pair.along_second * axes.size * last.direction);
  }
  for (const Vector3d& centre : centres) {
    paddings.push_back(appended(axes, 3, centre));
    if (axes.count() < 4) paddings.push_back(appended(axes, 2, centre));
  }

  if (axes.count() == 5) {
    for (int i = 0; i < 4; ++i) paddings.push_back(with_parallel_after(axes, i));
  } else if (axes.count() < 4) {
    Axes planar = axes;  // completes a SCARA
    while (planar.count() < 4) planar = with_parallel_after(planar, planar.count() - 1);
    paddings.push_back(appended(planar, 2, centres[0]));
  } else if (std::any_of(axes.list.begin(), axes.list.end(), std::mem_fn(&Axis::slides))) {
    // A SCARA whose last axis leans: it takes the place of the first tilt.
    paddings.push_back(appended(with_parallel_after(axes, 2), 2, centres[1]));
  }
}

}  // namespace

std::optional<ClosedForm> match_padded(const Axes& axes) {
  std::vector<Axes> paddings;
  add_paddings(axes, paddings);
  add_paddings(inverse_of(axes), paddings);
  std::optional<ClosedForm> best;
  for (const Axes& six : paddings) {
    const auto form = match_closed_form(six);
    // An arm that is near its class may owe its sixth motion to the deviation alone.
    if (!form || (best && !form->beats(*best))) continue;
    if (mobility(six, std::clamp(10 * form->deviation, kLeastPaddedMotion, kAmpleMotion)) == 6)
      best = form;
  }
  return best;
}

Axes padded_anyhow(const Axes& axes) { return appended(axes, 0, Vector3d::Zero()); }

}  // namespace eaik_ros::core

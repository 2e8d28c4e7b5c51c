#include "query/goals/region.hpp"

#include <algorithm>
#include <cmath>

#include "eaik_ros/solver.hpp"
#include "model/linkage.hpp"
#include "model/text.hpp"

namespace eaik_ros::core {
namespace {

/// Radians. Admits pi rounded up; a larger tilt is most likely in degrees.
constexpr double kLargestTilt = 3.2;

void check_relaxation(const Relaxation& relaxation) {
  const auto& [axis, tilt, box] = relaxation;
  if (axis && !(axis->allFinite() && std::isnormal(axis->stableNorm()))) {
    refuse("the spin axis is zero or not finite; give a direction in the tip's frame");
  }
  if (!(tilt >= 0 && tilt <= kLargestTilt)) {
    refuse("the tilt is " + number(tilt) + "; it must lie between zero and pi, in radians");
  }
  if (tilt > 0 && !axis) refuse("a tilt needs a spin axis, which is the axis that may lean");
  for (int k = 0; k < 3; ++k) {
    if (box[k] >= 0) continue;
    refuse("the position box holds " + number(box[k]) + "; each half-width must be zero or more");
  }
}

}  // namespace

Region::Region(const Relaxation& relaxation) : box(relaxation.position_box) {
  check_relaxation(relaxation);
  if (!relaxation.spin_axis) return;
  if (relaxation.max_tilt >= kPi - kPoseTolerance) {
    orientation = Orientation::kFree;
  } else {
    orientation = Orientation::kAboutAxis;
    axis = *relaxation.spin_axis / relaxation.spin_axis->stableNorm();
    tilt = relaxation.max_tilt;
  }
}

Region Region::position_alone() const {
  Region region;
  region.orientation = Orientation::kFree, region.box = box;
  return region;
}

PoseError Region::excess(const Pose& pose) const {
  const Eigen::Vector3d outside = (pose.translation().cwiseAbs() - box).cwiseMax(0.0);
  PoseError error{outside.stableNorm(), 0};
  if (orientation == Orientation::kFixed) {
    error.orientation = Eigen::AngleAxisd(Eigen::Matrix3d(pose.linear())).angle();
  } else if (orientation == Orientation::kAboutAxis) {
    const Eigen::Vector3d leaning = pose.linear() * axis;
    const double lean = std::atan2(leaning.cross(axis).norm(), leaning.dot(axis));
    error.orientation = std::max(lean - tilt, 0.0);
  }
  return error;
}

void check_tolerance(const Tolerance& tolerance) {
  const auto check = [](double value, const char* part, const char* unit) {
    if (value >= 0 && std::isfinite(value)) return;
    refuse(std::string("the ") + part + " tolerance is " + number(value) +
           "; it must be finite and zero or more, in " + unit);
  };
  check(tolerance.position, "position", "metres");
  check(tolerance.orientation, "orientation", "radians");
}

}  // namespace eaik_ros::core

// The poses that meet a goal, seen from the pose that states it.
#pragma once

#include "eaik_ros/options.hpp"

namespace eaik_ros::core {

struct Region {
  enum class Orientation { kFixed, kAboutAxis, kFree };

  Region() = default;
  /// Refuses a bad relaxation.
  explicit Region(const Relaxation& relaxation);

  Region position_alone() const;
  bool is_one_pose() const { return orientation == Orientation::kFixed && !has_room(); }
  bool is_cone() const { return tilt > 0; }
  /// Whether it has a cone or a box, so that inequalities state it.
  bool has_room() const { return is_cone() || box.maxCoeff() > 0; }
  /// By how much a pose lies outside. It is given in the goal's frame.
  PoseError excess(const Pose& pose) const;

  Orientation orientation = Orientation::kFixed;
  Eigen::Vector3d axis = Eigen::Vector3d::UnitZ();  ///< Of unit length.
  double tilt = 0;                                  ///< Zero unless it is kAboutAxis.
  Eigen::Vector3d box = Eigen::Vector3d::Zero();
};

void check_tolerance(const Tolerance& tolerance);

inline bool within(const PoseError& error, const Tolerance& tolerance) {
  return error.position <= tolerance.position && error.orientation <= tolerance.orientation;
}

}  // namespace eaik_ros::core

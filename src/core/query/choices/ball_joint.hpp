// An arm whose first or last three axes meet has six joints once its arm angle is fixed.
//
// Those three act as a ball joint, for which any other three that meet there can stand. Take a turn
// about the line from shoulder to wrist, one about the normal of the elbow's plane, and one about
// the line to the elbow. The first is the arm angle. The other two and the remaining four joints
// are a six-joint chain, which the usual methods solve; where both ends are ball joints, in closed
// form.
#pragma once

#include <vector>

#include "query/choices/elbow_plane.hpp"

namespace eaik_ros::core {

struct SevenSolution {
  Seven q;
  bool singular;
};

class BallJoint {
 public:
  /// At whichever end is nearer to one. None if neither is near.
  static std::optional<BallJoint> of(const SevenAxes& arm, const Arm& limits);

  /// Metres by which the three axes miss their centre; zero if that is mere rounding.
  double gap() const { return gap_; }
  /// Appends the solutions of the arm in which they meet, with the pose moved by `shift`.
  void solve(const ElbowPlane& goal, const Vector3d& shift, const Query& query,
             std::vector<SevenSolution>& found) const;

 private:
  struct End;
  BallJoint(const End& end, const SevenAxes& arm, const Arm& limits);

  /// The variable of the `index`-th joint from the ball's end.
  int variable(int index) const { return at_wrist_ ? kSeven - 1 - index : index; }

  bool at_wrist_;
  double gap_;
  Vector3d centre_, far_;     ///< The shoulder and the wrist, that of the ball first.
  Eigen::Matrix3d to_elbow_;  ///< Columns: towards the elbow at zero, and two across that.
  Pose tip_inverse_;
  Solver ball_, rest_;
};

}  // namespace eaik_ros::core

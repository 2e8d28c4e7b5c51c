// Solves a seven-joint arm at a given arm angle.
#pragma once

#include "query/choices/ball_joint.hpp"
#include "solve/task.hpp"

namespace eaik_ros::core {

class Swivel {
 public:
  /// Refuses an arm whose moving joints are not exactly the seven of its anatomy.
  static void check(const Arm& arm, const Anatomy::Swivel& swivel);

  Swivel(const Arm& arm, const Anatomy::Swivel& swivel);

  /// With `only_nearest` the rows after the first may be left out.
  void solve(const Pose& pose, const Query& query, bool only_nearest, Solutions& found) const;

 private:
  using Found = std::vector<SevenSolution>;

  Found by_ball_joint(const ElbowPlane& goal, const Task& task, const Query& query,
                      bool bounded) const;
  bool by_near_ball_joint(const ElbowPlane& goal, const Task& task, Found& found) const;
  void by_tracing(const ElbowPlane& goal, const Task& task, Found& found) const;

  const Arm& arm_;
  SevenAxes axes_;
  std::optional<BallJoint> ball_;
};

}  // namespace eaik_ros::core

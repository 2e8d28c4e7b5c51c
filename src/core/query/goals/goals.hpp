// From a goal as the caller states it to exact poses of an arm.
#pragma once

#include "derive/arm.hpp"

namespace eaik_ros::core {

class Goals {
 public:
  explicit Goals(const Arm& arm) : arm_(arm) {}

  /// Whether the query asks for one exact pose and no more, which the arm's own method answers.
  bool plain(const Query& query) const { return !query.position_only && !query.approximate; }
  /// Whether each goal in reach has a continuum of solutions.
  bool self_moving() const { return arm_.self_moving(); }

  void solve(const Pose& pose, const Query& query, Solutions& found) const;
  Status nearest(const Pose& pose, const Query& query, double* q) const;

 private:
  const Arm& arm_;
};

}  // namespace eaik_ros::core

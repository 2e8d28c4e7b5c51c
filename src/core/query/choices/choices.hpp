// Narrows the solutions of a goal to a configuration, and to an arm angle.
#pragma once

#include "query/choices/lazy.hpp"
#include "query/goals/goals.hpp"

namespace eaik_ros::core {

class Labels;
class Swivel;

class Choices {
 public:
  /// Refuses a configuration with a part that the arm lacks.
  Choices(const Arm& arm, const Goals& goals);
  ~Choices();

  /// Whether the options keep only some configurations.
  bool filters() const { return filters_; }
  /// Whether a joint vector is in one of those. At a singularity it is in both that meet there.
  bool keeps(const double* row) const { return !filters_ || matches(row); }

  Configuration configuration(JointValues q) const;
  double arm_angle(JointValues q) const;
  /// Lines for `Solver::explain`.
  std::string explain() const;
  /// A sentence for `Solver::reason`, given the one that it would have without a configuration.
  std::string reason(const Solutions& found, const std::string& otherwise) const;

  void solve(const Pose& pose, const Query& query, Solutions& found) const;
  Status nearest(const Pose& pose, const Query& query, double* q) const {
    return filters_ || query.arm_angle ? nearest_chosen(pose, query, q)
                                       : goals_.nearest(pose, query, q);
  }

 private:
  const Labels& labels() const;
  bool matches(const double* row) const;
  void solve_unfiltered(const Pose& pose, const Query& query, bool only_nearest,
                        Solutions& found) const;
  void drop_others(Solutions& found) const;
  void look_elsewhere(const Pose& pose, const Query& query, Solutions& found) const;
  void look_within_tolerance(const Pose& pose, const Query& query, Solutions& found) const;
  bool approach(const Pose& pose, const Query& query, const Tolerance& tolerance,
                double* row) const;
  Violation violation_of_kept(const Pose& pose, const Query& query) const;
  Status nearest_chosen(const Pose& pose, const Query& query, double* q) const;

  const Arm& arm_;
  const Goals& goals_;
  bool filters_;
  Lazy<Labels> labels_;
  Lazy<Swivel> swivel_;
};

}  // namespace eaik_ros::core

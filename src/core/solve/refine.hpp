// Newton's method on one joint vector, made for singularities and limits.
#pragma once

#include "kernel/newton/factors.hpp"
#include "solve/task.hpp"

namespace eaik_ros::core {

/// Below this pivot a direction may run along a continuum of solutions.
inline constexpr double kNull = 1e-9;

class Refiner {
 public:
  explicit Refiner(const Task& task) : task_(task), goal_(task.goal()) {}

  const Goal& goal() const { return goal_; }
  int evaluations() const { return evaluations_; }
  /// The larger of the position error in metres and the rotation error.
  double error(const double* q);
  bool reaches(const double* q);
  double weakest_pivot(const double* q);

  /// Moves `q` onto a solution, and tells whether it got there.
  bool settle(double* q) { return settle(q, false, 0); }
  /// The same without leaving the bounds, and without moving the `pinned` variables.
  bool settle_inside(double* q, unsigned pinned = 0) { return settle(q, true, pinned); }
  /// For where `settle` stalls on the edge of the workspace, because that edge rises ever so
  /// slightly along a valley of near solutions: follows it upwards.
  bool climb(double* q);
  /// Short steps inside the bounds, which do not stray along a weak direction as Newton's would.
  void approach(double* q);
  /// Moves a solution along its continuum, inside the bounds, to where it is nearest the seed.
  void slide(double* q);
  /// Whether other solutions run on from this one. A stretched arm is as weak, but has none.
  bool on_continuum(const double* q);

 private:
  struct Stride;

  bool settle(double* q, bool bounded, unsigned pinned);
  /// Calls `plan` with more and more variables frozen, until its step leaves no bound.
  template <class Plan>
  unsigned plan_inside(const double* q, unsigned frozen, double* step, const Plan& plan) const;
  double weakest_slope(const double* q, double* slope);
  double longest_turn(const double* step) const;

  const Task& task_;
  Goal goal_;
  Linearised model_;
  int evaluations_ = 0;
};

}  // namespace eaik_ros::core

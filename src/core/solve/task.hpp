// One query in the terms of the derived arm: variables, not columns.
#pragma once

#include "derive/grid.hpp"

namespace eaik_ros::core {

/// The turn of `value` nearest the seed among those within `margin` of the limits; if there is
/// none, the one that passes them least.
double nearest_turn(double value, double seed, double lower, double upper, double margin);

class Task {
 public:
  /// Refuses a bad query. The pose is left for the caller to set.
  Task(const Arm& solved, const Query& query);
  Task(const Task&) = delete;  // `bounds` points into it
  Task& operator=(const Task&) = delete;

  Goal goal() const { return {kernel.past_mount(arm.linkage.mount, pose), position_only}; }
  /// Metres by which no posture could reach the pose; zero if one might.
  double beyond_reach() const;
  Span span(int variable) const;
  /// A posture anywhere in the bounds, the same for each `index`.
  void scatter_inside(int index, double* q) const;
  /// Whether every solution lies on a continuum.
  bool has_spare_joints() const { return arm.self_moving() || (position_only && variables > 3); }

  void reseed(const double* q);
  /// Narrows the bounds to the seed plus or minus `change`, for each variable.
  void narrow(const double* change);
  bool inside(const double* q) const;
  void clamp(double* q) const;
  /// Moves each periodic variable to its turn nearest the seed within `margin` of the bounds.
  /// Returns the variable that is furthest outside, if any.
  Violation place(double* q, double margin) const;
  double distance(const double* q) const;
  double squared_distance(const double* q) const;
  /// The largest difference in any variable, whole turns aside.
  double gap(const double* a, const double* b) const;
  double difference(int variable, double a, double b) const;
  void to_row(const double* q, double* row) const;
  void append_row(const double* q, std::vector<double>& rows) const;
  void from_row(const double* row, double* q) const;

  const Arm& arm;
  const Kernels& kernel;
  const int variables;
  const bool seeded, position_only;
  Rigid pose;
  double seed[kMaxVariables];
  JointBounds bounds;
  /// Set if the seed is so far from a joint's limits that `max_change` leaves it no value.
  Violation out_of_range;

 private:
  void apply_max_change(const Query& query);
  void centre_turns();

  double lower_[kMaxVariables], upper_[kMaxVariables], centre_[kMaxVariables],
      radius_[kMaxVariables];
};

/// The pose turned and shifted by `size`, in directions that line up with nothing.
Rigid displaced(const Task& task, double size);

inline void read_lane(const Postures& postures, int lane, int variables, double* q) {
  for (int j = 0; j < variables; ++j) q[j] = postures.q[j][lane];
}
inline void write_lane(const double* q, int variables, int lane, Postures& postures) {
  for (int j = 0; j < variables; ++j) postures.q[j][lane] = q[j];
}

template <class Visit>
void for_each_lane(unsigned mask, const Visit& visit) {
  for (; mask != 0; mask &= mask - 1) visit(__builtin_ctz(mask));
}

}  // namespace eaik_ros::core

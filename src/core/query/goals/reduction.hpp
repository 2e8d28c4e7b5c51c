// A free turn is one more joint. A goal that leaves turns free is therefore an exact pose of a
// longer arm, whose virtual joints at the tip count in no distance.
#pragma once

#include <memory>

#include "query/goals/region.hpp"
#include "solve/task.hpp"

namespace eaik_ros::core {

class Reduction {
 public:
  Reduction(const Arm& real, const Region& region);

  const Arm& real() const { return real_; }
  const Region& region() const { return region_; }
  /// Its joint vectors are the real arm's and then the virtual joints. Null if there is no free
  /// turn, or if the joints are too many for it to be of use.
  const Arm* extended() const { return extended_.get(); }
  /// Whether the extended arm's method is fit to solve the goal without its cone and box.
  bool solves_centre() const { return solves_centre_; }
  /// Whether that is all of the goal. Otherwise descents find the solutions.
  bool is_direct() const { return solves_centre_ && !region_.has_room(); }
  /// Whether the variable only makes a turn that is free. The extended arm locks it, and answers
  /// leave it at the seed.
  bool idle(int variable) const { return idle_ >> variable & 1; }
  unsigned idle_set() const { return idle_; }
  bool any_idle() const { return idle_ != 0; }
  /// Whether an idle joint is off the free axis by a description's rounding, so that the extended
  /// arm's answers need Newton's method.
  bool rounded() const { return off_axis_ > 0; }
  /// The most that this can move the tip, in arm sizes and radians.
  double off_axis() const { return off_axis_; }
  /// Puts the idle joints of `q` as near to the seed as they may be.
  void rest_idle_joints(const Task& task, double* q) const;

  Method method() const;
  bool self_moving() const;

 private:
  void find_idle_joints();
  /// The first virtual axis passes through `point`. Both are in the tip's frame.
  void extend(const Vector3d& first_axis, const Vector3d& point = Vector3d::Zero());
  void add_spin();
  void add_wrist();

  const Arm& real_;
  Region region_;
  std::unique_ptr<const Arm> extended_;
  unsigned idle_ = 0;
  double off_axis_ = 0;
  bool solves_centre_ = false;
};

/// A task of the real arm as one of the extended arm.
class ExtendedTask {
 public:
  /// `spin` is the turn about the free axis from the seed's tip to the goal.
  ExtendedTask(const Reduction& reduction, const Task& real, double spin);

  const Task& task() const { return task_; }
  /// From a joint vector of the extended arm to the real arm's variables.
  void to_real(const double* row, double* q) const;

 private:
  const Reduction& reduction_;
  const Task& real_;
  double seed_[kMaxJoints], lower_[kMaxVariables], upper_[kMaxVariables];
  Task task_;
};

}  // namespace eaik_ros::core

#include "query/goals/near_starts.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "kernel/newton/factors.hpp"
#include "query/goals/task_copy.hpp"
#include "solve/methods.hpp"

namespace eaik_ros::core {
namespace {

/// Radians. Starts this close together lead to one posture.
constexpr double kSameStart = 1e-2;
/// Where there is no root, Newton's method circles the least error at up to this many times it.
constexpr double kCircling = 50;
constexpr int kNewtonSteps = 16;
/// Arm sizes a radian. Along a weaker direction, near postures run on further than it is straight.
constexpr double kValley = 2e-2;

/// Screens the postures of a task that is one exact pose: the real one or the extended one.
class Screen {
 public:
  Screen(const Task& task, const ExtendedTask* extended, const Descent& descent, double near,
         NearStarts& starts)
      : task_(task), extended_(extended), descent_(descent), near_(near), starts_(starts) {}

  /// The closed form flags each branch that an error of its model could make.
  void add_closed_form() {
    const ClosedForm& form = *task_.arm.closed_form;
    SixJoints joints = form.joints;
    joints.model_error += near_, joints.largest_error = HUGE_VAL, joints.verified = 0;
    Postures block;
    form.decomposition->solve(joints, task_.pose, block);
    const unsigned flagged = block.exists | block.near_singular;
    if (flagged == 0) return;
    unsigned near_limit;
    task_.kernel.place(task_.bounds, block, near_limit);
    for_each_lane(flagged, [&](int lane) {
      const double bound = block.error_bound[lane];  // one stands for any error
      if (bound < 1 && block.excess[lane] > bound) return;
      // Such a branch says little of where its postures are.
      starts_.partial |= (block.near_singular >> lane & 1) && (bound >= 1 || !form.exact());
      double q[kMaxVariables];
      read_lane(block, lane, task_.variables, q);
      add(q);
    });
  }

  void add_scattered(int blocks) {
    const Goal goal = task_.goal();
    for (int index = 0; index < blocks; ++index) {
      Postures block;
      double q[kMaxVariables];
      for (int lane = 0; lane < kLanes; ++lane) {
        task_.scatter_inside(index * kLanes + lane, q);
        write_lane(q, task_.variables, lane, block);
      }
      block.exists = kAllLanes;
      task_.kernel.polish(task_.arm.linkage, goal, kNewtonSteps, block);
      for (int lane = 0; lane < kLanes; ++lane) {
        read_lane(block, lane, task_.variables, q);
        if (std::sqrt(block.squared_error[lane]) < kCircling * near_) add(q);
      }
    }
  }

  void add_solutions_without_limits() {
    const TaskCopy unlimited(task_, false);
    double rows[kMostRows * kMaxJoints], q[kMaxVariables];
    const int count = solve_branches(unlimited, {rows, nullptr, most_branches(unlimited)}).count;
    for (int row = 0; row < count; ++row) {
      task_.from_row(rows + row * task_.arm.dof, q);
      add(q);
    }
  }

 private:
  void add(double* q) {
    if (const Violation violation = task_.place(q, near_); violation.joint >= 0) {
      Linearised model;
      baseline::linearise(task_.arm.linkage, task_.goal(), q, model);
      const double flaw = std::sqrt(model.squared_error());
      const double weakest = Factors(model, task_.variables).weakest();
      starts_.partial |= weakest < kValley;
      // The error grows at least this fast as the joint comes back inside.
      if (std::abs(violation.value - violation.limit) * weakest > 3 * (near_ + flaw)) return;
      task_.clamp(q);
    }
    double row[kMaxJoints], real[kMaxVariables];
    if (extended_ != nullptr) task_.to_row(q, row), extended_->to_real(row, real), q = real;
    starts_.list.add(q, descent_.remoteness(q));
  }

  const Task& task_;
  const ExtendedTask* extended_;
  const Descent& descent_;
  const double near_;
  NearStarts& starts_;
};

}  // namespace

NearStarts::NearStarts(const Reduction& reduction, const Descent& descent, double near, int blocks,
                       Status status)
    : list(descent.task(), kSameStart) {
  const Region& region = reduction.region();
  partial = !region.is_one_pose() && !reduction.is_direct();
  if (partial || descent.task().variables == 0) return;
  std::optional<ExtendedTask> extended;
  if (!region.is_one_pose()) extended.emplace(reduction, descent.task(), 0);
  const Task& task = extended ? extended->task() : descent.task();
  Screen screen(task, extended ? &*extended : nullptr, descent, near, *this);
  if (task.arm.closed_form) {
    screen.add_closed_form();
    return;
  }
  if (status == Status::kOutsideLimits) {
    is_complete(task) ? screen.add_solutions_without_limits() : void(partial = true);
  }
  screen.add_scattered(blocks);
}

}  // namespace eaik_ros::core

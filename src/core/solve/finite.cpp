#include "solve/finite.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "solve/singular.hpp"

namespace eaik_ros::core {
namespace {

/// Radians. Bounds the error of a regular solution that Newton's method has verified.
constexpr double kPolishedError = 1e-6;
/// Radians. An elimination's root whose virtual joints are further from zero is not the arm's.
constexpr double kMostVirtualAngle = 1e-3;
/// Radians. A seed that reaches the pose lies this near to its own row, however weak the arm.
constexpr double kOwnRow = 1e-3;

/// No two of the verified candidates are one solution.
bool distinct(const Task& task, const Candidates& found) {
  for (int b = 0; b < found.blocks; ++b) {
    for (int other = 0; other <= b; ++other) {
      if (task.kernel.overlap(task.bounds, found.block[b], found.block[other])) return false;
    }
  }
  return true;
}

/// Branches are flagged for an error as large as the tolerance. An arm that is far more exact than
/// that still has them right, unless one is all but singular or just fails to exist.
bool false_alarm(const ClosedForm& form, const Postures& block) {
  constexpr double kWellWithin = 1e-4, kWellPast = 100;
  bool harmless = form.exact() && !form.decomposition->quartic && form.virtual_joints == 0;
  for_each_lane(block.near_singular, [&](int lane) {
    harmless &= block.exists >> lane & 1
                    ? block.error_bound[lane] < kWellWithin * form.joints.largest_error
                    : block.shortfall[lane] > kWellPast * block.error_bound[lane];
  });
  return harmless;
}

/// Whether the block holds every solution, each clear of any singularity. A lane that exists but
/// has not reached the pose is on the edge of the tolerance.
bool by_closed_form(const Task& task, Candidates& found) {
  const ClosedForm& form = *task.arm.closed_form;
  Postures& block = found.block[0];
  found.blocks = 1;
  form.decomposition->solve(form.joints, task.pose, block);
  if (!task.arm.joint_sums.empty()) {
    uncouple(task.arm.joint_sums, task.variables, block);
    for_each_lane(block.exists, [&](int lane) {
      if (block.virtual_angle[lane] > kLeastVirtualAngle + 10 * block.error_bound[lane])
        block.exists &= ~(1u << lane);
    });
  }
  if (block.near_singular != 0 && !false_alarm(form, block)) return false;
  if (block.reached == block.exists) return true;

  task.kernel.polish(task.arm.linkage, task.goal(), 5, block);
  if (form.virtual_joints == 0 && block.reached != block.exists) return false;
  // A short arm has branches that come as near to the pose as the arm is to its class.
  for_each_lane(block.exists & ~block.reached, [&](int lane) {
    const double allowed = 20 * task.arm.linkage.verified / std::min(1.0, task.arm.axes.size);
    if (block.squared_error[lane] > allowed * allowed) block.exists &= ~(1u << lane);
  });
  if (!form.exact()) std::fill_n(block.error_bound, kLanes, kPolishedError);
  return distinct(task, found);
}

/// The same by one cut of the elimination.
bool by_cut(const Task& task, const Cut& cut, bool persist, Candidates& found) {
  if (cut.bend != 0 || !solve_cut(cut, task.pose, found, persist)) return false;
  // Near a special geometry the elimination almost degenerates, and rounding can hide such roots.
  if (found.clustered && task.arm.closed_form) return false;
  const Goal goal = task.goal();
  for (int b = 0; b < found.blocks; ++b) {
    Postures& block = found.block[b];
    for_each_lane(task.variables < 6 ? block.exists : 0, [&](int lane) {
      if (block.virtual_angle[lane] > kMostVirtualAngle) block.exists &= ~(1u << lane);
    });
    task.kernel.polish(task.arm.linkage, goal, 3, block);
    if (block.reached != block.exists) return false;
    std::fill_n(block.error_bound, kLanes, kPolishedError);
  }
  return distinct(task, found);
}

/// Whether the last axis is parallel to the first, as in a grasp from above.
bool ends_parallel(const Task& task, const Cut& cut) {
  const Rigid target = task.kernel.past_mount(cut.joints.mount, task.pose);
  return std::abs(target.rotation[0][2]) + std::abs(target.rotation[1][2]) < kLeastMotion;
}

/// By the best cut that suits the pose. Where that degenerates, the pose is special for all of
/// them.
bool by_elimination(const Task& task, bool persist, Candidates& found) {
  const auto& cuts = task.arm.cuts;
  auto cut = cuts.begin();
  if (cut == cuts.end()) return false;
  if (ends_parallel(task, *cut)) {
    // A loop that starts with those two axes has no determinant. In the others an arm with a plane
    // of symmetry has its roots in equal pairs, which a calibrated one has not.
    cut = std::find_if(cut, cuts.end(), [](const Cut& other) { return other.first != 5; });
    if (cut == cuts.end() || !task.arm.closed_form) return false;
  }
  // Roots that cluster in one joint may lie well apart in the joint of the next cut.
  for (found.clustered = false; !by_cut(task, *cut, persist, found);) {
    if (!persist || !task.arm.closed_form || !found.clustered || ++cut == cuts.end()) return false;
  }
  return true;
}

/// For regular solutions of which one touches a limit or the tolerance.
__attribute__((noinline)) Outcome select_singly(const Task& task, Candidates& found,
                                                const Rows& rows) {
  SolutionSet solutions(task);
  for (int b = 0; b < found.blocks; ++b) {
    const Postures& block = found.block[b];
    for_each_lane(block.exists, [&](int lane) {
      double q[kMaxVariables];
      read_lane(block, lane, task.variables, q);
      if (!(block.reached >> lane & 1)) return void(solutions.add(q));
      solutions.add_regular(q, 20 * block.error_bound[lane]);
    });
  }
  return solutions.write(rows);
}

__attribute__((noinline)) Violation least_violation(const Task& task, const Candidates& found) {
  Violation least;
  for (int b = 0; b < found.blocks; ++b) {
    for_each_lane(found.block[b].exists, [&](int lane) {
      double q[kMaxVariables];
      read_lane(found.block[b], lane, task.variables, q);
      keep_least(task.place(q, 0), least);
    });
  }
  return least;
}

/// A seed that reaches the pose comes back unchanged, in place of its twin in the first row.
__attribute__((noinline)) void keep_seed(const Task& task, double* row) {
  double q[kMaxVariables];
  task.from_row(row, q);
  if (task.distance(q) < kOwnRow && task.inside(task.seed) && Refiner(task).reaches(task.seed)) {
    task.to_row(task.seed, row);
  }
}

Outcome with_seed(const Task& task, const Outcome& outcome, const Rows& rows) {
  if (outcome.count > 0 && task.seeded &&
      std::abs(rows.values[task.arm.column[0]] - task.seed[0]) < kOwnRow) {
    keep_seed(task, rows.values);
  }
  return outcome;
}

}  // namespace

Outcome solve_finite(const Task& task, const Rows& rows, bool only_nearest) {
  Candidates found;
  if (!(task.arm.closed_form && by_closed_form(task, found))) {
    if (task.beyond_reach() > 0) return {};
    if (follows_class(task.arm) || !by_elimination(task, !only_nearest, found))
      return solve_singular(task, only_nearest, rows);
  }
  if (found.blocks == 0) return {};
  unsigned inside_of[2];

  for (int b = 0; b < found.blocks; ++b) {
    Postures& block = found.block[b];
    unsigned near_limit;
    const unsigned inside = task.kernel.place(task.bounds, block, near_limit);
    if ((block.exists & (near_limit | (inside & ~block.reached))) != 0) {
      return with_seed(task, select_singly(task, found, rows), rows);
    }
    inside_of[b] = inside;
  }
  for (int b = 0; b < found.blocks; ++b) found.block[b].reached &= inside_of[b];
  const int count =
      task.kernel.write_rows(found.block, found.blocks, task.arm.layout, rows.most, rows.values);
  if (count == 0) return {0, least_violation(task, found)};
  if (rows.singular != nullptr) std::memset(rows.singular, 0, count);
  return with_seed(task, {count, {}}, rows);
}

}  // namespace eaik_ros::core

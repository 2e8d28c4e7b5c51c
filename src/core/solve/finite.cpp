#include "solve/finite.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "solve/numerical.hpp"

namespace eaik_ros::core {
namespace {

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
  bool harmless = form.exact() && !form.decomposition->quartic && form.virtual_joints == 0;
  for_each_lane(block.near_singular, [&](int lane) {
    harmless &= block.exists >> lane & 1
                    ? block.error_bound[lane] < 1e-4 * form.joints.largest_error
                    : block.shortfall[lane] > 100 * block.error_bound[lane];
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
  if (block.near_singular != 0 && !false_alarm(form, block)) return false;
  if (block.reached == block.exists) return true;

  task.kernel.polish(task.arm.linkage, task.goal(), 5, block);
  if (form.virtual_joints == 0 && block.reached != block.exists) return false;
  // A short arm has branches that come as near to the pose as the arm is to its class.
  for_each_lane(block.exists & ~block.reached, [&](int lane) {
    const double allowed = 20 * task.arm.linkage.verified / std::min(1.0, task.arm.axes.size);
    if (block.squared_error[lane] > allowed * allowed) block.exists &= ~(1u << lane);
  });
  if (!form.exact()) std::fill_n(block.error_bound, kLanes, 1e-6);
  return distinct(task, found);
}

/// The same by one cut of the elimination.
bool by_cut(const Task& task, const Cut& cut, Candidates& found) {
  if (cut.bend != 0 || !solve_cut(cut, task.pose, found)) return false;
  // Near a special geometry the elimination almost degenerates, and rounding can hide such roots.
  if (found.clustered && task.arm.closed_form) return false;
  const Goal goal = task.goal();
  for (int b = 0; b < found.blocks; ++b) {
    Postures& block = found.block[b];
    for_each_lane(task.variables < 6 ? block.exists : 0, [&](int lane) {
      if (block.virtual_angle[lane] > 1e-3) block.exists &= ~(1u << lane);
    });
    task.kernel.polish(task.arm.linkage, goal, 3, block);
    if (block.reached != block.exists) return false;
    std::fill_n(block.error_bound, kLanes, 1e-6);
  }
  return distinct(task, found);
}

bool by_any_cut(const Task& task, Candidates& found) {
  const auto& cuts = task.arm.cuts;
  return std::any_of(cuts.begin(), cuts.end(),
                     [&](const Cut& cut) { return by_cut(task, cut, found); });
}

void add_closed_forms(const Task& task, SolutionSet& solutions) {
  const ClosedForm& form = *task.arm.closed_form;
  Postures block;
  form.decomposition->solve(form.joints, task.pose, block);
  // A branch keeps its lane when the pose is nudged, so the sure ones need no second look.
  const unsigned unsure = form.exact() ? block.near_singular : kAllLanes;
  block.exists |= unsure;
  solutions.add(block, 12);
  for (int index = 0; index < (solutions.count() > 0 || !form.exact() ? 6 : 48) && unsure != 0;
       ++index) {
    form.decomposition->solve(form.joints, nudged(task, index, 1e-4), block);
    block.exists = unsure;
    solutions.add(block, 12);
  }
}

void add_eliminations(const Task& task, SolutionSet& solutions) {
  static constexpr double kNudges[] = {0, 0, 1e-3, 1e-3, 3e-2, 3e-2};
  const auto& cuts = task.arm.cuts;
  for (std::size_t c = 0; c < std::min<std::size_t>(cuts.size(), 2); ++c) {
    for (int index = 1; index < 6; ++index) {
      Candidates found;
      solve_cut(cuts[c], nudged(task, index + 6 * int(c), kNudges[index]), found);
      for (int b = 0; b < found.blocks; ++b) solutions.add(found.block[b], 16);
    }
  }
}

__attribute__((noinline)) Outcome solve_carefully(const Task& task, const Rows& rows) {
  if (task.beyond_reach() > 0) return {};
  const Arm& arm = task.arm;
  SolutionSet solutions(task);
  if (arm.closed_form) add_closed_forms(task, solutions);
  add_eliminations(task, solutions);
  if (!arm.cuts.empty()) {
    add_scattered(task, task.variables <= 4 ? 6 : arm.cuts[0].bend == 0 ? 12 : 32, solutions);
  } else if (arm.closed_form &&
             (arm.closed_form->decomposition->quartic || arm.closed_form->virtual_joints > 0)) {
    add_scattered(task, 4, solutions);
  }
  solutions.add_seed();
  search_inside(task, solutions);
  return solutions.write(rows);
}

/// For regular solutions of which one touches a limit or the tolerance.
__attribute__((noinline)) Outcome select_carefully(const Task& task, Candidates& found,
                                                   const Rows& rows) {
  SolutionSet solutions(task);
  for (int b = 0; b < found.blocks; ++b) solutions.add(found.block[b], 0);
  if (task.seeded && task.inside(task.seed) && solutions.refiner().reaches(task.seed)) {
    solutions.add_seed();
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
  if (task.distance(q) < 1e-3 && task.inside(task.seed) && Refiner(task).reaches(task.seed)) {
    task.to_row(task.seed, row);
  }
}

}  // namespace

Outcome solve_finite(const Task& task, const Rows& rows) {
  Candidates found;
  if (!(task.arm.closed_form && by_closed_form(task, found))) {
    if (task.beyond_reach() > 0) return {};
    if (!by_any_cut(task, found)) return solve_carefully(task, rows);
  }
  if (found.blocks == 0) return {};

  for (int b = 0; b < found.blocks; ++b) {
    Postures& block = found.block[b];
    unsigned near_limit;
    const unsigned inside = task.kernel.place(task.bounds, block, near_limit);
    if ((block.exists & (near_limit | (inside & ~block.reached))) != 0) {
      return select_carefully(task, found, rows);
    }
    block.reached &= inside;
  }
  const int count =
      task.kernel.write_rows(found.block, found.blocks, task.arm.layout, rows.most, rows.values);
  if (count == 0) return {0, least_violation(task, found)};
  if (rows.singular != nullptr) std::memset(rows.singular, 0, count);
  if (task.seeded && std::abs(rows.values[task.arm.column[0]] - task.seed[0]) < 1e-3) {
    keep_seed(task, rows.values);
  }
  return {count, {}};
}

}  // namespace eaik_ros::core

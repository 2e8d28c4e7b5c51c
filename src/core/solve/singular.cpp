#include "solve/singular.hpp"

#include <algorithm>

#include "model/scatter.hpp"
#include "solve/families.hpp"
#include "solve/numerical.hpp"

namespace eaik_ros::core {
namespace {

/// Radians and arm sizes. Far enough from the special case for the elimination to tell the roots
/// apart. The second moves a weak solution less, and is enough where the arm is already general.
constexpr double kWideDisplacement = 1e-4, kFineDisplacement = 1e-5;
/// Likewise, for roots that are still one blur at those. The least that does loses fewest.
constexpr double kFarDisplacements[] = {2.5e-4, 6e-4, 1.5e-3, 4e-3, 1e-2};
/// Likewise. The nearer ones double a query's time, and add only solutions beside a singularity.
constexpr double kLeastFarForNearest = 1e-3;
/// Metres or radians. A posture with less error lies in a valley that may hold a solution.
constexpr double kValleyFloor = 1e-5;

/// A general 6R arm that differs from the cut's by about `size` in each twist and length.
Cut generalised(Cut cut, double size) {
  for (int i = 0; i < 5; ++i) {
    Step& step = cut.joints.steps[i];
    const double twist = size * scatter(i, 3), cos = 1 - 0.5 * twist * twist;
    const double sin = twist * (1 - twist * twist / 8), old = step.cos_twist;
    step.cos_twist = cos * old - sin * step.sin_twist;
    step.sin_twist = cos * step.sin_twist + sin * old;
    for (int k = 0; k < 3; ++k) step.shift[k] += size * scatter(i, k);
  }
  return cut;
}

/// Where arm and pose are special together, the determinant vanishes altogether or its roots
/// coincide. A general problem beside this one has neither fault, and each isolated solution is the
/// limit of one of its solutions. Those of a fold are real on one side only, so both are taken.
/// Returns whether the elimination has proved that it lost no root: on both sides, or for the
/// nearest on one that has solutions.
bool estimate_by_limit(const Task& task, const Cut& cut, double displacement, bool only_nearest,
                       Estimates& estimates) {
  const Estimates::Accuracy accuracy = cut.bend != 0 ? Estimates::Accuracy{kUnbounded, kUnbounded}
                                       : displacement > kWideDisplacement
                                           ? Estimates::Accuracy{kHalfSpacing, kHalfSpacing}
                                           : Estimates::Accuracy{0.1, 0.2};
  // A strong solution has moved little, and is known from the first side.
  const double known = 30 * std::min(displacement, kWideDisplacement);
  bool on_both = true, on_one = false;
  for (const double size : {displacement, -displacement}) {
    Candidates found;
    if (on_one && only_nearest && displacement > kWideDisplacement) break;
    const bool proved = solve_cut(generalised(cut, size), displaced(task, size), found);
    on_both &= proved, on_one |= proved && found.blocks > 0;
    for (int b = 0; b < found.blocks; ++b) {
      Postures& block = found.block[b];
      estimates.place(block);
      for_each_lane(block.exists, [&](int lane) {
        if (block.virtual_angle[lane] <= accuracy.joint && !estimates.has(block, lane, known))
          estimates.add(block, lane, accuracy);
      });
    }
  }
  return on_both || (only_nearest && on_one);
}

/// Rounding blurs m roots that coincide by its m-th root. They may lie apart in the joint of
/// another cut, and otherwise part further from the special case. This goes as far as the proof
/// needs.
void solve_until_proved(const Task& task, bool only_nearest, SolutionSet& solutions) {
  Estimates estimates(task);
  const auto proves = [&](const Cut& cut, double displacement) {
    const bool proved = estimate_by_limit(task, cut, displacement, only_nearest, estimates);
    estimates.refine(only_nearest, solutions);
    return proved;
  };
  const auto& cuts = task.arm.cuts;
  for (std::size_t i = 1; task.arm.closed_form && i < cuts.size(); ++i) {
    if (proves(cuts[i], kFineDisplacement)) return;
  }
  for (const double displacement : kFarDisplacements) {
    if (only_nearest && solutions.count() > 0 && displacement < kLeastFarForNearest) continue;
    if (proves(cuts[0], displacement)) return;
  }
}

/// The branches as the closed form gives them when it takes no noise for a degeneracy. Newton's
/// method takes them all at once. Those that it leaves off the pose are added only if `thorough`.
void estimate_as_regular(const Task& task, bool thorough, Estimates& estimates) {
  const ClosedForm& form = *task.arm.closed_form;
  Postures block;
  form.decomposition->solve(form.joints, task.pose, block);
  uncouple(task.arm.joint_sums, task.variables, block);
  Postures polished = block;
  task.kernel.polish(task.arm.linkage, task.goal(), 5, polished);
  estimates.place(polished);
  for_each_lane(polished.reached,
                [&](int lane) { estimates.add(polished, lane, {kSamePosture, kSamePosture}); });
  estimates.place(block);
  for_each_lane(thorough ? block.exists & ~polished.reached : 0, [&](int lane) {
    estimates.add(block, lane,
                  {std::clamp(block.error_bound[lane], kNearMiss, kHalfSpacing), kNearMiss});
  });
}

/// A seed beside the pose, as along a path, must lead to the solution beside it.
void add_close_seed(const Task& task, SolutionSet& solutions) {
  double q[kMaxVariables];
  std::copy_n(task.seed, task.variables, q);
  task.clamp(q);
  const double error = solutions.refiner().error(q);
  if (!(error < kCloseSeed)) return;
  solutions.add_seed();
  if (solutions.least_distance() <= 2 * error || !task.seeded) return;
  // Where several motions are lost at once, Newton's method may leave a valley that has one.
  solutions.refiner().approach(q);
  if (solutions.refiner().error(q) > kValleyFloor) return;
  const double beside = std::sqrt(task.squared_distance(q));
  if (solutions.least_distance() > 3 * beside + kSamePosture)
    search_beside(task, q, beside, solutions);
}

}  // namespace

bool follows_class(const Arm& arm) {
  return arm.closed_form &&
         (arm.closed_form->deviation <= kSameSingularities || arm.cuts[0].bend != 0);
}

Outcome solve_singular(const Task& task, bool only_nearest, const Rows& rows) {
  const Arm& arm = task.arm;
  SolutionSet solutions(task);
  add_close_seed(task, solutions);

  Estimates estimates(task);
  const Coverage coverage = arm.variables == 0   ? Coverage{true}
                            : follows_class(arm) ? estimate_by_class(task, estimates)
                                                 : Coverage{};
  const bool by_class = coverage.resolved;
  bool proved = false;
  if (!by_class && !arm.cuts.empty()) {
    proved = estimate_by_limit(task, arm.cuts[0],
                               arm.closed_form ? kFineDisplacement : kWideDisplacement,
                               only_nearest, estimates);
  }
  const bool refined = estimates.refine(only_nearest, solutions);

  // Both sources are at the end of their accuracy on a solution that is all but singular itself.
  // Where the whole set is wanted, or the first has left a doubt, the other is asked as well. An
  // estimate that led to no solution is such a doubt.
  const bool exact = arm.closed_form && arm.closed_form->exact();
  bool unsure = !only_nearest || !coverage.faithful;
  const bool thorough = solutions.count() == 0 || (exact ? !refined : unsure);
  if (thorough || !refined) {
    if (arm.closed_form) estimate_as_regular(task, thorough, estimates);
    if (thorough && arm.closed_form && !follows_class(arm)) estimate_by_class(task, estimates);
    if (estimates.refine(only_nearest, solutions) && only_nearest) unsure = false;
  }
  if (!arm.cuts.empty() && (unsure || (by_class && coverage.sampled && solutions.count() == 0))) {
    const double flaw = arm.closed_form ? arm.closed_form->deviation : 1;
    proved |= estimate_by_limit(task, arm.cuts[0],
                                by_class          ? 0.1 * flaw
                                : arm.closed_form ? kWideDisplacement
                                                  : kFineDisplacement,
                                only_nearest, estimates);
    estimates.refine(only_nearest, solutions);
  }
  if (!by_class && !proved && !arm.cuts.empty()) solve_until_proved(task, only_nearest, solutions);

  const bool unsolved = !by_class && (arm.cuts.empty() || arm.cuts[0].bend != 0);
  if (unsolved || (solutions.count() == 0 &&
                   (solutions.near_miss() != nullptr || solutions.met_continuum() ||
                    ((!by_class || coverage.sampled) && comes_near(task, solutions))))) {
    search_as_last_resort(task, unsolved, solutions);
  }
  return solutions.write(rows);
}

}  // namespace eaik_ros::core

#include "query/goals/relaxed.hpp"

#include <algorithm>

#include "kernel/simd/trigonometry.hpp"
#include "model/text.hpp"
#include "query/goals/region_search.hpp"
#include "solve/methods.hpp"
#include "solve/sweep.hpp"
#include "solve/turns.hpp"

namespace eaik_ros::core {
namespace {

/// Radians. A solution this near to a seed that meets the goal is that seed's twin.
constexpr double kTwin = 1e-3;

/// What the seed's own tip tells.
struct SeedTip {
  bool meets = false;
  double spin = 0;  ///< The turn about the free axis that best takes it to the goal's orientation.

  SeedTip(const Region& region, const Task& task) {
    if (!task.seeded) return;
    const Pose tip = Gauge(task, region).tip(task.seed);
    const Eigen::Matrix3d turn = tip.linear();
    const Vector3d sines(turn(1, 2) - turn(2, 1), turn(2, 0) - turn(0, 2), turn(0, 1) - turn(1, 0));
    const Vector3d& axis = region.axis;
    spin = baseline::radians<double>({turn.trace() - axis.dot(turn * axis), axis.dot(sines)});
    meets = (tip.translation().cwiseAbs() - region.box).maxCoeff() <= kExact.position &&
            task.inside(task.seed) && within(region.excess(tip), kExact);
  }
};

/// Whether the extended arm's slices sample a self-motion that descents find the nearest points of.
bool has_samples(const Reduction& reduction) {
  return reduction.extended() && reduction.extended()->method == Method::kRedundant &&
         !reduction.region().has_room();
}

/// From a joint vector of the extended arm. Returns whether the real one meets the goal.
bool to_real_row(const Reduction& reduction, const ExtendedTask& extended, const Task& task,
                 const double* from, double* row) {
  double q[kMaxVariables];
  extended.to_real(from, q);
  if (reduction.rounded() && !Descent(task, reduction.region()).reach(q, reduction.idle_set())) {
    return false;
  }
  task.to_row(q, row);
  return true;
}

/// The same in place, for the rows of `found` past the first `kept`, which are real already.
void to_real_rows(const Reduction& reduction, const ExtendedTask& extended, const Task& task,
                  std::size_t kept, Solutions& found) {
  const std::size_t dof = task.arm.dof, stride = extended.task().arm.dof;
  double* rows = found.values.data();
  for (std::size_t at = kept * dof, row = kept; at < found.values.size(); at += stride, ++row) {
    found.singular[kept] = found.singular[row] || reduction.any_idle();
    kept += to_real_row(reduction, extended, task, rows + at, rows + kept * dof);
  }
  found.dof = dof;
  found.values.resize(kept * dof), found.singular.resize(kept);
}

void solve_directly(const Reduction& reduction, const ExtendedTask& extended, const Task& task,
                    double resolution, double phase, Solutions& found) {
  solve_spread(extended.task(), resolution, phase, found);
  to_real_rows(reduction, extended, task, 0, found);
  if (found.violation.joint >= task.arm.dof) found.violation = {};
  if (found.empty() && found.violation.joint < 0 && found.status != Status::kUnreachable) {
    found.status = Status::kNotFound;
  }
}

void add_slices(const Reduction& reduction, const Task& task, double resolution, double phase,
                Solutions& found) {
  const ExtendedTask extended(reduction, task, 0);
  const std::size_t kept = found.size();
  add_samples(extended.task(), resolution, phase, found.values);
  const std::size_t added = (found.values.size() - kept * found.dof) / extended.task().arm.dof;
  found.singular.resize(kept + added, true);
  to_real_rows(reduction, extended, task, kept, found);
}

void solve_by_descents(const Reduction& reduction, const Task& task, double resolution,
                       double phase, Solutions& found) {
  RegionSearch search(reduction, task);
  search.find_all(resolution > 0 && !has_samples(reduction), phase);
  search.solutions().write(Shortlist::kCapacity, reduction.self_moving(), found);
  if (has_samples(reduction)) add_slices(reduction, task, resolution, phase, found);
  sort_rows(task, found);
  found.violation = found.empty() ? search.violation() : Violation{};
  found.status = !found.empty()               ? Status::kSolved
                 : found.violation.joint >= 0 ? Status::kOutsideLimits
                                              : Status::kNotFound;
}

void put_seed_first(const Reduction& reduction, const Task& task, Solutions& found) {
  double q[kMaxVariables];
  if (!found.empty()) task.from_row(found[0].data, q);
  if (found.empty() || task.gap(q, task.seed) > kTwin) {
    found.values.insert(found.values.begin(), found.dof, 0.0);
    found.singular.insert(found.singular.begin(), reduction.self_moving());
  }
  task.to_row(task.seed, found.values.data());
  found.status = Status::kSolved, found.violation = {};
}

}  // namespace

void solve_relaxed(const Reduction& reduction, const Task& task, double resolution, double phase,
                   Solutions& found) {
  found.dof = task.arm.dof;
  if (task.out_of_range.joint >= 0) return solve_spread(task, resolution, phase, found);
  const SeedTip seed(reduction.region(), task);
  if (reduction.is_direct()) {
    const ExtendedTask extended(reduction, task, seed.spin);
    solve_directly(reduction, extended, task, resolution, phase, found);
  } else {
    if (!(resolution >= 0))
      refuse("the resolution is " + number(resolution) + ", not zero or more");
    solve_by_descents(reduction, task, resolution, phase, found);
  }
  if (seed.meets) put_seed_first(reduction, task, found);
  found.beyond_reach = found.empty() ? beyond_reach(task, reduction.region()) : 0;
}

Status nearest_relaxed(const Reduction& reduction, const Task& task, double* row) {
  if (task.out_of_range.joint >= 0) return Status::kOutsideLimits;
  const SeedTip seed(reduction.region(), task);
  if (seed.meets) {
    task.to_row(task.seed, row);
    return Status::kSolved;
  }
  if (reduction.is_direct()) {
    const ExtendedTask extended(reduction, task, seed.spin);
    double longer[kMaxJoints];
    const Status status = status_of(extended.task(), solve_nearest(extended.task(), longer));
    if (status != Status::kSolved) return status;
    return to_real_row(reduction, extended, task, longer, row) ? status : Status::kNotFound;
  }
  RegionSearch search(reduction, task);
  search.find_nearest();
  if (search.solutions().empty()) {
    return search.violation().joint >= 0 ? Status::kOutsideLimits : Status::kNotFound;
  }
  task.to_row(search.solutions()[0], row);
  return Status::kSolved;
}

std::size_t most_rows(const Reduction& reduction) {
  const Arm* arm = reduction.region().is_one_pose() ? &reduction.real() : reduction.extended();
  if (arm != &reduction.real() && !reduction.is_direct() && !has_samples(reduction)) {
    return Shortlist::kCapacity;
  }
  Query query;
  query.limits = false;
  const Task task(*arm, query);
  if (arm->method != Method::kRedundant) return most_branches(task);
  return std::max(most_branches(task), Shortlist::kCapacity) +
         std::size_t(most_samples(task, query.resolution));
}

}  // namespace eaik_ros::core

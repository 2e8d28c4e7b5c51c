#include "solve/solution_set.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eaik_ros::core {
namespace {

/// A solution with a pivot below this is the first to go when there are more than fit.
constexpr double kFrail = 1e-4;

/// Starts beside a singularity are slow to refine and mostly lead to the same continuum. After so
/// many evaluations, about a millisecond, they are passed over.
constexpr int kPatience = 1200;

double excess(const Violation& violation) { return std::abs(violation.value - violation.limit); }

}  // namespace

void keep_least(const Violation& found, Violation& least) {
  if (least.joint < 0 || excess(found) < excess(least)) least = found;
}

double SolutionSet::least_distance() const {
  double least = std::numeric_limits<double>::infinity();
  for (int i = 0; i < count_; ++i) least = std::min(least, solutions_[i].squared_distance);
  return std::sqrt(least);
}

void SolutionSet::add_from_inside(const double* start) {
  double q[kMaxVariables];
  std::copy_n(start, task_.variables, q);
  task_.clamp(q);
  if (!refiner_.reaches(q)) {
    refiner_.approach(q);
    if (!refiner_.settle_inside(q)) return;
  }
  finish(q, refiner_.weakest_pivot(q));
}

void SolutionSet::add(Postures& starts, int iterations) {
  task_.kernel.polish(task_.arm.linkage, refiner_.goal(), iterations, starts);
  for_each_lane(starts.exists, [&](int lane) {
    double q[kMaxVariables];
    read_lane(starts, lane, task_.variables, q);
    if (!(starts.squared_error[lane] < 1e-6) || seen_before(q)) return;
    const bool had_enough = count_ > 0 && refiner_.evaluations() > kPatience;
    if (!had_enough || refiner_.weakest_pivot(q) >= kFrail) add(q);
  });
}

bool SolutionSet::seen_before(const double* q) {
  for (int i = 0; i < std::min(seen_count_, kRemembered); ++i) {
    if (task_.gap(q, seen_[i]) < kSamePosture) return true;
  }
  std::copy_n(q, task_.variables, seen_[seen_count_++ % kRemembered]);
  return false;
}

bool SolutionSet::add(const double* start) {
  double q[kMaxVariables];
  std::copy_n(start, task_.variables, q);
  task_.place(q, 0);  // Newton's method is accurate only within a few turns of zero
  if (!refiner_.settle(q)) {
    const bool desperate = count_ == 0 && refiner_.evaluations() < 10 * kPatience;
    if (!desperate || !refiner_.climb(q)) return false;
  }
  const double pivot = refiner_.weakest_pivot(q);
  if (!bring_inside(q, pivot)) return false;
  finish(q, pivot < kFrail ? refiner_.weakest_pivot(q) : pivot);
  return true;
}

bool SolutionSet::bring_inside(double* q, double pivot) {
  // The tolerance lets a solution move this far along its weakest direction.
  const double play = 2 * kPoseTolerance / std::max(pivot, 1e-12);
  Violation tried;
  // The turn nearest the seed may pass a limit by that much; failing that, any other turn.
  for (const double margin : {std::min(play, 1e-3), 0.0}) {
    const Violation violation = task_.place(q, margin);
    if (violation.joint < 0) return refiner_.reaches(q);
    if ((tried.joint < 0 || violation.value != tried.value) && excess(violation) <= 10 * play) {
      double inside[kMaxVariables];
      std::copy_n(q, task_.variables, inside);
      task_.clamp(inside);
      if (refiner_.settle_inside(inside)) {
        std::copy_n(inside, task_.variables, q);
        return true;
      }
    }
    tried = violation;
  }
  keep_least(tried, violation_);
  met_continuum_ |= pivot < 1e-6;
  return false;
}

void SolutionSet::finish(double* q, double pivot) {
  if (pivot > 1e-6) return keep(q, pivot, false);
  double before[kMaxVariables];
  std::copy_n(q, task_.variables, before);
  for (int round = 0; round < 3; ++round) {
    refiner_.slide(q);
    const double distance = task_.squared_distance(q);
    double turned[kMaxVariables];
    std::copy_n(q, task_.variables, turned);
    if (task_.place(turned, 0).joint >= 0 || task_.squared_distance(turned) > distance - 1e-6)
      break;
    if (!refiner_.reaches(turned)) break;
    std::copy_n(turned, task_.variables, q);
  }
  keep(q, pivot,
       task_.has_spare_joints() || task_.gap(q, before) > 1e-2 || refiner_.on_continuum(q));
}

bool SolutionSet::same(const Solution& a, const Solution& b) {
  const double gap = task_.gap(a.q, b.q);
  if (gap < kSamePosture) return true;
  double middle[kMaxVariables];
  int differing = 0;
  for (int j = 0; j < task_.variables; ++j) {
    const double difference = task_.difference(j, b.q[j], a.q[j]);
    middle[j] = a.q[j] + 0.5 * difference;
    differing += std::abs(difference) > 1e-4;
  }
  // Two joints on one line: however far apart the limits leave them, it is one continuum.
  if (a.singular && b.singular) return gap < 1e-2 || (differing <= 2 && !task_.has_spare_joints());
  return gap < 0.05 && std::min(a.pivot, b.pivot) < 1e-2 && refiner_.reaches(middle);
}

void SolutionSet::keep(const double* q, double pivot, bool singular) {
  Solution found;
  std::copy_n(q, task_.variables, found.q);
  found.squared_distance = task_.squared_distance(q), found.pivot = pivot,
  found.singular = singular;
  Solution* slot = std::find_if(solutions_, solutions_ + count_,
                                [&](const Solution& kept) { return same(kept, found); });
  if (slot == solutions_ + kCapacity) {
    slot = std::max_element(solutions_, slot, [](const Solution& a, const Solution& b) {
      return std::pair(a.pivot < kFrail, a.squared_distance) <
             std::pair(b.pivot < kFrail, b.squared_distance);
    });
    if (pivot >= kFrail && slot->pivot < kFrail) *slot = found;
  } else if (slot == solutions_ + count_) {
    solutions_[count_++] = found;
  } else {
    found.singular = slot->singular |= singular;
  }
  if (found.squared_distance < slot->squared_distance) *slot = found;
}

Outcome SolutionSet::write(const Rows& rows, bool least_squares) const {
  int order[kCapacity];
  double distance[kCapacity];
  std::iota(order, order + count_, 0);
  for (int i = 0; i < count_; ++i) {
    distance[i] = least_squares ? solutions_[i].squared_distance : task_.distance(solutions_[i].q);
  }
  std::sort(order, order + count_, [&](int a, int b) { return distance[a] < distance[b]; });

  int kept = count_;
  for (int i = count_ - 1; i > 0 && kept > rows.most; --i) {
    if (solutions_[order[i]].pivot >= kFrail) continue;
    std::copy(order + i + 1, order + kept--, order + i);
  }
  kept = std::min(kept, rows.most);
  for (int i = 0; i < kept; ++i) {
    task_.to_row(solutions_[order[i]].q, rows.values + i * task_.arm.dof);
    if (rows.singular != nullptr) rows.singular[i] = solutions_[order[i]].singular;
  }
  return {kept, kept == 0 ? violation_ : Violation{}};
}

}  // namespace eaik_ros::core

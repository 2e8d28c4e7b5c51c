#include "solve/solution_set.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eaik_ros::core {
namespace {

/// Arm sizes a radian. A solution with a weaker pivot goes first when there are more than fit.
constexpr double kFrail = 1e-4;
/// Likewise. With a stronger pivot, rounding leaves a solution within kSamePosture of its place.
constexpr double kSharp = 3e-7;
/// Radians. Two weak solutions this near are one if the posture between them is a solution too.
constexpr double kBlur = 0.05;
/// Radians. Two members of a continuum this near stand for the same nearest point.
constexpr double kSameMember = 1e-2;
/// Radians. A joint that differs by less between two members takes no part in their continuum.
constexpr double kStill = 1e-4;
/// Radians. The play of a solution at a fold: the root of the pose tolerance, with room.
constexpr double kFoldPlay = 1e-4;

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

void SolutionSet::add_outside(const double* start) {
  double q[kMaxVariables];
  std::copy_n(start, task_.variables, q);
  if ((refiner_.reaches(q) || refiner_.settle(q)) && bring_inside(q, 0)) admit(q);
}

double SolutionSet::add_from_inside(Postures& starts) {
  task_.kernel.approach(task_.arm.linkage, refiner_.goal(), task_.bounds, starts);
  const double* best = std::min_element(starts.squared_error, starts.squared_error + kLanes);
  if (*best < kNearMiss * kNearMiss) {
    double q[kMaxVariables];
    read_lane(starts, int(best - starts.squared_error), task_.variables, q);
    task_.place(q, 0);
    add_from_inside(q);
  }
  return std::sqrt(*best);
}

void SolutionSet::add_from_inside(const double* start) {
  double q[kMaxVariables];
  std::copy_n(start, task_.variables, q);
  task_.clamp(q);
  if (!refiner_.reaches(q)) {
    refiner_.approach(q);
    if (!refiner_.settle_inside(q)) return;
  }
  if (!std::equal(q, q + task_.variables, task_.seed)) return void(admit(q));
  const Weakness weakness = refiner_.weakness(q);
  keep(q, weakness.pivot,
       task_.has_spare_joints() ? Continuum::kYes
       : weakness.flat()        ? Continuum::kPerhaps
                                : Continuum::kNo);
}

void SolutionSet::add(Postures& starts, int iterations) {
  task_.kernel.polish(task_.arm.linkage, refiner_.goal(), iterations, starts);
  for_each_lane(starts.exists, [&](int lane) {
    double q[kMaxVariables];
    read_lane(starts, lane, task_.variables, q);
    if (starts.squared_error[lane] < kNearMiss * kNearMiss && !seen_before(q)) add(q);
  });
}

bool SolutionSet::seen_before(const double* q) {
  for (int i = 0; i < std::min(seen_count_, kRemembered); ++i) {
    if (task_.gap(q, seen_[i]) < kSamePosture) return true;
  }
  std::copy_n(q, task_.variables, seen_[seen_count_++ % kRemembered]);
  return false;
}

bool SolutionSet::add(const double* start, double reach) {
  double q[kMaxVariables], twin[kMaxVariables];
  std::copy_n(start, task_.variables, q);
  task_.place(q, 0);  // Newton's method is accurate only within a few turns of zero
  if (!refiner_.settle(q, reach)) {
    ++misses_;
    const double error = refiner_.error(q);
    if (error < least_error_) least_error_ = error, std::copy_n(q, task_.variables, near_miss_);
    return false;
  }
  const bool has_twin = refiner_.twin_of(q, twin), inside = admit(q);
  return (has_twin && refiner_.settle(twin, reach) && admit(twin)) || inside;
}

void SolutionSet::add_regular(const double* solution, double play) {
  double q[kMaxVariables];
  std::copy_n(solution, task_.variables, q);
  if (bring_inside(q, play)) keep(q, 1, Continuum::kNo);
}

/// Takes a posture that reaches the pose to where it belongs, and keeps it if that is inside.
bool SolutionSet::admit(double* q) {
  const bool coaxial = refiner_.share_coaxial(q) > 0;
  const Weakness weakness = coaxial ? Weakness{0, 0, 1} : refiner_.weakness(q);
  if (!bring_inside(q, coaxial ? kFoldPlay : weakness.play())) {
    met_continuum_ |= weakness.pivot < kLeastMotion;
    return false;
  }
  Continuum continuum = coaxial || task_.has_spare_joints() ? Continuum::kYes : Continuum::kNo;
  if (!coaxial && weakness.flat()) {
    double before[kMaxVariables];
    std::copy_n(q, task_.variables, before);
    slide_over_turns(q);
    continuum = std::max(
        continuum, task_.gap(q, before) > kSameMember ? Continuum::kYes : Continuum::kPerhaps);
  }
  keep(q, weakness.pivot, continuum);
  return true;
}

bool SolutionSet::bring_inside(double* q, double play) {
  Violation tried;
  double given[kMaxVariables];
  std::copy_n(q, task_.variables, given);
  // The turn nearest the seed may pass a limit by the play; failing that, any other turn.
  for (const double margin : {std::min(play, kNearMiss), 0.0}) {
    const Violation violation = task_.place(q, margin);
    if (violation.joint < 0) {
      // Only many turns cost digits.
      const auto near = [](double a, double b) { return std::abs(a - b) < 2 * kTurn; };
      return std::equal(q, q + task_.variables, given, near) || refiner_.reaches(q);
    }
    if ((tried.joint < 0 || violation.value != tried.value) && excess(violation) <= 10 * play) {
      double inside[kMaxVariables];
      std::copy_n(q, task_.variables, inside);
      task_.clamp(inside);
      if (refiner_.error(inside) < 0.01 * kPoseTolerance || refiner_.settle_inside(inside)) {
        std::copy_n(inside, task_.variables, q);
        return true;
      }
    }
    tried = violation;
  }
  keep_least(tried, violation_);
  return false;
}

/// A slide may carry a joint so far that another turn of it is nearer the seed.
void SolutionSet::slide_over_turns(double* q) {
  for (int round = 0; round < 3; ++round) {
    refiner_.slide(q);
    double turned[kMaxVariables];
    std::copy_n(q, task_.variables, turned);
    const bool nearer = task_.place(turned, 0).joint < 0 &&
                        task_.squared_distance(turned) < task_.squared_distance(q) - kSamePosture;
    if (!nearer || !refiner_.reaches(turned)) return;
    std::copy_n(turned, task_.variables, q);
  }
}

bool SolutionSet::same(const Solution& a, const Solution& b) {
  const double gap = task_.gap(a.q, b.q);
  if (gap < kSamePosture) return true;
  if (std::min(a.pivot, b.pivot) > kSharp) return false;
  double middle[kMaxVariables];
  int differing = 0;
  for (int j = 0; j < task_.variables; ++j) {
    const double difference = task_.difference(j, b.q[j], a.q[j]);
    middle[j] = a.q[j] + 0.5 * difference;
    differing += std::abs(difference) > kStill;
  }
  // Two joints on one line: however far apart the limits leave them, it is one continuum.
  if (a.continuum != Continuum::kNo && b.continuum != Continuum::kNo) {
    return gap < kSameMember || (differing <= 2 && !task_.has_spare_joints());
  }
  return gap < kBlur && refiner_.reaches(middle);
}

void SolutionSet::keep(const double* q, double pivot, Continuum continuum) {
  Solution found;
  std::copy_n(q, task_.variables, found.q);
  found.squared_distance = task_.squared_distance(q), found.pivot = pivot;
  found.continuum = continuum;
  least_sum_ = std::min(least_sum_, task_.distance(q));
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
    // A row that takes in a posture which differs from it stands for more than itself.
    const bool wider = task_.gap(slot->q, q) > kFoldPlay;
    found.continuum = slot->continuum =
        wider ? Continuum::kYes : std::max(slot->continuum, continuum);
  }
  if (found.squared_distance < slot->squared_distance) *slot = found;
}

Outcome SolutionSet::write(const Rows& rows, bool least_squares) {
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
    const Solution& solution = solutions_[order[i]];
    task_.to_row(solution.q, rows.values + i * task_.arm.dof);
    if (rows.singular == nullptr) continue;
    rows.singular[i] = solution.continuum == Continuum::kPerhaps
                           ? refiner_.on_continuum(solution.q)
                           : solution.continuum == Continuum::kYes;
  }
  return {kept, kept == 0 ? violation_ : Violation{}};
}

}  // namespace eaik_ros::core

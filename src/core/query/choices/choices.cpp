#include "query/choices/choices.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "model/input.hpp"
#include "model/text.hpp"
#include "query/choices/elsewhere.hpp"
#include "query/choices/labels.hpp"
#include "query/choices/swivel.hpp"
#include "solve/solution_set.hpp"
#include "solve/turns.hpp"

namespace eaik_ros::core {
namespace {

/// Where a continuum's samples all lie in other configurations, this many seeds in the kept one are
/// tried, with ever finer samples. They are picked from the draws.
constexpr int kOtherSeeds = 8, kMostDraws = 256;
/// Tolerances by which a pose is shifted. Along some axis that is more than one tolerance inwards.
constexpr double kShift = 2;
/// Radians. A shift of the usual tolerances moves no joint further, even at a double root.
constexpr double kShiftedMotion = 0.1;

bool has_continuum(const Solutions& found) {
  return std::any_of(found.singular.begin(), found.singular.end(), [](char flag) { return flag; });
}

const Anatomy::Swivel& swivel_of(const Anatomy& anatomy) {
  if (anatomy.swivel) return *anatomy.swivel;
  refuse(
      "this arm has no arm angle, which takes seven turning joints: three at the shoulder, one "
      "at the elbow and three at the wrist");
}

}  // namespace

Choices::Choices(const Arm& arm, const Goals& goals) : arm_(arm), goals_(goals) {
  const Configuration& kept = arm.options.configuration;
  filters_ = kept.shoulder || kept.elbow || kept.wrist;
  if (filters_) labels().check(kept);
}

Choices::~Choices() = default;

const Labels& Choices::labels() const { return labels_.get(arm_); }

bool Choices::matches(const double* row) const {
  return labels().matches(row, arm_.options.configuration);
}

Configuration Choices::configuration(JointValues q) const { return labels().of(q.data); }

double Choices::arm_angle(JointValues q) const {
  return core::arm_angle(swivel_of(labels().anatomy()), Frames(arm_, q.data));
}

std::string Choices::explain() const {
  return labels().explain() + (filters_ ? "\nKeeps: " + to_string(arm_.options.configuration) : "");
}

std::string Choices::reason(const Solutions& found, const std::string& otherwise) const {
  if (!filters_ || found.status != Status::kOutsideLimits) return otherwise;
  const std::string kept = quoted(to_string(arm_.options.configuration));
  if (found.violation.joint < 0)
    return "The pose is reached only in configurations other than " + kept + ".";
  return "In the configuration " + kept + ", " + char(std::tolower(otherwise[0])) +
         otherwise.substr(1);
}

void Choices::solve_unfiltered(const Pose& pose, const Query& query, bool only_nearest,
                               Solutions& found) const {
  if (!query.arm_angle) return goals_.solve(pose, query, found);
  const Anatomy::Swivel& swivel = swivel_of(labels().anatomy());
  Swivel::check(arm_, swivel);
  if (goals_.relaxed(query) || query.approximate) {
    refuse(
        "arm_angle needs a whole and exact pose; leave out position_only, approximate and relax");
  }
  swivel_.get(arm_, swivel).solve(pose, query, only_nearest, found);
}

void Choices::drop_others(Solutions& found) const {
  keep_rows(found, [&](const double* row) { return matches(row); });
}

void Choices::look_elsewhere(const Pose& pose, const Query& query, Solutions& found) const {
  Task task(arm_, query);
  task.pose = checked_pose(pose);
  for (int draw = 1, tried = 0; draw <= kMostDraws && tried < kOtherSeeds && found.empty();
       ++draw) {
    const Elsewhere elsewhere(task, query, draw);
    if (!matches(elsewhere.query().seed.data)) continue;
    Query finer = elsewhere.query();
    finer.resolution /= ++tried;
    solve_unfiltered(pose, finer, false, found);
    drop_others(found);
    keep_inside(task, found);
  }
}

/// Moves a kept solution of a shifted pose towards that of the pose, as far as it stays kept. Tells
/// whether that is within the tolerance.
bool Choices::approach(const Pose& pose, const Query& query, const Tolerance& tolerance,
                       double* row) const {
  const std::size_t dof = arm_.dof;
  const std::vector<double> start(row, row + dof), change(dof, kShiftedMotion);
  Query beside = query;
  beside.seed = start, beside.max_change = change;
  double best[kMaxJoints];
  if (goals_.nearest(pose, beside, best) != Status::kSolved) return false;
  for (double back = 0; back <= 1; back = std::max(2 * back, 0x1p-10)) {
    for (std::size_t j = 0; j < dof; ++j) row[j] = best[j] + back * (start[j] - best[j]);
    if (matches(row)) break;
  }
  const Pose tip = Frames(arm_, row)[int(arm_.chain.joints.size()) - 1] * arm_.chain.tool;
  const PoseError error = goals_.error(tip, pose);
  return matches(row) && error.position <= tolerance.position &&
         error.orientation <= tolerance.orientation;
}

/// Rounding can put a pose just out of one configuration's reach, while others still meet it
/// exactly.
void Choices::look_within_tolerance(const Pose& pose, const Query& query, Solutions& found) const {
  const Tolerance &own = arm_.options.tolerance, &asked = query.tolerance;
  const Tolerance tolerance{std::max({own.position, asked.position, kPoseTolerance}),
                            std::max({own.orientation, asked.orientation, kPoseTolerance})};
  const Task task(arm_, query);
  const Pose goal = nearest_rigid(pose.matrix(), "the pose");
  Query exact = query;
  exact.approximate = exact.all_turns = false;
  Query around = exact;
  around.tolerance = {(1 + kShift) * tolerance.position, tolerance.orientation};
  for (int side = 0; side < 6 && found.empty(); ++side) {
    Pose shifted = goal;
    shifted.translation()[side / 2] += (side % 2 == 0 ? kShift : -kShift) * tolerance.position;
    goals_.solve(shifted, around, found);
    keep_rows(found,
              [&](double* row) { return matches(row) && approach(goal, exact, tolerance, row); });
    keep_inside(task, found);
  }
}

/// The joint that keeps out the best of the kept solutions, if there is one beyond the bounds.
Violation Choices::violation_of_kept(const Pose& pose, const Query& query) const {
  const Task task(arm_, query);
  Query anywhere = query;
  anywhere.limits = anywhere.all_turns = anywhere.approximate = false, anywhere.max_change = {};
  Solutions found;
  solve_unfiltered(pose, anywhere, false, found);
  drop_others(found);
  Violation least = task.out_of_range;
  for (std::size_t row = 0; row < found.size() && task.out_of_range.joint < 0; ++row) {
    double q[kMaxVariables];
    task.from_row(found[row].data, q);
    keep_least(task.place(q, 0), least);
  }
  return least;
}

void Choices::solve(const Pose& pose, const Query& query, Solutions& found) const {
  solve_unfiltered(pose, query, false, found);
  if (!filters_ || (found.empty() && found.status != Status::kOutsideLimits)) return;
  const bool continuum = has_continuum(found);
  drop_others(found);
  if (!found.empty()) return;
  if (continuum) {
    look_elsewhere(pose, query, found);
  } else if (goals_.tolerant(query) && !goals_.relaxed(query) && !goals_.self_moving()) {
    look_within_tolerance(pose, query, found);
  }
  if (!found.empty()) {
    const Task task(arm_, query);
    if (query.all_turns) expand_turns(task, found);
    return sort_rows(task, found);
  }
  found.status = Status::kOutsideLimits;
  found.violation = violation_of_kept(pose, query);
  found.near_miss.reset();
}

Status Choices::nearest_chosen(const Pose& pose, const Query& query, double* q) const {
  // Reused, so that a closed-form query allocates nothing. No callback runs while it is in use.
  thread_local Solutions found;
  Query branches = query;
  branches.all_turns = false;
  if (query.arm_angle) {
    solve_unfiltered(pose, branches, true, found);
    if (!found.empty() && !keeps(found[0].data)) solve(pose, branches, found);
  } else {
    double row[kMaxJoints];
    const Status status = goals_.nearest(pose, query, row);
    if (status != Status::kSolved && status != Status::kApproximate) return status;
    if (matches(row)) return std::copy_n(row, arm_.dof, q), status;
    solve(pose, branches, found);
  }
  if (!found.empty()) std::copy_n(found[0].data, arm_.dof, q);
  return found.status;
}

}  // namespace eaik_ros::core

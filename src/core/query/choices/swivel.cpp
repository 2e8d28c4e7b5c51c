#include "query/choices/swivel.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "model/input.hpp"
#include "model/text.hpp"
#include "query/choices/tracing.hpp"
#include "solve/methods.hpp"
#include "solve/turns.hpp"

namespace eaik_ros::core {
namespace {

/// Radians. A solution that Newton's method moves further lies beside a singularity. One that is
/// this near the seed has no rival.
constexpr double kShortMove = 0.05;
/// Radians between the samples that tracing starts from. One on each curve is enough.
constexpr double kStartResolution = 0.15;
/// Radians. Newton's method leaves two approaches to a double root this far apart.
constexpr double kSameRoot = 10 * kSamePosture;
/// Of the seven equations' Jacobian. That of a double root, as Newton's method leaves it, is
/// larger.
constexpr double kLeastDeterminant = 1e-10;
/// The same, for where a rounded arm has more solutions than an isolated set could.
constexpr double kSmallDeterminant = 1e-5;

/// Adds the solution that `start` leads to, unless it is known. Tells whether there is one.
bool add(const ElbowPlane& goal, const Task& task, SevenSolution start,
         std::vector<SevenSolution>& found) {
  if (!goal.settle(start.q)) return false;
  const auto same = [&](const SevenSolution& known) {
    return task.gap(known.q.data(), start.q.data()) < kSameRoot;
  };
  if (std::none_of(found.begin(), found.end(), same)) found.push_back(start);
  return true;
}

/// A continuum is met at many points. Flags them, and keeps the nearest few.
void thin_continua(const ElbowPlane& goal, const Task& task, std::vector<SevenSolution>& found) {
  const double least = found.size() > kMaxRoots ? kSmallDeterminant : kLeastDeterminant;
  for (auto& [q, singular] : found) {
    singular = singular || std::abs(goal.linearise(q).determinant()) < least;
  }
  if (found.size() <= kMaxRoots) return;
  const auto rank = [&](SevenSolution solution) {
    const bool outside = task.place(solution.q.data(), kPoseTolerance).joint >= 0;
    return std::tuple(outside, task.distance(solution.q.data()));
  };
  const auto continua =
      std::partition(found.begin(), found.end(), [](const auto& each) { return !each.singular; });
  std::sort(continua, found.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  found.erase(continua + std::min<std::ptrdiff_t>(found.end() - continua, kLanes), found.end());
}

/// Sets `found` to those that are inside the bounds, verified on the chain as given.
void write(const Task& task, const std::vector<SevenSolution>& solutions, Solutions& found) {
  found.dof = task.arm.dof, found.violation = task.out_of_range, found.near_miss.reset();
  found.values.clear(), found.singular.clear();
  for (auto [q, singular] : solutions) {
    const Violation violation = task.place(q.data(), kPoseTolerance);
    task.clamp(q.data());
    if (Refiner(task).reaches(q.data())) {
      task.append_row(q.data(), found.values);
      found.singular.push_back(singular);
    } else if (violation.joint >= 0) {
      keep_least(violation, found.violation);
    }
  }
  if (!found.empty()) found.violation = {};
  found.beyond_reach = found.empty() ? task.beyond_reach() : 0;
  found.status = !found.empty()               ? Status::kSolved
                 : found.violation.joint >= 0 ? Status::kOutsideLimits
                                              : Status::kNotFound;
  sort_rows(task, found);
}

}  // namespace

void Swivel::check(const Arm& arm, const Anatomy::Swivel& swivel) {
  std::vector<std::string> names;
  bool exactly = arm.variables == kSeven && !arm.coupled();
  for (int i = 0; i < kSeven; ++i) {
    names.push_back(arm.chain.joints[swivel.joints[i]].name);
    exactly = exactly && arm.column_joint[arm.column[i]] == swivel.joints[i];
  }
  if (exactly) return;
  refuse("arm_angle needs exactly these seven joints to move: " + joined(names) +
         "; leave them unlocked, and lock any other");
}

Swivel::Swivel(const Arm& arm, const Anatomy::Swivel& swivel)
    : arm_(arm), axes_(arm, swivel), ball_(BallJoint::of(axes_, arm)) {}

Swivel::Found Swivel::by_ball_joint(const ElbowPlane& goal, const Task& task, const Query& query,
                                    bool bounded) const {
  double change[kSeven];
  Query parts;
  parts.seed = {task.seed, kSeven}, parts.limits = bounded && query.limits;
  if (bounded && !query.max_change.empty()) {
    task.from_row(query.max_change.data, change);
    parts.max_change = {change, kSeven};
  }
  Found candidates, found;
  ball_->solve(goal, Vector3d::Zero(), parts, candidates);
  for (const SevenSolution& candidate : candidates) add(goal, task, candidate, found);
  return found;
}

/// The real arm differs from one with a ball joint as if its pose had moved by up to the gap. So it
/// has the same solutions if poses on every side have as many, and each is regular.
bool Swivel::by_near_ball_joint(const ElbowPlane& goal, const Task& task, Found& found) const {
  Query parts;
  parts.seed = {task.seed, kSeven}, parts.limits = false;
  Found ideal, beside;
  ball_->solve(goal, Vector3d::Zero(), parts, ideal);
  bool sure = true;
  for (const SevenSolution& candidate : ideal) {
    const std::size_t before = found.size();
    sure &= add(goal, task, candidate, found) && found.size() > before &&
            task.gap(found.back().q.data(), candidate.q.data()) < kShortMove;
  }
  // A tetrahedron that holds a sphere of a little more than the gap.
  for (const Vector3d& corner :
       {Vector3d(2, 2, 2), Vector3d(2, -2, -2), Vector3d(-2, 2, -2), Vector3d(-2, -2, 2)}) {
    beside.clear();
    ball_->solve(goal, corner * ball_->gap(), parts, beside);
    if (sure && beside.size() == ideal.size()) continue;
    sure = false;
    for (const SevenSolution& candidate : beside) add(goal, task, candidate, found);
  }
  return sure;
}

void Swivel::by_tracing(const ElbowPlane& goal, const Task& task, Found& found) const {
  Query anywhere;
  anywhere.limits = false;
  Task unbounded(arm_, anywhere);
  unbounded.pose = task.pose;
  unbounded.reseed(task.seed);
  Solutions samples;
  solve_spread(unbounded, kStartResolution, 0.5, samples);
  std::vector<Seven> starts;
  for (const SevenSolution& known : found) starts.push_back(known.q);
  for (std::size_t row = 0; row < samples.size(); ++row) {
    task.from_row(samples[row].data, starts.emplace_back().data());
  }
  for (const Seven& q : crossings(goal, starts)) add(goal, task, {q, false}, found);
}

void Swivel::solve(const Pose& pose, const Query& query, bool only_nearest,
                   Solutions& found) const {
  if (!std::isfinite(*query.arm_angle))
    refuse("arm_angle is " + number(*query.arm_angle) + "; it must be finite");
  Task task(arm_, query);
  task.pose = checked_pose(pose);
  if (task.out_of_range.joint >= 0 || task.beyond_reach() > 0) return write(task, {}, found);
  const ElbowPlane goal(axes_, nearest_rigid(pose.matrix(), "the pose"), *query.arm_angle);

  Found solutions;
  const Seven seed(task.seed);
  if (task.seeded && goal.linearise(seed).residual.norm() < kShortMove) {
    add(goal, task, {seed, false}, solutions);
    write(task, solutions, found);
    if (only_nearest && !found.empty() && (solutions[0].q - seed).lpNorm<1>() < kShortMove) return;
  }
  if (ball_ && ball_->gap() == 0) {
    // The bounds choose the member of a continuum. Without them we learn which joint is at fault.
    Found exact = by_ball_joint(goal, task, query, true);
    if (exact.empty()) exact = by_ball_joint(goal, task, query, false);
    for (const SevenSolution& from_seed : solutions) add(goal, task, from_seed, exact);
    solutions = std::move(exact);
  } else {
    Found all;
    if (!ball_ || !by_near_ball_joint(goal, task, all)) by_tracing(goal, task, all);
    for (const SevenSolution& other : all) add(goal, task, other, solutions);
    thin_continua(goal, task, solutions);
  }
  write(task, solutions, found);
  if (!query.all_turns) return;
  expand_turns(task, found);
  sort_rows(task, found);
}

}  // namespace eaik_ros::core

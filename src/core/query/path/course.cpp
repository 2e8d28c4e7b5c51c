#include "query/path/course.hpp"

#include <algorithm>
#include <cmath>

#include "model/input.hpp"
#include "model/text.hpp"

namespace eaik_ros::core::paths {
namespace {

/// Radians, plus kSmoothGain for each unit of the path's length. A longer step is a jump.
constexpr double kSmoothStep = 0.4, kSmoothGain = 3;
/// Of the path's length. Past this, Newton's method may land on any branch.
constexpr double kFar = 0.5;
/// Relative. Keeps a posture that is clamped to a step from passing it by a rounding.
constexpr double kStepMargin = 1e-9;
/// A pause is as long as this share of the mean step, and no step is shorter than kShortest.
constexpr double kPauseShare = 0.5, kShortest = 1e-7;

Query seeded_with(JointValues seed) {
  Query query;
  query.seed = seed;
  return query;
}

/// How far the tool turns between two poses, leaving out what the goal leaves free.
double turn_between(const Relaxation& relaxation, const Pose& a, const Pose& b) {
  if (relaxation.max_tilt >= kPi) return 0;
  if (!relaxation.spin_axis) return (a.linear() - b.linear()).norm() * std::sqrt(0.5);
  return ((a.linear() - b.linear()) * relaxation.spin_axis->stableNormalized()).norm();
}

}  // namespace

Course::Course(const Solver& owner, const Arm& moved, const Choices& choices,
               const std::vector<Pose>& poses, JointValues seed, const PathRules& rules)
    : solver(owner),
      arm(moved),
      task(moved, seeded_with(seed)),
      variables(moved.variables),
      choices_(choices),
      rules_(rules),
      poses_(poses),
      refusals_(poses.size()) {
  for (std::size_t i = 0; i < size(); ++i) {
    Rigid unused;
    if (read_rigid(poses[i].data(), 1, 4, unused)) continue;
    poses_[i] = nearest_rigid(poses[i].matrix(), "pose " + std::to_string(i));
  }
  read_max_step();
  measure();
}

void Course::read_max_step() {
  const std::vector<double>& given = rules_.max_step;
  const std::size_t dof = arm.dof, steps = std::max<std::size_t>(size(), 1) - 1;
  const bool by_step = given.size() > 1 && given.size() != dof;
  if (by_step && given.size() != steps * dof) {
    refuse("max_step has " + counted(given.size(), "value") + "; give one, one for each of the " +
           counted(dof, "joint") + ", or those for each of the " + counted(steps, "step"));
  }
  for (const double step : given) {
    if (!(step > 0)) refuse("max_step holds " + number(step) + "; each must be above zero");
  }
  step_stride_ = by_step ? variables : 0;
  for (std::size_t row = 0; row < (by_step ? steps : 1); ++row) {
    for (int j = 0; j < variables; ++j) {
      max_step_.push_back(given.empty() ? kEndless
                                        : given[(row * dof + arm.column[j]) % given.size()]);
      (max_step_.back() > kSmoothStep ? may_jump_ : bounded_) = true;
    }
  }
}

void Course::measure() {
  // The tool is typically half the arm's length from an axis.
  const double lever = 0.5 * std::max(arm.length, arm.axes.size);
  along_.assign(size(), 0);
  double mean = 0;
  for (std::size_t i = 1; i < size(); ++i) {
    const double shift = (poses_[i].translation() - poses_[i - 1].translation()).stableNorm();
    const double turn = turn_between(arm.options.relaxation, poses_[i], poses_[i - 1]);
    along_[i] = std::min(std::hypot(shift / lever, turn), kTurn);
    mean += std::min(along_[i], kFar) / double(size() - 1);
  }
  for (std::size_t i = 1; i < size(); ++i) {
    along_[i] = along_[i - 1] + std::max({along_[i], kPauseShare * mean, kShortest});
  }
}

bool Course::tolerant() const {
  return arm.options.tolerance.position > kPoseTolerance ||
         arm.options.tolerance.orientation > kPoseTolerance;
}

double Course::jumping_step(std::size_t pose, int j) const {
  return max_step(pose, j) * (1 - kStepMargin);
}

double Course::smooth_step(std::size_t pose, int j) const {
  return std::min(jumping_step(pose, j), kSmoothStep + kSmoothGain * length(pose - 1, pose));
}

void Course::smooth_room(std::size_t from, std::size_t to, double* room) const {
  std::fill_n(room, variables, 0.0);
  for (std::size_t pose = from + 1; pose <= to; ++pose) {
    for (int j = 0; j < variables; ++j) room[j] += smooth_step(pose, j);
  }
}

bool Course::obeys_max_step(std::size_t pose, const double* before, const double* q) const {
  for (int j = 0; j < variables; ++j) {
    if (!(std::abs(q[j] - before[j]) <= max_step(pose, j))) return false;
  }
  return true;
}

bool Course::far(std::size_t pose) const { return length(pose - 1, pose) > kFar; }

std::size_t Course::stride(std::size_t from, double length) const {
  const auto after = along_.begin() + from + 1;
  const auto beyond = std::upper_bound(after, along_.end(), along_[from] + std::min(length, kFar));
  return from + std::max<std::size_t>(beyond - after, 1);
}

Solutions Course::solve(std::size_t pose, JointValues seed, double resolution) const {
  Query query = seeded_with(seed);
  query.resolution = resolution;
  Solutions found = solver.solve(poses_[pose], query);
  for (std::size_t row = 0; row < found.size(); ++row) {
    task.from_row(found[row].data, &found.values[row * variables]);
  }
  found.dof = variables;
  return found;
}

bool Course::nearest(std::size_t pose, double* q) const {
  double row[kMaxJoints];
  task.to_row(q, row);
  const Query query = seeded_with({row, std::size_t(arm.dof)});
  if (solver.nearest(poses_[pose], query, row) != Status::kSolved) return false;
  task.from_row(row, q);
  return true;
}

bool Course::has_configuration(const double* q) const {
  if (!choices_.filters()) return true;
  double row[kMaxJoints];
  task.to_row(q, row);
  return choices_.keeps(row);
}

bool Course::accepts(std::size_t pose, const double* q) {
  if (!rules_.accept) return true;
  double row[kMaxJoints];
  task.to_row(q, row);
  for (int index = 0; index < arm.dof; ++index) row[index] += 0.0;  // minus zero is zero
  const auto [verdict, unseen] = verdicts_.try_emplace(
      std::string(reinterpret_cast<const char*>(row), arm.dof * sizeof(double)));
  if (unseen) {
    verdict->second = rules_.accept({row, std::size_t(arm.dof)});
    refusals_[pose] += !verdict->second;
    searched(0);
  }
  return verdict->second;
}

void Course::searched(std::size_t poses) {
  searched_ = std::max(searched_, poses);
  if (rules_.progress) rules_.progress((searched_ + finished_) / 2, size());
}

void Course::finished(std::size_t poses) {
  finished_ = std::max(finished_, poses);
  searched(poses);
}

}  // namespace eaik_ros::core::paths

#include "query/goals/least_error.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/simd/vectors.hpp"
#include "model/scatter.hpp"
#include "query/goals/near_starts.hpp"
#include "query/goals/region_search.hpp"
#include "query/goals/task_copy.hpp"
#include "solve/methods.hpp"

namespace eaik_ros::core {
namespace {

/// Past this ratio of the tolerances, rounding hides the looser one from the equations.
constexpr double kLargestRatio = 3e5;
/// Arm sizes and radians. From a seed that is further from the goal, no motion is a jump.
constexpr double kRemoteSeed = 0.7;
/// Summed joint motion over the seed's error, where the arm is not near a singularity.
constexpr double kUsualMotion = 3;
/// Radians. Within the tolerance, a motion this long must be worth an error of the whole tolerance,
/// or of kRoundingError if that is less. A posture so stays put along a valley of rounding errors.
constexpr double kWorthwhileMotion = 0.5 * kJump;
/// Arm sizes and radians. The error of a pose that was rounded; a larger one is worth any motion.
constexpr double kRoundingError = 1e-3;
/// Arm sizes and radians. A looser tolerance says which error to give up, not how precise a pose
/// is.
constexpr double kLoose = 5e-2;
/// Arm sizes and radians. Under a loose tolerance, branches whose errors differ less are as good.
constexpr double kEqualError = 1e-4;
/// Shares of the cost, which leave an error right to three digits and a posture right to five.
constexpr double kRoughGain = 1e-4, kFineGain = 1e-10;
/// Keeps the first steps short in weak directions, so that a descent ends near where it began.
constexpr double kCautious = 4;
/// A miss by more is not put down to rounding, unless the tolerance is half of it.
constexpr Tolerance kWorthMention{2e-3, 2e-2};
/// Blocks of scattered starts for Newton's method, and single starts for a descent.
constexpr int kBlocks = 6, kStarts = 24;
/// Radians. Gets a descent off a saddle, such as a stretched arm that has to shorten.
constexpr double kPush = 1e-2;

}  // namespace

bool may_be_jump(const Task& task, const Region& region, double distance) {
  if (distance <= kJump) return false;
  const Linkage& linkage = task.arm.linkage;
  if (region.orientation != Region::Orientation::kFixed || linkage.step_count == 0) return true;
  // The last axis alone costs a fraction of a pose, and shows most seeds to be remote.
  using namespace baseline;
  const Mount& mount = linkage.mount;
  Vec<double> axis =
      rotate(mount.base_inverse, rotate(task.pose, column<double>(mount.tool_inverse, 2)));
  for (int i = 0; i + 1 < linkage.step_count; ++i) {
    const Step& step = linkage.steps[i];
    const double turn = step.slides ? 0 : step.gain * task.seed[step.variable];
    axis = direction_past(step, cos_sin(step.offset + turn), axis);
  }
  const double most = std::min(kRemoteSeed, (distance - kJump) / kUsualMotion);
  return 2 - 2 * axis.z < most * most;
}

LeastError::LeastError(const Reduction& reduction, const Task& task, const Tolerance& tolerance)
    : reduction_(reduction),
      task_(task),
      descent_(task, reduction.region()),
      tolerance_{std::clamp(tolerance.position, kExact.position, kLargestValue),
                 std::clamp(tolerance.orientation, kExact.orientation, kPi)} {
  const double position = tolerance_.position / task.arm.axes.size;
  const bool turns = reduction.region().orientation != Region::Orientation::kFree;
  const double orientation = turns ? tolerance_.orientation : position;
  looser_ = std::max(position, orientation);
  const auto weight = [&](double own) {
    const double ratio = std::min(looser_ / own, kLargestRatio);
    return ratio * ratio;
  };
  weights_ = {weight(position), weight(orientation)};
}

double LeastError::near(const Tolerance& tolerance) const {
  const bool turns = reduction_.region().orientation != Region::Orientation::kFree;
  return tolerance.position / task_.arm.axes.size + (turns ? tolerance.orientation : 0);
}

double LeastError::cost(const PoseError& error) const {
  return weights_.position * std::pow(error.position / task_.arm.axes.size, 2) +
         weights_.orientation * std::pow(2 * std::sin(0.5 * error.orientation), 2);
}

bool LeastError::enter(double* q) const {
  constexpr int kRebalancings = 3;
  Objective objective{weights_};
  objective.least_gain = kRoughGain, objective.enough = tolerance_, objective.caution = kCautious;
  for (int round = 1;; ++round) {
    const PoseError error = descent_.minimise(objective, q);
    if (within(error, tolerance_)) return true;
    // The least squares may pass one tolerance although some posture keeps both: shift the weight
    // to that one, as in Lawson's method for the least maximum.
    const double position = error.position / tolerance_.position;
    const double orientation = error.orientation / tolerance_.orientation;
    if (round > kRebalancings || !(position * position + orientation * orientation < 2))
      return false;
    objective.weights.position *= position / (position + orientation);
    objective.weights.orientation *= orientation / (position + orientation);
  }
}

PoseError LeastError::lessen(double* q) const {
  double least[kMaxVariables], motion = 0;
  std::copy_n(q, task_.variables, least);
  const double pull = std::pow(std::min(looser_, kRoundingError) / kWorthwhileMotion, 2);
  const PoseError error = descent_.minimise({weights_, pull, q, kFineGain}, least);
  for (int j = 0; j < task_.variables; ++j)
    motion += task_.arm.weight[j] * std::abs(least[j] - q[j]);
  if (!within(error, tolerance_) || (motion > kJump && looser_ <= kRoundingError)) {
    return descent_.error(q);
  }
  std::copy_n(least, task_.variables, q);
  return error;
}

bool LeastError::follow_seed(double remoteness, double* q) const {
  std::copy_n(task_.seed, task_.variables, q);
  return remoteness < kRemoteSeed && enter(q);
}

bool LeastError::spares_jump(double distance, double* q) const {
  const double remoteness = descent_.remoteness(task_.seed);
  if (!(distance > kJump + kUsualMotion * remoteness && follow_seed(remoteness, q))) return false;
  if (distance <= kJump + task_.distance(q)) return false;
  lessen(q);
  // Under a wide tolerance, the least error may lie as far away as the exact answer.
  return distance > task_.distance(q) + (looser_ > kRoundingError ? 0.5 * kJump : 0);
}

void LeastError::find(Status status, bool only_nearest, Shortlist& found) const {
  if (beyond_reach(task_, reduction_.region()) > tolerance_.position) return;
  double q[kMaxVariables];
  const bool loose = looser_ > kLoose;
  const double remoteness = descent_.remoteness(task_.seed);
  if (follow_seed(remoteness, q)) {
    lessen(q);
    // Under a loose tolerance a far branch may be better, but it is not worth a jump from a seed.
    const bool beside = task_.distance(q) < kJump + kUsualMotion * remoteness;
    if (!loose || (beside && task_.seeded)) found.add(q, task_.distance(q));
    if (beside && only_nearest && !found.empty()) return;
  }

  Shortlist fits(task_, kSameFit);
  const auto try_start = [&](const double* start) {
    std::copy_n(start, task_.variables, q);
    if (!enter(q)) return;
    const double least = std::sqrt(cost(lessen(q)));
    fits.add(q, least);
  };
  const double reach = near(tolerance_) + reduction_.off_axis();
  const NearStarts starts(reduction_, descent_, std::min(reach, kLoose), kBlocks, status);
  for (int rank = 0; rank < starts.list.count(); ++rank) {
    if (rank < kLanes || fits.empty()) try_start(starts.list[rank]);
  }
  if (loose) try_start(task_.seed);
  for (int index = 0; index < kStarts; ++index) {
    if (!loose && !(starts.partial && fits.empty() && found.empty())) break;
    task_.scatter_inside(index, q);
    try_start(q);
  }
  for (int rank = 0; rank < fits.count(); ++rank) {
    if (loose && fits.score(rank) > fits.score(0) + kEqualError) break;
    std::copy_n(fits[rank], task_.variables, q);
    turn_to_seed(task_, q);
    found.add(q, task_.distance(q));
  }
}

Violation LeastError::violation() const {
  Violation least;
  const TaskCopy unbounded(task_, false);
  Shortlist found(unbounded, kSameFit);
  LeastError(reduction_, unbounded, tolerance_).find(Status::kNotFound, false, found);
  for (int rank = 0; rank < found.count(); ++rank) {
    double q[kMaxVariables];
    std::copy_n(found[rank], task_.variables, q);
    if (const Violation passed = task_.place(q, 0); passed.joint >= 0) keep_least(passed, least);
  }
  return least;
}

std::optional<PoseError> LeastError::near_miss(Status status) const {
  constexpr int kTries = 2;
  const Tolerance most{std::max(kWorthMention.position, 2 * tolerance_.position),
                       std::max(kWorthMention.orientation, 2 * tolerance_.orientation)};
  if (beyond_reach(task_, reduction_.region()) > most.position) return {};
  // The bounds of a closed form are some times too wide.
  NearStarts starts(reduction_, descent_, std::min(0.1 * near(most), kLoose), 1, status);
  starts.list.add(task_.seed, descent_.remoteness(task_.seed));
  std::optional<PoseError> least;
  Objective objective{weights_};
  objective.least_gain = kRoughGain;
  const auto try_start = [&](double* q) {
    const PoseError error = descent_.minimise(objective, q);
    if (within(error, most) && (!least || cost(error) < cost(*least))) least = error;
  };
  double q[kMaxVariables];
  for (int rank = 0; rank < std::min(kTries, starts.list.count()); ++rank) {
    if (starts.list.score(rank) > 2 * near(most)) break;
    std::copy_n(starts.list[rank], task_.variables, q);
    try_start(q);
  }
  const bool searched = starts.partial && !reduction_.region().is_one_pose();
  for (int index = 0; searched && index < kLanes && !least; ++index) {
    task_.scatter_inside(index, q);
    try_start(q);
  }
  return least;
}

bool LeastError::approximate(double* q) const {
  constexpr double kClearlyLess = 1 - 1e-6;
  std::copy_n(task_.seed, task_.variables, q);
  PoseError least = descent_.minimise({weights_}, q);
  for (int start = 0; start < (task_.seeded ? 2 : kStarts) && !within(least, tolerance_); ++start) {
    double other[kMaxVariables];
    for (int j = 0; j < task_.variables; ++j) {
      other[j] = q[j] + (start == 0 ? kPush : -kPush) * scatter(0, j);
    }
    if (!task_.seeded) task_.scatter_inside(start, other);
    const PoseError error = descent_.minimise({weights_}, other);
    if (!(cost(error) < kClearlyLess * cost(least))) continue;
    least = error;
    std::copy_n(other, task_.variables, q);
  }
  return within(least, tolerance_);
}

}  // namespace eaik_ros::core

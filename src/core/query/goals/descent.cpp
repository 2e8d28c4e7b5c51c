#include "query/goals/descent.hpp"

#include <algorithm>
#include <cmath>

namespace eaik_ros::core {
namespace {

constexpr int kMostSteps = 200, kMostCorrections = 4;
/// Radians. Past this a quadratic says little of a sine.
constexpr double kLongestTurn = 0.8;
/// Of the largest weight. Less is lost in rounding.
constexpr double kLeastDamping = 1e-14;
/// Arm sizes and radians. What rounding leaves in an error.
constexpr double kResidualNoise = 0.5 * kRounding;
/// Shares of the promised gain, between which the damping stays as it is.
constexpr double kPoorStep = 0.25, kGoodStep = 0.6;
/// Where a step leaves more than this share of the cost, Gauss and Newton's Hessian is too rough.
constexpr double kSlowFall = 0.5;
/// Metres and radians. So far inside the pose tolerance that weak directions are accurate too.
constexpr Tolerance kConverged{1e-12, 1e-12};
/// A share of the cost. With less to gain, a descent is at a minimum that is not zero.
constexpr double kStalled = 1e-3;
/// The weight of the errors against the distance. It moves the minimum by about its inverse.
constexpr double kPenalty = 1e8;
/// A share of the squared distance, which leaves the posture about its root from the minimum.
constexpr double kNearestGain = 1e-12, kRoughGain = 1e-3;

/// One call of `minimise`.
class Run {
 public:
  Run(const Task& task, const Gauge& gauge, const Objective& objective, const double* q)
      : task_(task),
        gauge_(gauge),
        objective_(objective),
        n_(task.variables),
        stiffest_(std::max(objective.weights.position, objective.weights.orientation)) {
    program_.variables = n_, program_.longest_turn = kLongestTurn,
    program_.slides = task.arm.slides;
    std::copy_n(q, n_, at_->q);
    cost_ = evaluate(*at_);
  }

  const Stance& descend() {
    for (int count = 0; count < kMostSteps && cost_ > 0 && !close_enough(); ++count) {
      double step[kMaxVariables];
      const double damping = caution_ * std::min(cost_, stiffest_) + kLeastDamping * stiffest_;
      if (!plan(damping, step)) break;
      const Wrench expected = gauge_.wrench(*at_, program_, step);
      shorten(step);
      const double promised = program_.gain(step);
      const double noise = kResidualNoise * std::sqrt(cost_ * stiffest_);
      if (!(promised > objective_.least_gain * cost_ + noise)) break;

      const double reached = take(step, damping, cost_ - kGoodStep * promised);
      const double success = (cost_ - reached) / promised;
      caution_ *= success > kGoodStep ? 0.2 : success > kPoorStep ? 1 : 4;
      if (!(success > 0)) {
        // The next step must be shorter than this one, however little the damping counted in it.
        caution_ = std::max(caution_, promised / (squared(step) * std::min(cost_, stiffest_)));
        continue;
      }
      slow_ = reached > kSlowFall * cost_ || objective_.pull > 0;
      std::swap(at_, trial_), cost_ = reached, expected_ = expected;
    }
    return *at_;
  }

 private:
  bool close_enough() const {
    return objective_.enough.position > 0 && within(gauge_.error(*at_), objective_.enough);
  }

  double squared(const double* step) const {
    double sum = 0;
    for (int j = 0; j < n_; ++j) sum += step[j] * step[j];
    return sum;
  }

  double pull_on(int j) const {
    return objective_.pull * task_.arm.weight[j] * task_.arm.weight[j];
  }

  double evaluate(Stance& stance) const {
    task_.clamp(stance.q);
    gauge_.place(stance);
    double cost = gauge_.cost(stance, objective_.weights);
    for (int j = 0; j < n_ && objective_.pull > 0; ++j) {
      const double away = stance.q[j] - objective_.centre[j];
      cost += pull_on(j) * away * away;
    }
    return cost;
  }

  double move(const Stance& from, const double* step, Stance& to) const {
    for (int j = 0; j < n_; ++j) {
      to.q[j] = step[j] == 0                   ? from.q[j]
                : step[j] == program_.lower[j] ? task_.bounds.lower[j]
                : step[j] == program_.upper[j] ? task_.bounds.upper[j]
                                               : from.q[j] + step[j];
    }
    return evaluate(to);
  }

  /// The errors' part of the program.
  void linearise(const Stance& stance, const Wrench* expected) {
    gauge_.write_rows(stance, objective_.weights, expected, program_);
    for (int j = 0; j < n_; ++j) {
      program_.lower[j] = task_.bounds.lower[j] - stance.q[j];
      program_.upper[j] = task_.bounds.upper[j] - stance.q[j];
      if (objective_.frozen >> j & 1) program_.lower[j] = program_.upper[j] = 0;
      program_.gradient[j] = 0;
      std::fill_n(program_.curvature[j], j + 1, 0.0);
    }
    side_[3] = std::abs(side_[3]);  // a cone's row points outwards wherever it is taken
  }

  /// Newton's step where that is wanted and leads to a minimum, or else Gauss and Newton's.
  bool plan(double damping, double* step) {
    for (bool curved = slow_;; curved = false) {
      linearise(*at_, slow_ ? &expected_ : nullptr);
      for (int j = 0; j < n_ && objective_.pull > 0; ++j) {
        program_.curvature[j][j] = pull_on(j);
        program_.gradient[j] = pull_on(j) * (at_->q[j] - objective_.centre[j]);
      }
      if (curved) gauge_.add_curvature(*at_, objective_.weights, expected_, program_);
      if (program_.solve(damping, side_, step)) return true;
      if (!curved) return false;
    }
  }

  void shorten(double* step) const {
    const double longest = program_.largest_turn(step);
    for (int j = 0; j < n_ && longest > kLongestTurn; ++j) step[j] *= kLongestTurn / longest;
  }

  /// Puts the trial at the step's end. While its cost is above `wanted`, corrects it towards the
  /// errors that the step was planned to leave. Returns the cost.
  double take(const double* step, double damping, double wanted) {
    double cost = move(*at_, step, *trial_);
    if (cost <= wanted) return cost;
    double planned[kRows];
    for (int r = 0; r < kRows; ++r) planned[r] = program_.excess(r, program_.moved(r, step));
    if (gauge_.region().is_cone()) planned[4] = planned[5] = 0;  // those rows hold no error
    for (int count = 0; count < kMostCorrections && cost > wanted; ++count) {
      linearise(*trial_, nullptr);
      double astray = 0, correction[kMaxVariables];
      for (int r = 0; r < kRows; ++r) {
        program_.value[r] -= planned[r];
        astray += program_.weight[r] * std::pow(program_.excess(r, program_.value[r]), 2);
      }
      int side[kRows];
      std::copy_n(side_, kRows, side);
      if (astray < kPoorStep * (cost - wanted) && count > 0) break;
      if (!program_.solve(damping + astray, side, correction)) break;
      const double corrected = move(*trial_, correction, *spare_);
      if (!(corrected < cost)) break;
      std::swap(trial_, spare_), cost = corrected;
    }
    return cost;
  }

  const Task& task_;
  const Gauge& gauge_;
  const Objective& objective_;
  const int n_;
  const double stiffest_;
  Stance stances_[3], *at_ = &stances_[0], *trial_ = &stances_[1], *spare_ = &stances_[2];
  Program program_;
  int side_[kRows] = {};
  double cost_;
  double caution_ =
      objective_.caution;  ///< The damping over the cost, so that it fades as the errors do.
  bool slow_ = false;
  Wrench expected_;
};

}  // namespace

PoseError Descent::error(const double* q) const { return gauge_.error(gauge_.bearing(q)); }

double Descent::remoteness(const double* q) const {
  return std::sqrt(gauge_.cost(gauge_.bearing(q), {}));
}

PoseError Descent::minimise(const Objective& objective, double* q) const {
  Run run(task_, gauge_, objective, q);
  const Stance& end = run.descend();
  std::copy_n(end.q, task_.variables, q);
  return gauge_.error(end);
}

bool Descent::reach(double* q, unsigned frozen) const {
  Objective objective;
  objective.least_gain = kStalled, objective.enough = kConverged, objective.frozen = frozen;
  return within(minimise(objective, q), kExact);
}

void Descent::slide_roughly(double* q) const {
  minimise({{kPenalty, kPenalty}, 1, task_.seed, kRoughGain}, q);
}

void Descent::slide(double* q) const {
  double nearer[kMaxVariables];
  std::copy_n(q, task_.variables, nearer);
  minimise({{kPenalty, kPenalty}, 1, task_.seed, kNearestGain}, nearer);
  if (reach(nearer) && task_.squared_distance(nearer) < task_.squared_distance(q)) {
    std::copy_n(nearer, task_.variables, q);
  }
}

}  // namespace eaik_ros::core

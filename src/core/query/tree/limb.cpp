#include "query/tree/limb.hpp"

#include <algorithm>
#include <cmath>

#include "model/input.hpp"
#include "model/scatter.hpp"
#include "query/choices/elsewhere.hpp"
#include "solve/methods.hpp"

namespace eaik_ros::core {
namespace {

/// Postures from which the shell is measured.
constexpr int kShellSamples = 256;
/// Radians between a probe's samples of a self-motion. Few limits leave only shorter arcs.
constexpr double kProbeResolution = 0.6;

}  // namespace

/// The wish, over the limb's own joints.
class Limb::OwnQuery : public Query {
 public:
  OwnQuery(const Limb& limb, const Wish& wish) : Query(wish.query), limb_(limb), wish_(wish) {
    for (std::size_t j = 0; j < limb.columns_.size(); ++j) {
      const int column = limb.columns_[j];
      seed_[j] = wish.seed[column];
      change_[j] = std::max(seed_[j] - wish.lower[column], wish.upper[column] - seed_[j]);
    }
    const std::size_t dof = limb.arm_.dof;
    seed = {seed_, dof}, max_change = {change_, wish.narrowed ? dof : 0};
  }
  OwnQuery(const OwnQuery&) = delete;  // it points into itself
  OwnQuery& operator=(const OwnQuery&) = delete;

  /// `max_change` is the same to either side, so a seed off the middle of the bounds widens them.
  bool bring_inside(double* own) const {
    for (std::size_t j = 0; wish_.narrowed && j < limb_.columns_.size(); ++j) {
      const int column = limb_.columns_[j];
      const double inside = std::clamp(own[j], wish_.lower[column], wish_.upper[column]);
      if (std::abs(inside - own[j]) > kRigidError) return false;
      own[j] = inside;
    }
    return true;
  }

 private:
  const Limb& limb_;
  const Wish& wish_;
  double seed_[kMaxJoints] = {}, change_[kMaxJoints] = {};
};

Limb::Limb(const Chain& chain, std::vector<int> columns, SolverOptions options)
    : arm_(chain, std::move(options)), columns_(std::move(columns)) {
  measure_shell();
}

void Limb::measure_shell() {
  const Axes& axes = arm_.axes;
  const bool has_wrist = axes.count() > 0 && !goals_.relaxed({});
  shoulder_ = axes.count() > 0 ? axes.list[0].point : Vector3d::Zero();
  wrist_ = has_wrist ? Vector3d(axes.tip.inverse() * axes.list.back().point) : Vector3d::Zero();
  least_reach_ = std::numeric_limits<double>::infinity(), most_reach_ = 0;
  for (int sample = 0; sample < kShellSamples; ++sample) {
    double q[kMaxVariables];
    for (int j = 0; j < arm_.variables; ++j) {
      const double lower = std::max(arm_.lower[j], std::min(-kPi, arm_.upper[j] - kTurn));
      const double upper = std::min(arm_.upper[j], lower + kTurn);
      q[j] = lower + (upper - lower) * (0.5 + 0.5 * scatter(sample, j));
    }
    const double reach = (tip_at(axes, q) * wrist_ - shoulder_).norm();
    least_reach_ = std::min(least_reach_, reach), most_reach_ = std::max(most_reach_, reach);
  }
}

bool Limb::too_short(const Query& query) const {
  const Relaxation& free = arm_.options.relaxation;
  const int turns = query.position_only || free.max_tilt > 0 ? 0 : free.spin_axis ? 2 : 3;
  return arm_.mobility < turns + (free.position_box.array() == 0).count();
}

double Limb::margin(const Pose& goal) const {
  const double reach = (goal * wrist_ - shoulder_).norm();
  return std::min(reach - least_reach_, most_reach_ - reach) +
         arm_.options.relaxation.position_box.norm();
}

void Limb::write(const double* own, Row& q) const {
  for (std::size_t j = 0; j < columns_.size(); ++j) q[columns_[j]] = own[j];
}

Status Limb::nearest(const Pose& goal, const Wish& wish, Row& q) const {
  const OwnQuery query(*this, wish);
  double own[kMaxJoints];
  const Status status = goals_.nearest(goal, query, own);
  if (status != Status::kSolved && status != Status::kApproximate) return status;
  if (!query.bring_inside(own)) return Status::kOutsideLimits;
  write(own, q);
  return status;
}

bool Limb::probe(const Pose& goal, const Wish& wish, int round, Row& q) const {
  const bool relaxed = goals_.relaxed(wish.query);
  const Method method = wish.query.position_only ? Method::kNumerical : goals_.method();
  if (method <= Method::kAlgebraic || (!relaxed && method == Method::kNumerical)) {
    return nearest(goal, wish, q) == Status::kSolved;
  }
  // A search would take long to fail. A solution of the whole pose meets a relaxed goal as well.
  OwnQuery query(*this, wish);
  query.position_only = false;
  Task task(arm_, query);
  task.pose = checked_pose(goal);
  std::vector<double> rows;
  if (double own[kMaxJoints]; is_complete(task) && solve_nearest(task, own).count > 0) {
    rows.assign(own, own + arm_.dof);
  }
  add_samples(task, kProbeResolution, 0.5 + 0.5 * scatter(round, 0), rows);
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t at = 0; at < rows.size(); at += arm_.dof) {
    const double distance = task.squared_distance(&rows[at]);
    if (distance >= least || !query.bring_inside(&rows[at])) continue;
    least = distance;
    write(&rows[at], q);
  }
  return std::isfinite(least);
}

void Limb::improve(const Pose& goal, const Wish& wish, Row& q) const {
  if (arm_.method != Method::kRedundant || !goals_.relaxed(wish.query)) {
    nearest(goal, wish, q);
    return;
  }
  // So many freedoms are slow to search, and the body's slide will use those of the goal.
  OwnQuery query(*this, wish);
  query.position_only = false;
  double own[kMaxJoints];
  for (std::size_t j = 0; j < columns_.size(); ++j) own[j] = q[columns_[j]];
  Task task(arm_, query);
  task.pose = to_rigid(tip_at(arm_.axes, own));
  if (solve_nearest(task, own).count > 0 && query.bring_inside(own)) write(own, q);
}

Solutions Limb::solve(const Pose& goal, const Wish& wish) const {
  const OwnQuery query(*this, wish);
  Solutions found;
  goals_.solve(goal, query, found);
  keep_rows(found, [&](double* own) { return query.bring_inside(own); });
  if (found.empty() && found.status <= Status::kApproximate) found.status = Status::kOutsideLimits;
  return found;
}

}  // namespace eaik_ros::core

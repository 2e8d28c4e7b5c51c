#include "query/goals/reduction.hpp"

#include <algorithm>
#include <cmath>

#include "derive/mobility.hpp"
#include "kernel/simd/trigonometry.hpp"
#include "model/input.hpp"

namespace eaik_ros::core {
namespace {

using Orientation = Region::Orientation;

/// Radians and metres. A joint this near to the free axis cannot use up the pose tolerance.
constexpr double kOnAxis = 2e-11;
/// Radians and metres. Admits pi typed to three decimals.
constexpr double kRoundedOffAxis = 2e-3;
/// Arm sizes a radian. A motion weaker than this comes from a description's rounding, and the
/// methods for arms that have all their motions are ill-conditioned in it.
constexpr double kFirmMotion = 1e-4;
/// A self-motion of one freedom is a curve, which the redundant method follows.
constexpr int kMostDirectVariables = 7;

/// How far a joint is from turning the tip in only a way that is free, wherever it stands.
double off_free_axis(const Axis& axis, const Pose& tip, const Region& region) {
  const double askew = region.orientation == Orientation::kFree
                           ? 0
                           : axis.direction.cross(tip.linear() * region.axis).norm();
  return askew + axis.direction.cross(tip.translation() - axis.point).norm();
}

Query seeded_with(JointValues seed) {
  Query query;
  query.seed = seed;
  return query;
}

JointValues extended_seed(const Reduction& reduction, const Task& real, double spin, double* seed) {
  if (!real.seeded) return {};
  const Arm& extended = *reduction.extended();
  // The virtual joint also makes the turn that a locked idle joint no longer can.
  for_each_lane(reduction.idle_set(), [&](int j) {
    const Axes& axes = real.arm.axes;
    const double along = axes.list[j].direction.dot(axes.tip.linear() * reduction.region().axis);
    spin += along * (real.seed[j] - extended.held[real.arm.column[j]]);
  });
  real.to_row(real.seed, seed);
  std::fill(seed + real.arm.dof, seed + extended.dof,
            spin - kTurn * baseline::nearest_integer(spin * (1 / kTurn)));
  return {seed, std::size_t(extended.dof)};
}

/// Lines up with nothing, so that a virtual wrist is not straight at the poses that people ask for.
const Rigid& any_orientation() {
  static const Rigid frame = to_rigid(Pose(Eigen::AngleAxisd(1.0, any_direction(1))));
  return frame;
}

}  // namespace

Reduction::Reduction(const Arm& real, const Region& region) : real_(real), region_(region) {
  if (region.orientation == Orientation::kFixed || real.variables == 0) return;
  const bool point = region.orientation == Orientation::kFree;
  if (real.chain.joints.size() + (point ? 3 : 1) > kMaxJoints) return;
  find_idle_joints();
  if (!point) {
    add_spin();
  } else if (real.variables - __builtin_popcount(idle_) <= 3) {
    add_wrist();
  } else {
    return;
  }
  const Arm& arm = *extended_;
  solves_centre_ = arm.method != Method::kNumerical && arm.variables <= kMostDirectVariables &&
                   mobility(arm.linkage, kFirmMotion) == arm.mobility;
}

Method Reduction::method() const {
  if (region_.is_one_pose()) return real_.method;
  return is_direct() ? extended_->method : Method::kNumerical;
}

void Reduction::rest_idle_joints(const Task& task, double* q) const {
  for_each_lane(idle_, [&](int j) {
    q[j] = std::clamp(task.seed[j], task.bounds.lower[j], task.bounds.upper[j]);
  });
}

bool Reduction::self_moving() const {
  if (region_.is_one_pose()) return real_.self_moving();
  if (real_.variables == 0) return false;
  return region_.has_room() || any_idle() || !extended_ || extended_->self_moving();
}

void Reduction::find_idle_joints() {
  if (real_.coupled()) return;
  const Axes& axes = real_.axes;
  const Axis* slide = nullptr;
  for (int j = axes.count() - 1; j >= 0; --j) {
    const Axis& axis = axes.list[j];
    if (slide != nullptr && axis.direction.cross(slide->direction).norm() > kOnAxis) return;
    if (axis.slides) {  // a SCARA's quill may turn first and slide then
      slide = &axis;
      continue;
    }
    const double off = off_free_axis(axis, axes.tip, region_);
    // Only joints that can make up for the rounding in every direction may hold such a one still.
    const bool mendable =
        region_.orientation == Orientation::kAboutAxis && real_.mobility == 6 && idle_ == 0;
    if (off > (mendable ? kRoundedOffAxis : kOnAxis)) return;
    idle_ |= 1u << j;
    if (off > kOnAxis) off_axis_ = 2 * off * std::max(1.0, 1 / axes.size);
  }
}

void Reduction::extend(const Vector3d& first_axis, const Vector3d& point) {
  Chain chain = real_.chain;
  SolverOptions options;
  options.locked = real_.options.locked;
  options.joint_weights = real_.options.joint_weights;
  options.joint_weights.resize(real_.dof, 1.0);
  for (int j = 0; j < real_.variables; ++j) {
    if (!idle(j)) continue;
    options.locked[real_.joint_of_column(real_.column[j]).name] =
        std::clamp(0.0, real_.lower[j], real_.upper[j]);
  }
  const auto append = [&](const Vector3d& axis) -> Joint& {
    Joint joint;
    joint.name = "(virtual " + std::to_string(options.joint_weights.size() - real_.dof + 1) + ")";
    joint.origin = chain.tool * Eigen::Translation3d(point), joint.axis = axis;
    chain.tool = Eigen::Translation3d(-point);
    options.joint_weights.push_back(0);
    return chain.joints.emplace_back(std::move(joint));
  };
  append(first_axis);
  if (region_.orientation == Orientation::kFree) {
    // Half a turn of the middle joint gives each orientation once.
    Joint& middle = append(first_axis.unitOrthogonal());
    middle.lower = 0, middle.upper = kPi;
    append(first_axis);
  }
  extended_ = std::make_unique<Arm>(std::move(chain), std::move(options));
}

void Reduction::add_spin() {
  if (!rounded()) return extend(region_.axis);
  // On the idle joint's own axis, the virtual one keeps the arm in its class.
  const Axis& axis = real_.axes.list[__builtin_ctz(idle_)];
  const Pose to_tip = real_.axes.tip.inverse();
  const Vector3d direction = to_tip.linear() * axis.direction, point = to_tip * axis.point;
  extend(std::copysign(1.0, direction.dot(region_.axis)) * direction,
         point - direction * direction.dot(point));
}

void Reduction::add_wrist() {
  extend(any_direction(0));
  if (extended_->method == Method::kClosedForm) return;
  // With a slide, the class of a SCARA wants the wrist's first axis along it.
  const auto& list = real_.axes.list;
  const auto slide = std::find_if(list.begin(), list.end(), [](auto& axis) { return axis.slides; });
  if (slide == list.end()) return;
  extend(real_.axes.tip.linear().transpose() * slide->direction);
  if (!extended_->closed_form) extend(any_direction(0));
}

ExtendedTask::ExtendedTask(const Reduction& reduction, const Task& real, double spin)
    : reduction_(reduction),
      real_(real),
      task_(*reduction.extended(), seeded_with(extended_seed(reduction, real, spin, seed_))) {
  task_.pose = real.pose;
  if (reduction.region().orientation == Orientation::kFree) {
    std::copy_n(any_orientation().rotation[0], 9, task_.pose.rotation[0]);
  }
  if (real.bounds.lower == real.arm.lower) return;
  std::copy_n(task_.arm.lower, task_.variables, lower_);
  std::copy_n(task_.arm.upper, task_.variables, upper_);
  for (int j = 0, kept = 0; j < real.variables; ++j) {
    if (reduction.idle(j)) continue;
    lower_[kept] = real.bounds.lower[j], upper_[kept++] = real.bounds.upper[j];
  }
  task_.bounds.lower = lower_, task_.bounds.upper = upper_;
  std::copy_n(task_.seed, task_.variables, seed_);
  task_.reseed(seed_);
}

void ExtendedTask::to_real(const double* row, double* q) const {
  real_.from_row(row, q);
  reduction_.rest_idle_joints(real_, q);
}

}  // namespace eaik_ros::core

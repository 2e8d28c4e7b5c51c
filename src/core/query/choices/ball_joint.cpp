#include "query/choices/ball_joint.hpp"

#include <algorithm>

namespace eaik_ros::core {
namespace {

/// Arm sizes. Past this gap, the arm with a true ball joint is a poor guide at too many poses.
constexpr double kWidestGap = 2e-3;

/// A joint about `axis` through `point`, after one through `before`. Its frame is never turned.
Joint turning(const std::string& name, const Vector3d& axis, const Vector3d& point,
              const Vector3d& before) {
  Joint joint;
  joint.name = name, joint.axis = axis;
  joint.origin.translation() = point - before;
  return joint;
}

}  // namespace

/// The axes as seen from one end of the arm.
struct BallJoint::End {
  End(const SevenAxes& arm, bool wrist)
      : at_wrist(wrist),
        axes(wrist ? inverse_of(arm.axes) : arm.axes),
        centre(wrist ? arm.wrist : arm.shoulder),
        far(wrist ? arm.shoulder : arm.wrist) {
    for (int i = 0; i < 3; ++i) {
      gap += axes.list[i].direction.cross(centre - axes.list[i].point).norm();
    }
    const Vector3d outward = (arm.elbow - centre).normalized(), across = outward.unitOrthogonal();
    to_elbow << outward, across, outward.cross(across);
  }

  /// Appends the arm's joints from `first` to `last`. Those of the ball pass through its centre.
  Solver solver(Chain chain, int first, int last, const Arm& limits) const {
    SolverOptions options;
    options.joint_weights.assign(chain.joints.size(), 1);
    Vector3d before = centre;
    for (int i = first; i <= last; ++i) {
      const Axis& axis = axes.list[i];
      const Vector3d point = i < 3 ? centre : axis.point;
      Joint joint = turning(std::to_string(i), axis.gain * axis.direction, point, before);
      joint.lower = limits.lower[axis.variable], joint.upper = limits.upper[axis.variable];
      chain.joints.push_back(joint);
      // Not zero, which all three of the ball might be.
      options.joint_weights.push_back(std::max(limits.weight[axis.variable], kRounding));
      before = point;
    }
    if (last > 2) chain.tool.translation() = far - before;
    return Solver(std::move(chain), std::move(options));
  }

  Solver ball(const Arm& limits) const { return solver({}, 0, 2, limits); }
  Solver rest(const Arm& limits) const {
    Chain chain{{turning("lift", to_elbow.col(2), centre, centre),
                 turning("roll", to_elbow.col(0), centre, centre)}};
    return solver(std::move(chain), 3, 6, limits);
  }

  bool at_wrist;
  Axes axes;
  Vector3d centre, far;
  Eigen::Matrix3d to_elbow;
  double gap = 0;
};

std::optional<BallJoint> BallJoint::of(const SevenAxes& arm, const Arm& limits) {
  const End shoulder(arm, false), wrist(arm, true);
  const End& end = wrist.gap < shoulder.gap ? wrist : shoulder;
  if (end.gap > kWidestGap * arm.axes.size || !(end.to_elbow.determinant() > 0.5))
    return std::nullopt;
  BallJoint joint(end, arm, limits);
  const bool complete = std::max(joint.ball_.method(), joint.rest_.method()) <= Method::kAlgebraic;
  return complete ? std::optional(std::move(joint)) : std::nullopt;
}

BallJoint::BallJoint(const End& end, const SevenAxes& arm, const Arm& limits)
    : at_wrist_(end.at_wrist),
      gap_(end.gap > kExactDeviation * arm.axes.size ? end.gap : 0),
      centre_(end.centre),
      far_(end.far),
      to_elbow_(end.to_elbow),
      tip_inverse_(arm.axes.tip.inverse()),
      ball_(end.ball(limits)),
      rest_(end.rest(limits)) {}

void BallJoint::solve(const ElbowPlane& goal, const Vector3d& shift, const Query& query,
                      std::vector<SevenSolution>& found) const {
  // What the seven joints must do to their far end, and the elbow's plane, from the ball's end.
  Pose motion = goal.pose() * tip_inverse_;
  motion.translation() += shift;
  HalfPlane plane = goal.plane();
  if (at_wrist_) {
    motion = motion.inverse();
    plane = {motion.linear() * -plane.edge, motion.linear() * plane.side};
  }
  Eigen::Matrix3d frame;
  frame << plane.edge, plane.side, plane.normal();
  const Eigen::Matrix3d swivel = frame * to_elbow_.transpose();
  Pose target = Pose::Identity();
  target.linear() = swivel.transpose() * motion.linear();
  target.translation() = swivel.transpose() * (motion * far_ - centre_);

  // The ball's three variables, the two that stand for them, and the other four.
  constexpr double kAny = std::numeric_limits<double>::infinity();
  double seed[9] = {}, change[9] = {0, 0, 0, kAny, kAny};
  for (int i = 0; i < kSeven; ++i) {
    seed[i < 3 ? i : i + 2] = query.seed[variable(i)];
    change[i < 3 ? i : i + 2] = query.max_change.empty() ? kAny : query.max_change[variable(i)];
  }
  const auto part = [&](int first, std::size_t count) {
    Query narrowed;
    narrowed.seed = {seed + first, count}, narrowed.limits = query.limits;
    if (!query.max_change.empty()) narrowed.max_change = {change + first, count};
    return narrowed;
  };

  Solutions outer = rest_.solve(target, part(3, 6)), inner;
  for (std::size_t row = 0; row < outer.size(); ++row) {
    const double lift = outer[row][0], roll = outer[row][1];
    if (std::sin(lift) < -kSamePosture) continue;  // the other half of the plane
    Pose turn = Pose::Identity();
    turn.linear() = swivel * (Eigen::AngleAxisd(lift, to_elbow_.col(2)) *
                              Eigen::AngleAxisd(roll, to_elbow_.col(0)))
                                 .toRotationMatrix();
    ball_.solve(turn, part(0, 3), inner);
    for (std::size_t ball = 0; ball < inner.size(); ++ball) {
      SevenSolution solution{{}, outer.singular[row] || inner.singular[ball]};
      for (int i = 0; i < kSeven; ++i)
        solution.q[variable(i)] = i < 3 ? inner[ball][i] : outer[row][i - 1];
      found.push_back(solution);
    }
  }
}

}  // namespace eaik_ros::core

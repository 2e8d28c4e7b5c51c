#include "query/choices/elbow_plane.hpp"

#include <Eigen/LU>
#include <cmath>

#include "model/text.hpp"

namespace eaik_ros::core {
namespace {

/// Metres. A point nearer to a line than this has no direction from it that a pose could fix.
constexpr double kOnLine = 10 * kPoseTolerance;
/// Radians and arm sizes. Newton's method gains nothing below this.
constexpr double kSettled = 1e-14;
/// The same units. A tenth of the pose tolerance, for where the equations are singular.
constexpr double kSolved = 0.1 * kPoseTolerance;
/// Radians. A longer step leaves the region in which the linear model holds, so it is damped.
constexpr double kLongestStep = 0.5;
/// Enough for a double root, where each step only halves the error.
constexpr int kMostSteps = 24;

}  // namespace

std::optional<HalfPlane> HalfPlane::upright(const Vector3d& shoulder_to_wrist, const Vector3d& up) {
  const Vector3d across = shoulder_to_wrist.cross(up);
  if (!(across.norm() > kOnLine)) return std::nullopt;
  const Vector3d edge = shoulder_to_wrist.stableNormalized();
  return HalfPlane{edge, across.cross(edge).stableNormalized()};
}

HalfPlane HalfPlane::turned(double angle) const {
  return {edge, std::cos(angle) * side + std::sin(angle) * normal()};
}

double arm_angle(const Anatomy::Swivel& swivel, const Frames& frames) {
  const Vector3d shoulder = swivel.shoulder.at(frames), elbow = swivel.elbow.at(frames) - shoulder;
  const auto zero = HalfPlane::upright(swivel.wrist.at(frames) - shoulder, swivel.up.at(frames));
  if (!zero || elbow.cross(zero->edge).norm() <= kOnLine) return std::nan("");
  return std::atan2(elbow.dot(zero->normal()), elbow.dot(zero->side));
}

SevenAxes::SevenAxes(const Arm& arm, const Anatomy::Swivel& swivel) : axes(arm.axes) {
  const Frames zero(arm, arm.held);
  shoulder = swivel.shoulder.at(zero), elbow = swivel.elbow.at(zero);
  wrist = swivel.wrist.at(zero), up = swivel.up.at(zero);
}

ElbowPlane::ElbowPlane(const SevenAxes& arm, const Pose& pose, double angle)
    : arm_(arm), pose_(pose) {
  const Vector3d wrist = pose * (arm.axes.tip.inverse() * arm.wrist);
  const auto zero = HalfPlane::upright(wrist - arm.shoulder, arm.up);
  if (!zero) {
    refuse(
        "the arm angle is undefined at this pose, which puts the wrist on the arm's first axis; "
        "lock a joint instead");
  }
  plane_ = zero->turned(angle);
}

ElbowPlane::Linear ElbowPlane::linearise(const Seven& q) const {
  const double scale = 1 / arm_.axes.size;
  Eigen::Matrix3d turn = Eigen::Matrix3d::Identity();
  Vector3d shift = Vector3d::Zero(), axis[kSeven], point[kSeven], elbow = shift;
  for (int j = 0; j < kSeven; ++j) {
    const Axis& at_zero = arm_.axes.list[j];
    axis[j] = turn * at_zero.direction, point[j] = turn * at_zero.point + shift;
    if (j == 3) elbow = turn * arm_.elbow + shift;
    turn = turn * Eigen::AngleAxisd(q[j], at_zero.direction).toRotationMatrix();
    shift = point[j] - turn * at_zero.point;
  }
  const Vector3d tip = turn * arm_.axes.tip.translation() + shift, normal = plane_.normal() * scale;
  Eigen::Quaterniond error(
      Eigen::Matrix3d(pose_.linear() * (turn * arm_.axes.tip.linear()).transpose()));

  Linear model;
  model.residual << (pose_.translation() - tip) * scale,
      std::copysign(2.0, error.w()) * error.vec(), normal.dot(arm_.shoulder - elbow);
  for (int j = 0; j < kSeven; ++j) {
    model.jacobian.col(j) << axis[j].cross(tip - point[j]) * scale, axis[j],
        j < 3 ? normal.dot(axis[j].cross(elbow - point[j])) : 0;
  }
  model.side = plane_.side.dot(elbow - arm_.shoulder);
  return model;
}

Seven ElbowPlane::Linear::solve(const Seven& wanted, int* orientation) const {
  const auto factors = jacobian.partialPivLu();
  if (orientation != nullptr) *orientation = factors.determinant() < 0 ? -1 : 1;
  return factors.solve(wanted);
}

double ElbowPlane::Linear::determinant() const { return jacobian.partialPivLu().determinant(); }

Seven ElbowPlane::Linear::step() const {
  const Seven newton = solve(residual);
  if (newton.norm() < kLongestStep) return newton;
  Linear damped = *this;
  damped.jacobian = jacobian.transpose() * jacobian;
  damped.jacobian.diagonal().array() += residual.squaredNorm() + kRounding;
  return damped.solve(jacobian.transpose() * residual);
}

bool ElbowPlane::settle(Seven& q) const {
  double least = std::numeric_limits<double>::infinity(), side = 0;
  Seven next = q;
  for (int count = 0; count < kMostSteps; ++count) {
    const Linear model = linearise(next);
    const double error = model.residual.norm();
    if (error < least) {
      least = error, side = model.side, q = next;
    } else if (least < kSolved) {
      break;
    }
    if (least < kSettled) break;
    const Seven step = model.step();
    // On a continuum, rounding alone would send a solution far along it.
    if (least < kSolved && step.norm() > kSamePosture) break;
    next += step;
  }
  return least * std::max(1.0, arm_.axes.size) < kPoseTolerance && side > -kOnLine;
}

}  // namespace eaik_ros::core

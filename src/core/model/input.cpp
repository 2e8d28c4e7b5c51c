#include "model/input.hpp"

#include <cmath>

#include "model/text.hpp"

namespace eaik_ros::core {
namespace {

template <class Describe>
void check_frame(Pose& frame, const Describe& what) {
  Rigid unused;
  if (!read_rigid(frame.data(), 1, 4, unused)) frame = nearest_rigid(frame.matrix(), what());
  if (frame.translation().squaredNorm() > kLargestValue * kLargestValue) {
    refuse(what() + " is more than " + number(kLargestValue, 6) + " m away; lengths are in metres");
  }
}

void check_limits(const Joint& joint) {
  if (joint.lower <= joint.upper && joint.lower <= kLargestValue && joint.upper >= -kLargestValue) {
    return;
  }
  const char* fault = joint.lower > joint.upper    ? "are crossed; the lower one comes first"
                      : joint.lower <= joint.upper ? "lie too far from zero"
                                                   : "hold NaN";
  refuse("the limits of joint " + quoted(joint.name) + ", " + number(joint.lower) + " to " +
         number(joint.upper) + ", " + fault);
}

void check_joint(Joint& joint) {
  check_frame(joint.origin, [&] { return "the origin of joint " + quoted(joint.name); });
  if (joint.axis.squaredNorm() != 1) {
    const double length = joint.axis.allFinite() ? joint.axis.stableNorm() : 0;
    if (!std::isnormal(length)) {
      refuse("the axis of joint " + quoted(joint.name) + " is zero or not finite");
    }
    // Dividing again would change the last bits of a chain that was stored and read back.
    if (std::abs(length - 1) > kRounding) joint.axis /= length;
  }
  if (!joint.mimic) return check_limits(joint);
  if (!(std::abs(joint.mimic->multiplier) + std::abs(joint.mimic->offset) <= kLargestValue)) {
    refuse("the multiplier or offset of mimic joint " + quoted(joint.name) +
           " is too large or not finite");
  }
}

}  // namespace

void check_chain(Chain& chain) {
  if (chain.joints.empty()) refuse("the chain has no moving joint");
  if (chain.joints.size() > kMaxJoints) {
    refuse("the chain has " + std::to_string(chain.joints.size()) +
           " moving joints, past the limit of " + std::to_string(kMaxJoints));
  }
  for (auto joint = chain.joints.begin(); joint != chain.joints.end(); ++joint) {
    check_joint(*joint);
    for (auto earlier = chain.joints.begin(); earlier != joint; ++earlier) {
      if (earlier->name == joint->name) refuse("two joints are named " + quoted(joint->name));
    }
  }
  check_frame(chain.tool, [] { return std::string("the tool frame"); });
}

void check_length(JointValues values, std::size_t dof, const char* what) {
  if (values.size == dof) return;
  refuse(std::string(what) + " has " + counted(values.size, "value") + ", but the chain has " +
         counted(dof, "joint"));
}

void check_seed(JointValues seed, std::size_t dof) {
  check_length(seed, dof, "the seed");
  for (const double value : seed) {
    if (std::abs(value) <= kLargestValue) continue;
    refuse("the seed holds " + number(value) + "; its values must be finite and within " +
           number(kLargestValue, 6) + " of zero");
  }
}

Pose nearest_rigid(const Eigen::Matrix4d& matrix, const std::string& what) {
  if (!matrix.allFinite()) refuse(what + " holds NaN or infinity; every entry must be finite");
  const Eigen::Vector4d last_row(0, 0, 0, 1);
  if ((matrix.row(3).transpose() - last_row).norm() > kRoughestLastRow) {
    const bool transposed = (matrix.col(3) - last_row).norm() <= kRoughestLastRow;
    refuse(what + (transposed ? " is transposed; the position belongs in the last column"
                              : " must have 0, 0, 0, 1 as its last row"));
  }
  Eigen::Matrix3d rotation = matrix.topLeftCorner<3, 3>();
  const Eigen::Matrix3d identity = Eigen::Matrix3d::Identity();
  if (!((rotation.transpose() * rotation - identity).array().abs() <= kRoughestRotation).all()) {
    refuse(what + " is scaled or sheared; its rotation needs perpendicular columns of length 1");
  }
  if (rotation.determinant() < 0) {
    refuse(what + " is mirrored; its z axis must be the cross product of x and y");
  }
  // Each step towards the polar factor doubles the correct digits.
  for (int step = 0; step < 4; ++step) {
    rotation = (0.5 * rotation * (3 * identity - rotation.transpose() * rotation)).eval();
  }
  Pose pose = Pose::Identity();
  pose.linear() = rotation;
  pose.translation() = matrix.topRightCorner<3, 1>();
  return pose;
}

Rigid to_rigid(const Pose& pose) {
  Rigid frame;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) frame.rotation[i][j] = pose(i, j);
    frame.position[i] = pose(i, 3);
  }
  return frame;
}

}  // namespace eaik_ros::core

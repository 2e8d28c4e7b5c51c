// What follows from a joint vector: where it puts the tip, and what its posture is called.
#include "model/forward.hpp"
#include "model/input.hpp"
#include "model/values.hpp"
#include "query/derived.hpp"

namespace eaik_ros {
namespace {

template <class Visit>
Pose walk(const core::Arm& arm, JointValues q, const Visit& visit) {
  core::check_posture(q, arm.dof);
  Pose frame = Pose::Identity();
  for (std::size_t i = 0; i < arm.chain.joints.size(); ++i) {
    core::advance(frame, arm.chain.joints[i], arm.drive[i].value(q.data));
    visit(frame);
  }
  return frame * arm.chain.tool;
}

}  // namespace

Pose Solver::fk(JointValues q) const {
  return walk(*derived_, q, [](const Pose&) {});
}

std::vector<Pose> Solver::frames(JointValues q) const {
  std::vector<Pose> frames;
  const Pose tip = walk(*derived_, q, [&](const Pose& frame) { frames.push_back(frame); });
  frames.push_back(tip);
  return frames;
}

PoseError Solver::error(JointValues q, const Pose& pose) const {
  const Pose target = core::nearest_rigid(pose.matrix(), "the pose");
  return derived_->goals.error(fk(q), target);
}

Configuration Solver::configuration(JointValues q) const {
  core::check_posture(q, dof());
  return derived_->choices.configuration(q);
}

double Solver::arm_angle(JointValues q) const {
  core::check_posture(q, dof());
  return derived_->choices.arm_angle(q);
}

}  // namespace eaik_ros

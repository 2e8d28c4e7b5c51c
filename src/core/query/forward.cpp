// Where the joints put the tip.
#include <cmath>

#include "model/forward.hpp"
#include "model/input.hpp"
#include "model/text.hpp"
#include "query/derived.hpp"

namespace eaik_ros {
namespace {

template <class Visit>
Pose walk(const core::Arm& arm, JointValues q, const Visit& visit) {
  core::check_length(q, arm.dof, "the joint vector");
  for (const double value : q) {
    if (!std::isfinite(value)) core::refuse("the joint vector holds NaN or infinity");
  }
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
  const Pose target = core::nearest_rigid(pose.matrix(), "the pose"), reached = fk(q);
  const Eigen::AngleAxisd turn(Eigen::Matrix3d(target.linear().transpose() * reached.linear()));
  return {(target.translation() - reached.translation()).stableNorm(), turn.angle()};
}

}  // namespace eaik_ros

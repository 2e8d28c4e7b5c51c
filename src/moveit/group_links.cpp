#include "group_links.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace eaik_ros::detail {
namespace {

using moveit::core::JointModel;
using moveit::core::JointModelGroup;
using moveit::core::LinkModel;
using moveit::core::PlanarJointModel;

const LinkModel* find_link(const moveit::core::RobotModel& model, const std::string& name) {
  if (!model.hasLinkModel(name)) {
    throw std::invalid_argument("the robot has no link '" + name + "'");
  }
  return model.getLinkModel(name);
}

bool is_fixed(const JointModel& joint) { return joint.getType() == JointModel::FIXED; }

Joint describe(const JointModel& model, std::size_t variable, JointType type,
               const Eigen::Vector3d& axis) {
  Joint joint;
  joint.name = model.getVariableNames()[variable];
  joint.type = type;
  joint.axis = axis;
  // These, unlike the URDF's, take in soft limits and joint_limits.yaml.
  if (const auto& bounds = model.getVariableBounds()[variable]; bounds.position_bounded_) {
    joint.lower = bounds.min_position_;
    joint.upper = bounds.max_position_;
  }
  if (model.getMimic()) {
    joint.mimic =
        Mimic{model.getMimic()->getName(), model.getMimicFactor(), model.getMimicOffset()};
  }
  return joint;
}

std::vector<Joint> describe(const JointModel& model) {
  switch (model.getType()) {
    case JointModel::REVOLUTE:
      return {describe(model, 0, JointType::kRevolute,
                       static_cast<const moveit::core::RevoluteJointModel&>(model).getAxis())};
    case JointModel::PRISMATIC:
      return {describe(model, 0, JointType::kPrismatic,
                       static_cast<const moveit::core::PrismaticJointModel&>(model).getAxis())};
    case JointModel::PLANAR:  // MoveIt ignores the URDF's axis
      return {describe(model, 0, JointType::kPrismatic, Eigen::Vector3d::UnitX()),
              describe(model, 1, JointType::kPrismatic, Eigen::Vector3d::UnitY()),
              describe(model, 2, JointType::kRevolute, Eigen::Vector3d::UnitZ())};
    default:
      throw std::invalid_argument(
          "joint '" + model.getName() +
          "' is floating, which is not modelled. Leave it out of the group, and goals are solved "
          "with the base where it stands; or make it planar, if the base keeps to the floor");
  }
}

/// The group's active joint that is nearest above the link, if there is one.
const JointModel* carrier(const JointModelGroup& group, const LinkModel* link) {
  const auto& active = group.getActiveJointModels();
  for (; link; link = link->getParentLinkModel()) {
    const JointModel* joint = link->getParentJointModel();
    if (std::find(active.begin(), active.end(), joint) != active.end()) return joint;
  }
  return nullptr;
}

}  // namespace

GroupLinks::GroupLinks(const JointModelGroup& group, const std::string& base) : group_(&group) {
  const auto& model = group.getParentModel();
  if (base == model.getModelFrame() && !model.hasLinkModel(base)) return;
  for (anchor_ = find_link(model, base); anchor_ && is_fixed(*anchor_->getParentJointModel());
       anchor_ = anchor_->getParentLinkModel()) {
    anchor_in_base_ = anchor_in_base_ * anchor_->getJointOriginTransform().inverse();
  }
}

std::vector<const LinkModel*> GroupLinks::links_down_to(const std::string& name) const {
  std::vector<const LinkModel*> links;
  for (const LinkModel* link = find_link(group_->getParentModel(), name); link != anchor_;
       link = link->getParentLinkModel()) {
    if (!link) throw std::invalid_argument("link '" + name + "' does not hang from the base");
    links.push_back(link);
  }
  std::reverse(links.begin(), links.end());
  return links;
}

const JointModel& GroupLinks::leader_of(const JointModel& joint) const {
  const JointModel& leader = joint.getMimic() ? *joint.getMimic() : joint;
  if (!group_->hasJointModel(leader.getName())) {
    throw std::invalid_argument("joint '" + leader.getName() +
                                "' is not in the group, yet it moves link '" +
                                joint.getChildLinkModel()->getName() + "'");
  }
  return leader;
}

Chain GroupLinks::chain_to(const std::string& tip) const {
  Chain chain;
  Eigen::Isometry3d origin = anchor_in_base_;
  for (const LinkModel* link : links_down_to(tip)) {
    origin = origin * link->getJointOriginTransform();
    const JointModel& model = *link->getParentJointModel();
    if (is_fixed(model)) continue;
    leader_of(model);
    for (const Joint& joint : describe(model)) {
      chain.joints.emplace_back(joint).origin = origin;
      origin.setIdentity();
    }
  }
  chain.tool = origin;
  return chain;
}

Eigen::Isometry3d GroupLinks::link_pose(const std::string& name,
                                        const std::vector<double>& variables) const {
  Eigen::Isometry3d pose = anchor_in_base_;
  for (const LinkModel* link : links_down_to(name)) {
    pose = pose * link->getJointOriginTransform();
    const JointModel& joint = *link->getParentJointModel();
    if (is_fixed(joint)) continue;
    const double* values =
        variables.data() + group_->getVariableGroupIndex(leader_of(joint).getName());
    const double mimicked = joint.getMimicFactor() * *values + joint.getMimicOffset();
    Eigen::Isometry3d motion = Eigen::Isometry3d::Identity();
    joint.computeTransform(joint.getMimic() ? &mimicked : values, motion);
    pose = pose * motion;
  }
  return pose;
}

std::vector<std::string> limb_tips(const JointModelGroup& group) {
  std::set<const JointModel*> inner;
  for (const JointModel* joint : group.getActiveJointModels()) {
    inner.insert(carrier(group, joint->getParentLinkModel()));
  }
  std::vector<std::string> tips;
  const auto& links = group.getLinkModels();
  for (const JointModel* joint : group.getActiveJointModels()) {
    if (inner.count(joint)) continue;
    const auto is_carried = [&](const LinkModel* link) { return carrier(group, link) == joint; };
    tips.push_back((*std::find_if(links.rbegin(), links.rend(), is_carried))->getName());
  }
  return tips;
}

std::vector<std::string> differential_drives(const JointModelGroup& group) {
  std::vector<std::string> names;
  for (const JointModel* joint : group.getActiveJointModels()) {
    if (joint->getType() == JointModel::PLANAR &&
        static_cast<const PlanarJointModel*>(joint)->getMotionModel() ==
            PlanarJointModel::DIFF_DRIVE) {
      names.push_back(joint->getName());
    }
  }
  return names;
}

}  // namespace eaik_ros::detail

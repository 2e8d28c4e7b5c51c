#include "group_variables.hpp"

#include <algorithm>
#include <cmath>

namespace eaik_ros::detail {

GroupVariables::GroupVariables(const moveit::core::JointModelGroup& group,
                               const std::vector<std::string>& joints)
    : group_(&group), variables_(group.getVariableCount()) {
  if (joints.size() > std::tuple_size_v<JointBuffer>) {
    throw std::invalid_argument("it has more than " +
                                std::to_string(std::tuple_size_v<JointBuffer>) + " joints");
  }
  const auto place = [&](const std::string& name) {
    return static_cast<std::size_t>(group.getVariableGroupIndex(name));
  };
  for (std::size_t i = 0; i < variables_.size(); ++i) variables_[i].leader = i;
  for (const auto* joint : group.getActiveJointModels()) {
    const auto& names = joint->getVariableNames();
    for (const std::string& name : names) variables_[place(name)].active = active_count_++;
    variables_[place(names.back())].wraps = joint->getType() == moveit::core::JointModel::PLANAR;
  }
  for (const std::string& name : joints) {
    variables_[place(name)].joint = places_.size();
    places_.push_back(place(name));
  }
  for (const auto* joint : group.getMimicJointModels()) {
    const std::string& leader = joint->getMimic()->getName();
    if (!group.hasJointModel(leader)) {
      throw std::invalid_argument("joint '" + leader + "' is not in the group, yet '" +
                                  joint->getName() + "' mimics it");
    }
    Variable& follower = variables_[place(joint->getName())] = variables_[place(leader)];
    follower.multiplier = joint->getMimicFactor();
    follower.offset = joint->getMimicOffset();
  }
}

const std::string& GroupVariables::name(std::size_t variable) const {
  if (variable >= variables_.size()) {
    throw std::invalid_argument("the group has no joint with index " + std::to_string(variable));
  }
  return group_->getVariableNames()[variable];
}

std::vector<std::string> GroupVariables::idle() const {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    if (variables_[i].leader == i && !variables_[i].joint) names.push_back(name(i));
  }
  return names;
}

void GroupVariables::check(const std::vector<double>& variables) const {
  if (variables.size() != variables_.size()) {
    throw InvalidState("got " + std::to_string(variables.size()) + " joint values for " +
                       std::to_string(variables_.size()) + " joints");
  }
  for (const Variable& variable : variables_) {
    if (!std::isfinite(variables[variable.leader])) {
      throw InvalidState("the value of joint '" + name(variable.leader) + "' is not finite");
    }
  }
}

JointValues GroupVariables::to_joints(const std::vector<double>& variables,
                                      JointBuffer& buffer) const {
  check(variables);
  for (std::size_t joint = 0; joint < places_.size(); ++joint) {
    buffer[joint] = variables[places_[joint]];
  }
  return {buffer.data(), places_.size()};
}

void GroupVariables::to_variables(JointValues joints, const std::vector<double>& seed,
                                  std::vector<double>& variables) const {
  variables.resize(variables_.size());
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const Variable& variable = variables_[i];
    const double leader = variable.joint ? joints[*variable.joint] : seed[variable.leader];
    variables[i] = variable.wraps ? std::remainder(leader, 2 * M_PI)
                                  : variable.multiplier * leader + variable.offset;
  }
}

JointValues GroupVariables::pick(const std::vector<double>& numbers, const char* what,
                                 JointBuffer& buffer) const {
  if (numbers.empty()) return {};
  if (numbers.size() != variables_.size() && numbers.size() != active_count_) {
    throw std::invalid_argument("got " + std::to_string(numbers.size()) + " " + what + " for " +
                                std::to_string(variables_.size()) + " joints");
  }
  for (std::size_t joint = 0; joint < places_.size(); ++joint) {
    const std::size_t place = places_[joint];
    buffer[joint] = numbers[numbers.size() == active_count_ ? variables_[place].active : place];
  }
  return {buffer.data(), places_.size()};
}

JointValues GroupVariables::to_max_change(const std::vector<double>& limits,
                                          JointBuffer& buffer) const {
  const JointValues max_change = pick(limits, "consistency limits", buffer);
  if (limits.size() != variables_.size()) return max_change;
  // A limit on a mimic joint binds its leader.
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    if (!variables_[i].joint) continue;
    double& limit = buffer[*variables_[i].joint];
    limit = std::min(limit, limits[i] / std::abs(variables_[i].multiplier));
  }
  return max_change;
}

std::vector<double> GroupVariables::to_weights(const std::vector<double>& weights) const {
  JointBuffer buffer;
  const JointValues picked = pick(weights, "joint_weights", buffer);
  return {picked.begin(), picked.end()};
}

}  // namespace eaik_ros::detail

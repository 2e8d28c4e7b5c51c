// Translates between a group's variables and the core's joint vectors, which leave out mimic joints
// and joints that move no tip.
#pragma once

#include <array>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "eaik_ros/query.hpp"
#include "group_links.hpp"

namespace eaik_ros::detail {

/// Room for the core's joint vector of a group with several limbs.
using JointBuffer = std::array<double, 4 * kMaxJoints>;

/// A joint vector of the wrong length, or with a value that is not finite.
struct InvalidState : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

class GroupVariables {
 public:
  /// `joints` names the entries of the core's joint vector.
  GroupVariables(const moveit::core::JointModelGroup& group,
                 const std::vector<std::string>& joints);

  const std::string& name(std::size_t variable) const;
  /// The active variables that move no tip.
  std::vector<std::string> idle() const;

  /// Throws InvalidState.
  void check(const std::vector<double>& variables) const;
  JointValues to_joints(const std::vector<double>& variables, JointBuffer& buffer) const;
  /// Idle variables take the seed's values. `variables` may be the seed.
  void to_variables(JointValues joints, const std::vector<double>& seed,
                    std::vector<double>& variables) const;
  /// These take one number for each variable, one for each active variable, or none.
  JointValues to_max_change(const std::vector<double>& limits, JointBuffer& buffer) const;
  std::vector<double> to_weights(const std::vector<double>& weights) const;

 private:
  struct Variable {
    /// The variable itself, or the one that it mimics.
    std::size_t leader = 0;
    /// The leader's place among the active variables, and in the core's joint vector.
    std::size_t active = 0;
    std::optional<std::size_t> joint = {};
    double multiplier = 1;
    double offset = 0;
    /// MoveIt holds a planar joint's heading to one turn, though the base can spin for ever.
    bool wraps = false;
  };

  JointValues pick(const std::vector<double>& numbers, const char* what, JointBuffer& buffer) const;

  const moveit::core::JointModelGroup* group_;
  std::vector<Variable> variables_;
  /// For each of the core's joints, its place among the variables.
  std::vector<std::size_t> places_;
  std::size_t active_count_ = 0;
};

}  // namespace eaik_ros::detail

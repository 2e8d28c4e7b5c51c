// A mimic joint that undoes its leader about a parallel axis makes a parallelogram: the two only
// shift what follows. Such a chain is an open one whose angles are sums of the variables.
#pragma once

#include <optional>
#include <vector>

#include "derive/closed_form.hpp"

namespace eaik_ros::core {

/// The angle of one joint of the open chain: the sum of the variables, each times its gain.
struct JointSum {
  /// The variable that it gives once those before it are known. Past the arm's own it gives none,
  /// and only has to agree.
  int variable;
  int gain[6];
};

struct OpenChain {
  Axes axes;
  std::vector<JointSum> sums;
};

/// Nothing unless the open chain has at most six joints, and its angles give each variable.
std::optional<OpenChain> open_chain_of(const Axes& coupled, int variables);

/// Turns the open chain's angles into the variables, and sets `virtual_angle` to how far the
/// joints that are left over disagree.
void uncouple(const std::vector<JointSum>& sums, int variables, Postures& postures);

}  // namespace eaik_ros::core

#include "model/values.hpp"

#include <algorithm>
#include <cmath>

#include "model/input.hpp"
#include "model/text.hpp"

namespace eaik_ros::core {

void check_posture(JointValues q, std::size_t dof) {
  check_length(q, dof, "the joint vector");
  for (const double value : q) {
    if (!std::isfinite(value)) refuse("the joint vector holds NaN or infinity");
  }
}

void check_lock(const std::string& joint, double value, double lower, double upper) {
  const double least = std::max(lower, -kLargestValue), most = std::min(upper, kLargestValue);
  if (value >= least && value <= most) return;
  refuse("joint " + quoted(joint) + " cannot be locked at " + number(value, 10) +
         "; within its limits it can be held from " + number(least, 10) + " to " +
         number(most, 10));
}

void check_weights(JointValues weights, std::size_t dof) {
  check_length(weights, dof, "joint_weights");
  for (const double value : weights) {
    if (value >= 0 && std::isfinite(value)) continue;
    refuse("joint_weights holds " + number(value) + "; each must be finite and zero or more");
  }
  if (*std::max_element(weights.begin(), weights.end()) == 0) {
    refuse("every joint's weight is zero; give at least one a weight above that");
  }
}

}  // namespace eaik_ros::core

#include "callbacks.hpp"

#include <algorithm>

namespace eaik_ros::detail {

Search Callbacks::search() {
  Search search;
  search.timeout = std::chrono::duration<double>(std::max(0.0, constraints_.timeout));
  if (constraints_.has_callback()) search.accept = [this](JointValues q) { return accept(q); };
  if (constraints_.has_cost()) {
    search.cost = [this](JointValues q) { return cost(q); };
    if (constraints_.context) {
      state_.emplace(*constraints_.context);
    } else {
      state_.emplace(constraints_.model).setToDefaultValues();
    }
  }
  return search;
}

bool Callbacks::accept(JointValues candidate) {
  variables_.to_variables(candidate, request_.seed, values_);
  moveit_msgs::msg::MoveItErrorCodes verdict;
  (*constraints_.callback)(request_.poses[0], values_, verdict);
  return verdict.val == moveit_msgs::msg::MoveItErrorCodes::SUCCESS;
}

double Callbacks::cost(JointValues candidate) {
  variables_.to_variables(candidate, request_.seed, values_);
  state_->setJointGroupPositions(&group_, values_);
  state_->update();
  double sum = 0;
  for (std::size_t tip = 0; tip < request_.poses.size(); ++tip) {
    sum += (*constraints_.cost)(request_.poses[tip], *state_, &group_, request_.seed);
  }
  return sum;
}

}  // namespace eaik_ros::detail

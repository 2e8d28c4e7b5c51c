// MoveIt's validity callback and cost function, as the core's Search.
#pragma once

#include <optional>
#include <vector>

#include "eaik_ros/solver.hpp"
#include "group_variables.hpp"
#include "request.hpp"

namespace eaik_ros::detail {

/// Lives for one query, and borrows what it is given.
class Callbacks {
 public:
  Callbacks(const moveit::core::JointModelGroup& group, const GroupVariables& variables,
            const Request& request, const Constraints& constraints)
      : group_(group), variables_(variables), request_(request), constraints_(constraints) {}

  Search search();

 private:
  bool accept(JointValues candidate);
  double cost(JointValues candidate);

  const moveit::core::JointModelGroup& group_;
  const GroupVariables& variables_;
  const Request& request_;
  const Constraints& constraints_;
  std::vector<double> values_;
  std::optional<moveit::core::RobotState> state_;
};

}  // namespace eaik_ros::detail

// The core, asked in MoveIt's terms. Bad input throws.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "group_variables.hpp"
#include "limbs.hpp"
#include "locks.hpp"
#include "request.hpp"
#include "settings.hpp"

namespace eaik_ros::detail {

class GroupSolver {
 public:
  using Variables = std::vector<double>;

  GroupSolver(const GroupLinks& links, Settings settings);

  const GroupLinks& links() const { return links_; }
  const GroupVariables& variables() const { return variables_; }
  /// The class and method, and any settings, for the log.
  std::string summary() const;

  /// The variables that the solver searches.
  std::vector<unsigned int> free_variables() const;
  /// Searching these variables instead; if empty, those of the settings.
  GroupSolver with_free_variables(const std::vector<unsigned int>& variables) const;

  ErrorCode search(const Request& request, const Constraints& constraints,
                   Variables& solution) const;

  /// The first of what `solve` gives with NO_DISCRETIZATION.
  ErrorCode nearest(const Request& request, Variables& solution) const;

  /// `steps` has the discretisation of each redundant variable.
  kinematics::KinematicsResult solve(const Request& request, const std::map<int, double>& steps,
                                     std::vector<Variables>& solutions) const;

 private:
  Query to_query(const Request& request, JointBuffer& seed) const;
  Goals to_goals(const Request& request) const;
  /// With the locks of the settings, and `held` locked too, at their values in `posture`. Null if
  /// one of those passes a limit.
  std::shared_ptr<const Limbs> holding(const std::vector<unsigned int>& held,
                                       const Variables& posture) const;
  std::shared_ptr<const Limbs> holding(const Request& request) const;
  Limbs searching(const Limbs& limbs, const std::vector<unsigned int>& variables) const;
  void append(const Solutions& found, const Variables& seed,
              std::vector<Variables>& solutions) const;
  double sample_randomly(const Request& request, const Goals& goals, const Query& query,
                         double step, std::vector<Variables>& solutions) const;

  GroupLinks links_;
  Settings settings_;
  std::shared_ptr<const Locks> locks_;
  std::shared_ptr<const Limbs> limbs_;
  GroupVariables variables_;
};

}  // namespace eaik_ros::detail

// The core's Solver for one tip and its Tree for several, behind one face.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "eaik_ros/solver.hpp"
#include "eaik_ros/tree.hpp"
#include "group_links.hpp"
#include "settings.hpp"

namespace eaik_ros::detail {

/// A pose for each tip. One alone allocates nothing.
struct Goals {
  Pose first;
  std::vector<Pose> others = {};

  const Pose& operator[](std::size_t tip) const { return tip ? others[tip - 1] : first; }
};

class Limbs {
 public:
  /// Takes all of the settings but the weights, whose order depends on `joint_names()`.
  Limbs(const GroupLinks& links, const Settings& settings,
        const std::map<std::string, double>& locked);

  const SolverOptions& options() const { return options_; }
  Limbs with_options(const SolverOptions& options) const;

  std::vector<std::string> joint_names() const;
  std::vector<std::string> free_joints() const;
  /// Whether a goal has a finite set of solutions, but for singular ones.
  bool finite() const;
  std::string summary() const;

  Status nearest(const Goals& goals, const Query& query, double* q) const;
  SearchOutcome search(const Goals& goals, const Query& query, const Search& search,
                       double* q) const;
  Solutions solve(const Goals& goals, const Query& query) const;

 private:
  Limbs(std::vector<Tip> tips, SolverOptions options);

  std::vector<Tip> tips_;
  SolverOptions options_;
  std::variant<Solver, Tree> core_;
};

}  // namespace eaik_ros::detail

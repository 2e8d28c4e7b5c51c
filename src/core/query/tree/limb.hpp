// A run of a tip's joints, with the solver of its own kind.
#pragma once

#include <vector>

#include "query/goals/goals.hpp"

namespace eaik_ros::core {

/// One value for each of a tree's joints.
using Row = std::vector<double>;

/// A tree's query, as its parts need it.
struct Wish {
  const std::vector<Pose>& poses;
  Query query;  ///< Its seed and max_change are not read: `seed` and the bounds stand for them.
  Row seed, lower, upper;
  bool narrowed;  ///< By max_change.
};

class Limb {
 public:
  /// `columns` says where each of the chain's independent joints is in a Row.
  Limb(const Chain& chain, std::vector<int> columns, SolverOptions options);

  const Arm& arm() const { return arm_; }
  const Goals& goals() const { return goals_; }
  const std::vector<int>& columns() const { return columns_; }
  /// Whether it has too few joints to meet its goal from wherever it is mounted.
  bool too_short(const Query& query) const;
  /// How far a goal is inside the shell that the limb's wrist can sweep, in metres. Only a guide.
  double margin(const Pose& goal) const;

  /// Writes the limb's columns of `q` if there is a solution.
  Status nearest(const Pose& goal, const Wish& wish, Row& q) const;
  /// The same with any solution. It may overlook one, and so it fails quickly.
  bool probe(const Pose& goal, const Wish& wish, int round, Row& q) const;
  /// Brings a solution `q` nearer the seed, on another branch if need be.
  void improve(const Pose& goal, const Wish& wish, Row& q) const;
  /// Rows of the limb's own joints, inside the wish's bounds.
  Solutions solve(const Pose& goal, const Wish& wish) const;
  void write(const double* own, Row& q) const;

 private:
  class OwnQuery;

  void measure_shell();

  Arm arm_;
  Goals goals_{arm_};
  std::vector<int> columns_;
  Vector3d shoulder_, wrist_;  ///< In the limb's base frame, and in the tip's.
  double least_reach_, most_reach_;
};

}  // namespace eaik_ros::core

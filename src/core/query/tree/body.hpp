// Newton's method on all the joints of a group at once. It tells the shared joints which way to go.
#pragma once

#include "query/tree/topology.hpp"

namespace eaik_ros::core {

class Body {
 public:
  Body(const Topology& topology, const Group& group, const Wish& wish);

  /// The squared distance from the seed, by the joints' weights.
  double distance(const Row& q) const;
  /// How far the group's `member`-th tip is from its goal, in metres and radians together.
  double error(const Row& q, std::size_t member);
  double error(const Row& q);
  /// Whether every tip meets its goal within the tolerance, on the chain itself.
  bool reaches(const Row& q) const;

  /// Damped steps inside the bounds, until they gain less than a share `gain` of the error. With
  /// `weighed` the light joints move first. Tells whether they ended on an exact solution.
  bool settle(Row& q, bool weighed, double gain);
  /// Moves an exact solution along the others, to where it is about nearest the seed.
  void slide(Row& q);

 private:
  double linearise(const Row& q);
  double linearise(const Row& q, std::size_t member, bool with_jacobian);
  bool plan(const Row& q, double pull, bool weighed, double damping, Row& next);
  bool solve_multipliers();
  double* column(std::size_t variable) { return &jacobian_[variable * height_]; }

  const Topology& topology_;
  const Group& group_;
  const Wish& wish_;
  std::size_t height_, width_;
  std::vector<int> variable_;  ///< Of each column of a Row.
  /// Six rows for each tip. A row that the goal leaves free is zero.
  std::vector<double> jacobian_, residual_;
  std::vector<double> normal_, factor_, wanted_, multipliers_, ease_;
  Row trial_;
};

}  // namespace eaik_ros::core

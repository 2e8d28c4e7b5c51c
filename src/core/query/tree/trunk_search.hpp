// Finds values of a group's shared joints from which every limb reaches its goal.
#pragma once

#include "query/tree/body.hpp"

namespace eaik_ros::core {

class TrunkSearch {
 public:
  /// Each `round` tries other starts.
  TrunkSearch(const Topology& topology, const Group& group, const Wish& wish, int round = 0);

  /// Writes the group's columns of `q` if the status is kSolved or kApproximate.
  Status nearest(Row& q);
  /// Whether a solution is found, however far from the seed.
  bool any();

 private:
  /// A posture of the trunk, and how far inside their shells it leaves the limbs' goals.
  struct Stance {
    Row q;
    double margin;
  };

  const Route& route(std::size_t member) const { return topology_.routes[group_.tips[member]]; }
  Pose goal(std::size_t member, const Row& q) const;
  void scatter_columns(const std::vector<int>& columns, Row& q);
  Stance stance(Row q) const;
  std::vector<Stance> stances();

  bool follow_seed();
  bool find(Row& q);
  bool by_short_limb(Row& q);
  bool by_stances(std::vector<Stance> left, Row& q);
  bool by_steering(const std::vector<Stance>& starts, Row& q);
  bool probe_limbs(Row& q);
  bool restart_limbs(Row& q);
  void finish(Row q);
  void offer(const Row& q);

  const Topology& topology_;
  const Group& group_;
  Wish wish_;  ///< For exact solutions alone.
  bool approximate_;
  Body body_;
  Row start_;  ///< The seed, inside the bounds.
  Row best_;   ///< Empty until there is a solution.
  int draws_;
  std::size_t hardest_ = 0;  ///< The member that failed last, and so is tried first.
};

/// Metres by which the tip's goal is out of all reach; zero if it might be reached.
double beyond_reach(const Topology& topology, std::size_t tip, const Wish& wish);

/// A value for the column anywhere in the wish's bounds, the same for each `draw`.
double scattered(const Topology& topology, const Wish& wish, int column, int draw);

/// Puts each of the columns on its turn nearest the seed.
void turn_to_seed(const Topology& topology, const Wish& wish, const std::vector<int>& columns,
                  Row& q);

}  // namespace eaik_ros::core

// Finds the postures in a region that are locally nearest the seed: for cones, boxes and
// self-motions of several freedoms. It descends from the seed, from the exact solutions of some
// poses in the region, which lie on every branch, and from scattered starts.
#pragma once

#include "query/goals/descent.hpp"
#include "query/goals/reduction.hpp"
#include "query/goals/shortlist.hpp"

namespace eaik_ros::core {

/// Metres by which no posture could come into the region; zero if one might.
double beyond_reach(const Task& task, const Region& region);

class RegionSearch {
 public:
  RegionSearch(const Reduction& reduction, const Task& task);

  void find_nearest();
  /// `samples` adds postures that are not locally nearest. `phase` varies them.
  void find_all(bool samples, double phase);

  /// By their squared distance from the seed.
  const Shortlist& solutions() const { return solutions_; }
  /// For where there are none: what keeps out a posture that meets the goal, if it finds one.
  Violation violation() const;

 private:
  bool follow_seed(double* q);
  /// `spread` scales how far from the seed the first of the `scattered` starts lie.
  void collect(int scattered, double spread, double phase);
  void add_branches_of_centre();
  void add_branches_of_poses(int first);
  /// Returns whether `q` led into the region.
  bool add_member(double* q);
  /// Slides the `tried` nearest members roughly, and the `finished` best of those to the end.
  void add_nearest_points(int tried, int finished);
  void add_nearest_point(const double* member);

  const Reduction& reduction_;
  const Task& task_;
  const Descent descent_;
  Shortlist members_;  ///< Postures that meet the goal, as they were found.
  Shortlist solutions_;
};

}  // namespace eaik_ros::core

// What is derived from a tree's chains, once: which joints are searched, and the limbs beyond them.
#pragma once

#include <memory>

#include "eaik_ros/tree.hpp"
#include "query/tree/limb.hpp"

namespace eaik_ros::core {

/// The way from the base to one tip.
struct Route {
  Chain chain;                ///< With the locked joints folded in.
  std::vector<Drive> drives;  ///< For each of its joints.
  std::size_t trunk = 0;      ///< This many joints come first and are searched.
  std::unique_ptr<Limb> limb;
  /// Trunk and limb as one, where the limb is so short that its goal all but fixes the trunk.
  std::unique_ptr<Limb> whole;

  Pose tip(const Row& q) const;
  /// The goal as the limb sees it, with the trunk at `q`.
  Pose past_trunk(const Row& q, const Pose& goal) const;
  /// Metres by which no posture could bring the tip to `position`; zero or less if one might.
  double beyond_reach(const Vector3d& position, const Wish& wish) const;
};

/// Tips that share joints, or one that shares none.
struct Group {
  std::vector<std::size_t> tips;
  std::vector<int> trunk;    ///< The columns that are searched.
  std::vector<int> columns;  ///< Those, and the limbs'.
};

struct Topology {
  Topology(std::vector<Tip> given, TreeOptions chosen);

  std::size_t dof() const { return names.size(); }
  /// The group of these tips alone.
  Group group_of(std::vector<std::size_t> members) const;
  /// Refuses a bad query. `out_of_range` is set if max_change leaves some joint no value.
  Wish wish(const std::vector<Pose>& poses, const Query& query, Violation& out_of_range) const;

  std::vector<Tip> tips;
  TreeOptions options;

  std::vector<std::string> names;
  Row lower, upper, weight;  ///< The largest weight is one, and none is zero.
  std::vector<bool> slides, periodic, locked, searched;
  Row held;

  std::vector<std::vector<Drive>> drives;  ///< For each joint of each tip's chain as given.
  std::vector<Route> routes;
  std::vector<Group> groups;

 private:
  void number_joints(const Tip& tip);
  void lock_joints();
  void weigh_joints();
  Route fold(std::size_t tip) const;
  void find_trunks();
  std::unique_ptr<Limb> limb_of(std::size_t tip, std::size_t first) const;
  void form_groups();
};

/// Walks the first `count` joints.
Pose frame_after(const Chain& chain, const std::vector<Drive>& drives, const double* q,
                 std::size_t count);

}  // namespace eaik_ros::core

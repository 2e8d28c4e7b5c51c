// The solutions of a tree, as combinations of its groups' and its limbs'.
#pragma once

#include "query/tree/topology.hpp"

namespace eaik_ros::core {

/// The limbs' solutions multiply, so only this many of the nearest are kept.
inline constexpr std::size_t kMostTreeRows = 256;

struct Spread {
  std::vector<Row> rows;  ///< Nearest first.
  bool continuum = false, cut_short = false;
};

/// The sum of differences from the seed, by the joints' weights.
double distance_of(const Topology& topology, const Wish& wish, const double* q);

/// Writes the group's columns of `q` if the status is kSolved or kApproximate.
Status solve_group(const Topology& topology, const Group& group, const Wish& wish, int round,
                   Row& q);

/// The same for every group. If one fails, `failed` points to it.
Status solve_groups(const Topology& topology, const Wish& wish, int round, Row& q,
                    const Group** failed = nullptr);

/// The solution `q`, and the others that leave its shared joints where they are.
Spread spread_from(const Topology& topology, const Wish& wish, const Row& q, std::size_t most);

/// Solutions about another seed, which each `round` draws anew, on their turns nearest the wish's.
Spread spread_elsewhere(const Topology& topology, const Wish& wish, int round);

/// Sorts the rows, and keeps the `most` nearest that differ.
void trim(const Topology& topology, const Wish& wish, std::size_t most, Spread& spread);

}  // namespace eaik_ros::core

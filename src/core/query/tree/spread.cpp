#include "query/tree/spread.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "query/offers.hpp"
#include "query/tree/trunk_search.hpp"

namespace eaik_ros::core {
namespace {

/// More would differ too little to be worth a caller's time before the trunk has moved again.
constexpr std::size_t kRowsElsewhere = 16;

/// Each of the spread's rows with each of the limb's, as far as they can be among the `most`
/// nearest.
void combine(const Limb& limb, const Solutions& own, std::size_t most, Spread& spread) {
  std::vector<Row> rows;
  for (std::size_t i = 0; i < spread.rows.size(); ++i) {
    // Both lists are in order, so (i + 1) (j + 1) combinations are no further than this one.
    for (std::size_t j = 0; j < own.size() && (i + 1) * (j + 1) <= most; ++j) {
      limb.write(own[j].data, rows.emplace_back(spread.rows[i]));
    }
  }
  spread.cut_short |= rows.size() < spread.rows.size() * own.size();
  spread.continuum |= std::count(own.singular.begin(), own.singular.end(), true) > 0;
  spread.rows = std::move(rows);
}

}  // namespace

double distance_of(const Topology& topology, const Wish& wish, const double* q) {
  double sum = 0;
  for (std::size_t j = 0; j < topology.dof(); ++j)
    sum += topology.weight[j] * std::abs(q[j] - wish.seed[j]);
  return sum;
}

Status solve_group(const Topology& topology, const Group& group, const Wish& wish, int round,
                   Row& q) {
  if (!group.trunk.empty()) return TrunkSearch(topology, group, wish, round).nearest(q);
  const std::size_t tip = group.tips[0];
  return topology.routes[tip].limb->nearest(wish.poses[tip], wish, q);
}

Status solve_groups(const Topology& topology, const Wish& wish, int round, Row& q,
                    const Group** failed) {
  q = topology.held;
  Status worst = Status::kSolved;
  for (const Group& group : topology.groups) {
    const Status status = solve_group(topology, group, wish, round, q);
    if (status == Status::kSolved) continue;
    if (failed != nullptr) *failed = &group;
    if (status != Status::kApproximate) return status;
    worst = status;
  }
  return worst;
}

void trim(const Topology& topology, const Wish& wish, std::size_t most, Spread& spread) {
  std::vector<std::pair<double, std::size_t>> order;
  for (const Row& row : spread.rows)
    order.emplace_back(distance_of(topology, wish, row.data()), order.size());
  std::sort(order.begin(), order.end());
  std::vector<Row> kept;
  for (const auto& entry : order) {
    Row& row = spread.rows[entry.second];
    if (!kept.empty() && same_row(kept.back().data(), row.data(), row.size())) continue;
    spread.cut_short |= kept.size() == most;
    if (kept.size() == most) break;
    kept.push_back(std::move(row));
  }
  spread.rows = std::move(kept);
}

Spread spread_from(const Topology& topology, const Wish& wish, const Row& q, std::size_t most) {
  Wish branches = wish;
  branches.query.resolution = 0, branches.query.approximate = false;
  Spread spread{{q}};
  for (std::size_t tip = 0; tip < topology.routes.size(); ++tip) {
    const Route& route = topology.routes[tip];
    const Solutions own = route.limb->solve(route.past_trunk(q, wish.poses[tip]), branches);
    spread.continuum |= route.trunk > 0;
    if (own.empty()) continue;
    combine(*route.limb, own, most, spread);
    trim(topology, wish, most, spread);
  }
  spread.rows.push_back(q);
  trim(topology, wish, most, spread);
  return spread;
}

Spread spread_elsewhere(const Topology& topology, const Wish& wish, int round) {
  std::vector<int> columns(topology.dof());
  std::iota(columns.begin(), columns.end(), 0);
  Wish elsewhere = wish;
  elsewhere.query.approximate = elsewhere.query.all_turns = false;
  for (const int j : columns) elsewhere.seed[j] = scattered(topology, wish, j, -round);
  Row q;
  if (solve_groups(topology, elsewhere, round, q) != Status::kSolved) return {};
  Spread spread = spread_from(topology, elsewhere, q, kRowsElsewhere);
  for (Row& row : spread.rows) turn_to_seed(topology, wish, columns, row);
  return spread;
}

}  // namespace eaik_ros::core

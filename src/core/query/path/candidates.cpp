#include "query/path/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/tolerances.hpp"

namespace eaik_ros::core::paths {
namespace {

/// Radians of extra cost. The spacing grows no further, since the dearest route may be the only one
/// that reaches the end.
constexpr double kLongestGraded = 6;
/// Radians. A gap in the self-motion that is shorter makes no edge worth a node.
constexpr double kLeastLookAhead = 0.12;

}  // namespace

void Candidates::add(double cost, int parent, const double* q, const double* heading, bool loose) {
  list_.push_back({cost, parent, values_.size(), heading != nullptr, loose});
  values_.insert(values_.end(), q, q + space_.variables);
  if (heading) values_.insert(values_.end(), heading, heading + space_.variables);
}

void Candidates::sort() {
  std::stable_sort(list_.begin(), list_.end(),
                   [](const Entry& a, const Entry& b) { return a.cost < b.cost; });
}

std::vector<int> Candidates::thinned(double spacing, double grading, std::size_t most) const {
  std::vector<int> kept;
  for (int index = 0; index < int(list_.size()) && kept.size() <= most; ++index) {
    const double* q = &values_[list_[index].at];
    const double longer = std::min(list_[index].cost - list_[0].cost, kLongestGraded);
    const double apart = spacing * (1 + grading * longer);
    // The last kept cost about the same, and so are likeliest to be near.
    const auto near = [&](int other) {
      return space_.squared_distance(q, &values_[list_[other].at]) < apart * apart;
    };
    if (std::none_of(kept.rbegin(), kept.rend(), near)) kept.push_back(index);
  }
  return kept;
}

std::vector<int> Candidates::accepted(double spacing,
                                      const std::function<bool(const double*)>& accepts) const {
  std::vector<int> kept, refused;
  for (int index = 0; index < int(list_.size()); ++index) {
    const double* q = &values_[list_[index].at];
    const auto any_within = [&](const std::vector<int>& others, double distance) {
      return std::any_of(others.begin(), others.end(), [&](int other) {
        return space_.squared_distance(q, &values_[list_[other].at]) < distance * distance;
      });
    };
    if (any_within(kept, spacing) || any_within(refused, 0.5 * spacing)) continue;
    (accepts(q) ? kept : refused).push_back(index);
  }
  return kept;
}

void Candidates::add_outermost(double spacing, std::size_t most, std::vector<int>& kept) const {
  const double reach2 = std::pow(1.5 * std::max(spacing, kLeastLookAhead), 2);
  for (int index = 0; index < int(list_.size()) && kept.size() < most; ++index) {
    if (!list_[index].sideways) continue;
    const double *q = &values_[list_[index].at], *heading = q + space_.variables;
    const auto lead_of = [&](const Entry& other) {
      const double* at = &values_[other.at];
      if (space_.squared_distance(at, q) > reach2) return -std::numeric_limits<double>::infinity();
      double lead = 0;
      for (int j = 0; j < space_.variables; ++j)
        lead += heading[j] * space_.difference(j, at[j], q[j]);
      return lead;
    };
    const auto stands_for_it = [&](int node) { return lead_of(list_[node]) > -kSamePosture; };
    const auto leads = [&](const Entry& other) { return lead_of(other) > kSamePosture; };
    if (std::any_of(kept.begin(), kept.end(), stands_for_it)) continue;
    if (std::none_of(list_.begin(), list_.end(), leads)) kept.push_back(index);
  }
}

}  // namespace eaik_ros::core::paths

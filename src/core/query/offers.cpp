#include "query/offers.hpp"

#include <algorithm>
#include <cmath>

#include "model/tolerances.hpp"

namespace eaik_ros::core {

bool same_row(const double* a, const double* b, std::size_t dof) {
  return std::equal(a, a + dof, b,
                    [](double x, double y) { return std::abs(x - y) < kSamePosture; });
}

bool Offers::offer_first(const double* row) {
  first_.assign(row, row + dof_);
  return offer(row);
}

bool Offers::offer_all(const std::vector<double>& rows, std::size_t sure) {
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t at = 0; at < rows.size(); at += dof_) {
    if (!first_.empty() && same_row(first_.data(), &rows[at], dof_)) continue;
    if (!(search_.cost && skip(at >= sure * dof_))) order.emplace_back(rank(&rows[at]), at);
  }
  std::sort(order.begin(), order.end());
  for (const auto& entry : order) {
    if (!skip(entry.second >= sure * dof_) && offer(&rows[entry.second])) return true;
  }
  return false;
}

SearchOutcome Offers::accepted(double* q) const {
  std::copy(answer_.begin(), answer_.end(), q);
  return SearchOutcome::kAccepted;
}

bool Offers::offer(const double* row) {
  if (search_.accept && !search_.accept({row, dof_})) return false;
  answer_.assign(row, row + dof_);
  return true;
}

bool Offers::skip(bool optional) {
  const bool skipped = optional && out_of_time();
  skipped_any_ |= skipped;
  return skipped;
}

double Offers::rank(const double* row) const {
  const double value = search_.cost ? search_.cost({row, dof_}) : distance_(row);
  return std::isnan(value) ? std::numeric_limits<double>::infinity() : value;
}

}  // namespace eaik_ros::core

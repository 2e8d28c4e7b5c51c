// Offers joint vectors to a caller who may reject them.
#pragma once

#include "eaik_ros/solver.hpp"

namespace eaik_ros::core {

class Offers {
 public:
  /// Without a cost of the caller's, rows go by `distance`. The timeout runs from here.
  Offers(const Search& search, std::size_t dof, std::function<double(const double*)> distance)
      : search_(search), dof_(dof), distance_(std::move(distance)) {}

  bool out_of_time() const { return !(Clock::now() - start_ < search_.timeout); }
  bool skipped_any() const { return skipped_any_; }

  /// Offers one row ahead of all others, which then leave it out.
  bool offer_first(const double* row);
  /// Offers the first `sure` rows whatever the time, and the others until the timeout.
  bool offer_all(const std::vector<double>& rows, std::size_t sure);
  /// Writes the row that was accepted.
  SearchOutcome accepted(double* q) const;

 private:
  using Clock = std::chrono::steady_clock;

  bool offer(const double* row);
  bool skip(bool optional);
  double rank(const double* row) const;

  const Search& search_;
  std::size_t dof_;
  std::function<double(const double*)> distance_;
  bool skipped_any_ = false;
  Clock::time_point start_ = Clock::now();
  std::vector<double> first_, answer_;
};

bool same_row(const double* a, const double* b, std::size_t dof);

}  // namespace eaik_ros::core

// The whole-turn variants of a solution.
#pragma once

#include <vector>

#include "solve/task.hpp"

namespace eaik_ros::core {

/// For each variable, the turns that keep one row inside the bounds. A joint without limits has
/// only the turn that it is on.
class Turns {
 public:
  /// At most `reach` turns to either side.
  Turns(const Task& task, const double* row, double reach = kMaxSolutions);

  double variants() const;
  double count(int variable) const { return count_[variable]; }
  /// The variable on its `turn`-th turn from the lowest.
  double value(int variable, int turn) const;
  /// Appends every variant but the row itself.
  void append_others(std::vector<double>& rows) const;

 private:
  const Task& task_;
  double q_[kMaxVariables], lowest_[kMaxVariables], count_[kMaxVariables];
};

/// Adds the variants of each row. Refuses if that makes more than kMaxSolutions.
void expand_turns(const Task& task, Solutions& found);

/// By the sum of differences from the seed.
void sort_rows(const Task& task, Solutions& found);

}  // namespace eaik_ros::core

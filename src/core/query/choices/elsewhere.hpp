// The same query from another seed, which leads to other points of a continuum.
#pragma once

#include <algorithm>

#include "solve/task.hpp"

namespace eaik_ros::core {

class Elsewhere {
 public:
  /// Each `round` has its own seed inside the task's bounds, and its own samples. Its bounds hold
  /// the task's, but may be wider.
  Elsewhere(const Task& task, const Query& query, int round);
  Elsewhere(const Elsewhere&) = delete;  // the query points into it
  Elsewhere& operator=(const Elsewhere&) = delete;

  const Query& query() const { return query_; }

 private:
  Query query_;
  double seed_[kMaxJoints], change_[kMaxJoints];
};

/// Drops the rows for which `keep`, which may change a row, is false.
template <class Keep>
void keep_rows(Solutions& found, const Keep& keep) {
  std::size_t kept = 0;
  for (std::size_t row = 0; row < found.size(); ++row) {
    double* values = found.values.data() + row * found.dof;
    if (!keep(values)) continue;
    if (kept != row) std::copy_n(values, found.dof, found.values.data() + kept * found.dof);
    found.singular[kept++] = found.singular[row];
  }
  found.singular.resize(kept);
  found.values.resize(kept * found.dof);
}

/// Puts each row on its turns nearest the task's seed, and drops those outside its bounds.
void keep_inside(const Task& task, Solutions& found);

}  // namespace eaik_ros::core

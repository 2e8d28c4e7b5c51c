#include "query/choices/elsewhere.hpp"

#include <cmath>

#include "model/scatter.hpp"

namespace eaik_ros::core {

Elsewhere::Elsewhere(const Task& task, const Query& query, int round) : query_(query) {
  const std::size_t dof = task.arm.dof;
  double q[kMaxVariables];
  task.scatter_inside(round, q);
  task.to_row(q, seed_);
  query_.seed = {seed_, dof};
  query_.approximate = query_.all_turns = false;
  query_.resolution *= 1 + 0.5 * scatter(round, kMaxVariables);
  if (query.max_change.empty()) return;
  for (int j = 0; j < task.variables; ++j) {
    q[j] = std::max(q[j] - task.bounds.lower[j], task.bounds.upper[j] - q[j]);
  }
  std::fill_n(change_, dof, 0.0);
  for (int j = 0; j < task.variables; ++j) change_[task.arm.column[j]] = q[j];
  query_.max_change = {change_, dof};
}

void keep_inside(const Task& task, Solutions& found) {
  keep_rows(found, [&](double* row) {
    double q[kMaxVariables];
    task.from_row(row, q);
    const bool inside = task.place(q, 0).joint < 0;
    task.to_row(q, row);
    return inside;
  });
}

}  // namespace eaik_ros::core

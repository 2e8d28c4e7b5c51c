#include "solve/turns.hpp"

#include <algorithm>
#include <cmath>

#include "model/input.hpp"
#include "model/text.hpp"

namespace eaik_ros::core {

Turns::Turns(const Task& task, const double* row, double reach) : task_(task) {
  task.from_row(row, q_);
  // A variant that passes a limit by a rounding is put on it, which moves the tip by far less
  // than the tolerance.
  const double slack = kPoseTolerance / 1000 / std::max(1.0, task.arm.length);
  for (int j = 0; j < task.variables; ++j) {
    const double lower = task.bounds.lower[j], upper = task.bounds.upper[j];
    lowest_[j] = 0, count_[j] = 1;
    if (!task.arm.periodic[j] || !std::isfinite(task.arm.upper[j] - task.arm.lower[j])) continue;
    if (!std::isfinite(upper - lower)) continue;
    const double least = std::max(lower - slack, -kLargestValue);
    const double most = std::min(upper + slack, kLargestValue);
    lowest_[j] = std::clamp(std::ceil((least - q_[j]) / kTurn), -reach, 0.0);
    count_[j] = std::clamp(std::floor((most - q_[j]) / kTurn), 0.0, reach) - lowest_[j] + 1;
  }
}

double Turns::variants() const {
  double product = 1;
  for (int j = 0; j < task_.variables; ++j) product *= count_[j];
  return product;
}

double Turns::value(int j, int turn) const {
  return std::clamp(q_[j] + kTurn * (lowest_[j] + turn), task_.bounds.lower[j],
                    task_.bounds.upper[j]);
}

void Turns::append_others(std::vector<double>& rows) const {
  for (int variant = 0, total = int(variants()); variant < total; ++variant) {
    double q[kMaxVariables];
    for (int j = 0, rest = variant; j < task_.variables; rest /= int(count_[j++])) {
      q[j] = value(j, rest % int(count_[j]));
    }
    if (!std::equal(q, q + task_.variables, q_)) task_.append_row(q, rows);
  }
}

void expand_turns(const Task& task, Solutions& found) {
  double total = 0;
  for (std::size_t row = 0; row < found.size(); ++row)
    total += Turns(task, found[row].data).variants();
  if (total > kMaxSolutions) {
    refuse("all_turns would give " + number(total, 7) + " rows, past the limit of " +
           std::to_string(kMaxSolutions) + "; narrow the joint limits");
  }
  for (std::size_t row = 0, branches = found.size(); row < branches; ++row) {
    const char singular = found.singular[row];
    Turns(task, found[row].data).append_others(found.values);
    found.singular.resize(found.values.size() / found.dof, singular);
  }
}

void sort_rows(const Task& task, Solutions& found) {
  // A heap sort with the keys behind the rows, so that a Solutions that has grown needs no memory.
  const std::size_t count = found.size(), dof = found.dof;
  found.values.resize(count * (dof + 1));
  double *rows = found.values.data(), *key = rows + count * dof;
  for (std::size_t row = 0; row < count; ++row) {
    double q[kMaxVariables];
    task.from_row(rows + row * dof, q);
    key[row] = task.distance(q);
  }
  const auto exchange = [&](std::size_t a, std::size_t b) {
    std::swap_ranges(rows + a * dof, rows + (a + 1) * dof, rows + b * dof);
    std::swap(key[a], key[b]);
    std::swap(found.singular[a], found.singular[b]);
  };
  const auto sink = [&](std::size_t parent, std::size_t end) {
    for (std::size_t child; (child = 2 * parent + 1) < end; parent = child) {
      child += child + 1 < end && key[child + 1] > key[child];
      if (key[child] <= key[parent]) return;
      exchange(parent, child);
    }
  };
  for (std::size_t parent = count / 2; parent-- > 0;) sink(parent, count);
  for (std::size_t end = count; end-- > 1; sink(0, end)) exchange(0, end);
  found.values.resize(count * dof);
}

}  // namespace eaik_ros::core

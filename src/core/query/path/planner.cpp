#include "query/path/planner.hpp"

#include <algorithm>
#include <cmath>

#include "solve/turns.hpp"

namespace eaik_ros::core {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace

Planner::Planner(const Task& task, double max_step, double stiffness)
    : task_(task), n_(task.variables), max_step_(max_step), stiffness_(stiffness) {
  // For each posture. Joints that would make more are taken to turn freely, the widest first.
  const double most_variants = task.arm.self_moving() ? 64 : 512;
  std::vector<std::pair<double, int>> ranges;
  for (int j = 0; j < n_; ++j) ranges.emplace_back(task.arm.upper[j] - task.arm.lower[j], j);
  std::sort(ranges.begin(), ranges.end());
  double variants = 1;
  for (const auto& [range, j] : ranges) {
    if (task.arm.periodic[j]) variants *= std::max(1.0, std::ceil(range / kTurn - 1e-3));
    endless_[j] = task.arm.periodic[j] && variants > most_variants;
  }
}

bool Planner::add(const std::vector<double>& rows) {
  States next = list_states(rows);
  std::vector<std::uint32_t> parents(next.size());
  if (parents_.empty()) {
    // Without a seed the start is free, and only ties go to the posture nearest zero.
    for (std::size_t s = 0; s < next.size(); ++s) {
      next.cost[s] = motion(&next.q[s * n_], task_.seed, false) * (task_.seeded ? 1 : 1e-11);
    }
  } else {
    for (std::size_t group = 0; group < next.groups(); ++group) connect(group, next, parents);
  }
  if (*std::min_element(next.cost.begin(), next.cost.end()) == kInfinity) return false;
  parents_.push_back(std::move(parents));
  last_ = std::move(next);
  least_in_group_.clear();
  for (std::size_t g = 0; g < last_.groups(); ++g) {
    const auto costs = last_.cost.begin();
    least_in_group_.push_back(
        *std::min_element(costs + last_.group_start[g], costs + last_.group_start[g + 1]));
  }
  return true;
}

std::vector<double> Planner::trace(const std::vector<std::vector<double>>& stages) const {
  const std::size_t dof = task_.arm.dof;
  std::vector<double> path(parents_.size() * dof);
  std::size_t state = std::min_element(last_.cost.begin(), last_.cost.end()) - last_.cost.begin();
  for (std::size_t i = parents_.size(); i-- > 0; state = parents_[i][state]) {
    task_.to_row(&list_states(stages[i]).q[state * n_], &path[i * dof]);
  }
  for (int j = 0; j < n_; ++j) {
    if (endless_[j]) unwind(j, path);
  }
  return path;
}

void Planner::unwind(int j, std::vector<double>& path) const {
  const double lower = task_.arm.lower[j], upper = task_.arm.upper[j];
  double before = task_.seed[j];
  for (std::size_t at = task_.arm.column[j]; at < path.size(); at += task_.arm.dof) {
    const double turned = nearest_turn(path[at], before, lower, upper, 0);
    before = path[at] = turned >= lower && turned <= upper ? turned : path[at];
  }
}

Planner::States Planner::list_states(const std::vector<double>& rows) const {
  States states;
  for (std::size_t at = 0; at < rows.size(); at += task_.arm.dof) {
    const Turns turns(task_, &rows[at]);
    int count[kMaxVariables], variants = 1;
    for (int j = 0; j < n_; ++j) variants *= count[j] = endless_[j] ? 1 : int(turns.count(j));
    for (int variant = 0; variant < variants; ++variant) {
      for (int j = 0, rest = variant; j < n_; rest /= count[j++]) {
        states.q.push_back(endless_[j] ? rows[at + task_.arm.column[j]]
                                       : turns.value(j, rest % count[j]));
      }
    }
    states.group_start.push_back(states.size() + variants);
  }
  states.q.push_back(0);  // so that a chain without variables has an address to read nothing from
  states.cost.assign(states.size(), kInfinity);
  return states;
}

double Planner::motion(const double* a, const double* b, bool between_poses) const {
  double sum = 0;
  for (int j = 0; j < n_; ++j) {
    const double step = std::abs(endless_[j] ? task_.difference(j, a[j], b[j]) : a[j] - b[j]);
    if (between_poses && step > max_step_) return kInfinity;
    sum += step + (between_poses ? stiffness_ * step * step : 0);
  }
  return sum;
}

void Planner::connect(std::size_t group, States& next, std::vector<std::uint32_t>& parents) const {
  // Whatever the turns, two postures are at least their wrapped distance apart.
  const double* posture = &next.q[next.group_start[group] * n_];
  std::vector<double> least_costs = least_in_group_;
  for (std::size_t g = 0; g < last_.groups(); ++g) {
    for (int j = 0; j < n_; ++j) {
      const double step =
          std::abs(task_.difference(j, posture[j], last_.q[last_.group_start[g] * n_ + j]));
      least_costs[g] += step > max_step_ + 1e-9 ? kInfinity : step + stiffness_ * step * step;
    }
  }
  const std::size_t likeliest =
      std::min_element(least_costs.begin(), least_costs.end()) - least_costs.begin();

  for (std::size_t s = next.group_start[group]; s < next.group_start[group + 1]; ++s) {
    for (std::size_t turn = 0; turn < least_costs.size(); ++turn) {
      const std::size_t g = turn == 0 ? likeliest : turn == likeliest ? 0 : turn;
      if (least_costs[g] >= next.cost[s]) continue;
      for (std::size_t p = last_.group_start[g]; p < last_.group_start[g + 1]; ++p) {
        if (last_.cost[p] >= next.cost[s]) continue;
        const double cost = last_.cost[p] + motion(&next.q[s * n_], &last_.q[p * n_], true);
        if (cost < next.cost[s]) next.cost[s] = cost, parents[s] = std::uint32_t(p);
      }
    }
  }
}

}  // namespace eaik_ros::core

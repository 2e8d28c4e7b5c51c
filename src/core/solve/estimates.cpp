#include "solve/estimates.hpp"

#include <algorithm>
#include <utility>

namespace eaik_ros::core {

void Estimates::place(Postures& block) const {
  unsigned near_limit;
  task_.kernel.place(task_.bounds, block, near_limit);
}

void Estimates::add(const Postures& block, int lane, const Accuracy& accuracy) {
  if (count_ == kCapacity) return;
  Estimate& estimate = estimates_[count_++];
  read_lane(block, lane, task_.variables, estimate.q);
  double distance = block.distance[lane];
  if (block.excess[lane] > -accuracy.joint) {
    // Just past a limit, the turn that is nearer the seed may yet be inside.
    task_.place(estimate.q, std::min(accuracy.joint, kLongestStep));
    distance = task_.distance(estimate.q);
  }
  estimate.least_distance = distance - accuracy.sum;
  estimate.reach = accuracy.reach;
  estimate.outside = block.excess[lane] > accuracy.joint;
}

bool Estimates::has(const Postures& block, int lane, double gap) const {
  double q[kMaxVariables];
  read_lane(block, lane, task_.variables, q);
  return std::any_of(estimates_, estimates_ + count_,
                     [&](const Estimate& known) { return task_.gap(known.q, q) < gap; });
}

bool Estimates::refine(bool only_nearest, SolutionSet& solutions) {
  const auto before = [](const Estimate& a, const Estimate& b) {
    return std::pair(a.outside, a.least_distance) < std::pair(b.outside, b.least_distance);
  };
  const int misses = solutions.misses();
  while (count_ > 0) {
    Estimate& next = *std::min_element(estimates_, estimates_ + count_, before);
    // Those outside the bounds only tell why there is no solution.
    if (next.outside && solutions.count() > 0) break;
    if (only_nearest && next.least_distance >= solutions.least_sum()) break;
    solutions.add(next.q, next.reach);
    next = estimates_[--count_];
  }
  count_ = 0;
  return solutions.misses() == misses;
}

}  // namespace eaik_ros::core

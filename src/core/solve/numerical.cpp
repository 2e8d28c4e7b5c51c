#include "solve/numerical.hpp"

#include <algorithm>

namespace eaik_ros::core {
namespace {

constexpr int kIterations = 30;
constexpr int kMostBlocks = 64, kBlocksPerRound = 4;

void scatter_starts(const Task& task, int index, Postures& starts) {
  for (int lane = 0; lane < kLanes; ++lane) {
    double q[kMaxVariables];
    task.scatter_inside(index * kLanes + lane, q);
    write_lane(q, task.variables, lane, starts);
  }
  std::fill_n(starts.error_bound, kLanes, 0.0);
  starts.exists = kAllLanes;
}

/// On a continuum each start is a solution of its own, and sliding it is slow: take the best few.
void add_most_promising(const Task& task, int first, SolutionSet& solutions) {
  Postures blocks[kBlocksPerRound];
  std::pair<double, int> ranked[kBlocksPerRound * kLanes];
  int count = 0;
  for (int b = 0; b < kBlocksPerRound; ++b) {
    Postures& block = blocks[b];
    scatter_starts(task, first + b, block);
    task.kernel.polish(task.arm.linkage, solutions.refiner().goal(), kIterations, block);
    unsigned near_limit;
    task.kernel.place(task.bounds, block, near_limit);
    for (int lane = 0; lane < kLanes; ++lane) {
      if (!(block.squared_error[lane] < 1e-6)) continue;
      ranked[count++] = {block.squared_distance[lane] + 30 * std::max(block.excess[lane], 0.0),
                         b * kLanes + lane};
    }
  }
  std::sort(ranked, ranked + count);
  for (int i = 0, added = 0; i < count && added < (i < 12 ? 6 : 1); ++i) {
    double q[kMaxVariables];
    read_lane(blocks[ranked[i].second / kLanes], ranked[i].second % kLanes, task.variables, q);
    added += solutions.add(q);
  }
}

}  // namespace

void add_scattered(const Task& task, int blocks, SolutionSet& solutions) {
  for (int index = 0; index < blocks; ++index) {
    Postures starts;
    scatter_starts(task, index, starts);
    solutions.add(starts, kIterations);
  }
}

void search_inside(const Task& task, SolutionSet& solutions) {
  for (int index = 0; index < 48 && solutions.count() == 0 && solutions.met_continuum(); ++index) {
    double q[kMaxVariables];
    task.scatter_inside(index, q);
    solutions.add_from_inside(q);
  }
}

void search_numerically(const Task& task, bool only_nearest, SolutionSet& solutions) {
  solutions.add_seed();
  const bool continuum = task.has_spare_joints();
  if (only_nearest && solutions.least_distance() < (continuum ? kBesideSeed : 1e-6)) return;
  if (!continuum) return add_scattered(task, task.position_only ? 8 : kMostBlocks, solutions);
  int first = 0;
  do {
    add_most_promising(task, first, solutions);
    first += kBlocksPerRound;
  } while (solutions.count() == 0 && first < kMostBlocks);
  if (task.arm.method == Method::kNumerical) search_inside(task, solutions);
}

}  // namespace eaik_ros::core

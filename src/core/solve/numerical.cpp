#include "solve/numerical.hpp"

#include <algorithm>

#include "eaik_ros/statistics.hpp"
#include "model/scatter.hpp"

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
void add_most_promising(const Task& task, SolutionSet& solutions) {
  Postures blocks[kBlocksPerRound];
  std::pair<double, int> ranked[kBlocksPerRound * kLanes];
  int count = 0;
  for (int b = 0; b < kBlocksPerRound; ++b) {
    Postures& block = blocks[b];
    scatter_starts(task, b, block);
    task.kernel.polish(task.arm.linkage, solutions.refiner().goal(), kIterations, block);
    unsigned near_limit;
    task.kernel.place(task.bounds, block, near_limit);
    for (int lane = 0; lane < kLanes; ++lane) {
      if (!(block.squared_error[lane] < kNearMiss * kNearMiss)) continue;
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

void add_scattered(const Task& task, int first, int blocks, SolutionSet& solutions) {
  for (int index = first; index < first + blocks; ++index) {
    Postures starts;
    scatter_starts(task, index, starts);
    solutions.add(starts, kIterations);
  }
}

/// From starts that never leave the bounds, which finds the parts of a continuum that they cut
/// short.
void search_inside(const Task& task, int blocks, SolutionSet& solutions) {
  for (int index = 0; index < blocks && solutions.count() == 0; ++index) {
    Postures starts;
    scatter_starts(task, index, starts);
    solutions.add_from_inside(starts);
  }
}

void climb_from_near_miss(const Task& task, SolutionSet& solutions) {
  if (solutions.count() > 0 || solutions.near_miss() == nullptr) return;
  double q[kMaxVariables];
  std::copy_n(solutions.near_miss(), task.variables, q);
  solutions.forget_near_miss();
  if (solutions.refiner().settle(q) || solutions.refiner().climb(q)) solutions.add(q);
}

thread_local std::size_t last_resorts = 0;

}  // namespace

bool comes_near(const Task& task, SolutionSet& solutions) {
  for (int index = 0; index < 2; ++index) {
    Postures starts;
    scatter_starts(task, index, starts);
    if (solutions.add_from_inside(starts) < kClearMiss) return true;
  }
  return false;
}

void search_as_last_resort(const Task& task, bool thorough, SolutionSet& solutions) {
  ++last_resorts;
  if (task.has_spare_joints()) return search_inside(task, kMostBlocks / 4, solutions);
  for (int index = 0; index < kMostBlocks / 2 && (thorough || solutions.count() == 0); ++index) {
    climb_from_near_miss(task, solutions);
    if (thorough || solutions.count() == 0) add_scattered(task, index, 1, solutions);
  }
  if (solutions.met_continuum()) search_inside(task, kMostBlocks / 4, solutions);
}

// Where several motions are lost at once, the equations are coupled to second order, and taking
// one weak direction at a time fails. Plain Newton steps converge there, if only linearly.
void search_beside(const Task& task, const double* floor, double radius, SolutionSet& solutions) {
  ++last_resorts;
  for (int index = 0; index < kBlocksPerRound && solutions.least_distance() > 3 * radius; ++index) {
    Postures starts;
    for (int j = 0; j < task.variables; ++j) {
      for (int lane = 0; lane < kLanes; ++lane)
        starts.q[j][lane] = floor[j] + radius * scatter(index * kLanes + lane, j);
    }
    starts.exists = kAllLanes;
    solutions.add(starts, 2 * kIterations);
  }
}

void search_numerically(const Task& task, bool only_nearest, SolutionSet& solutions) {
  solutions.add_seed();
  const bool continuum = task.has_spare_joints();
  if (only_nearest && solutions.least_distance() < (continuum ? kBesideSeed : kSamePosture)) return;
  if (!continuum) return add_scattered(task, 0, task.position_only ? 8 : kMostBlocks, solutions);
  add_most_promising(task, solutions);
  search_inside(task, kMostBlocks / 4, solutions);
}

}  // namespace eaik_ros::core

std::size_t eaik_ros::last_resort_count() { return core::last_resorts; }

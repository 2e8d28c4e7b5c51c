#include "solve/redundant.hpp"

#include <algorithm>
#include <cmath>

#include "solve/numerical.hpp"
#include "solve/starts.hpp"

namespace eaik_ros::core {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

void descend(const Task& task, Postures& block, bool only_nearest, SolutionSet& solutions) {
  const double prune_above = only_nearest ? std::min(solutions.least_distance(), 1e99) : kInfinity;
  task.kernel.descend(task.arm.linkage, solutions.refiner().goal(), task.bounds, prune_above,
                      block);
  double q[kMaxVariables], turned[kMaxVariables];
  for_each_lane(block.reached, [&](int lane) {
    if (only_nearest && block.distance[lane] > solutions.least_distance() + 1e-3) return;
    read_lane(block, lane, kSeven, q);
    task.clamp(q);
    std::copy_n(q, kSeven, turned);
    if (block.distance[lane] > kPi) task.place(turned, 0);
    if (task.squared_distance(turned) < task.squared_distance(q) - 1e-6) {
      solutions.add(turned);
    } else {
      solutions.add_finished(q);
    }
  });
  for_each_lane(block.unconverged, [&](int lane) {
    if (only_nearest && !(block.distance[lane] < solutions.least_distance())) return;
    read_lane(block, lane, kSeven, q);
    solutions.add(q);
  });
}

/// For seven joints, eight starts at a time.
void follow_in_lanes(const Task& task, const Starts& starts, bool only_nearest,
                     SolutionSet& solutions) {
  for (int next = 0; next < starts.count();) {
    const double worthwhile = only_nearest ? solutions.least_distance() : kInfinity;
    Postures block;
    int lanes = 0;
    for (; next < starts.count() && lanes < kLanes; ++next) {
      if (starts[next].bound < worthwhile) write_lane(starts[next].q, kSeven, lanes++, block);
    }
    if (lanes == 0) return;
    block.exists = (1u << lanes) - 1;
    for (; lanes < kLanes; ++lanes) write_lane(starts[0].q, kSeven, lanes, block);
    descend(task, block, only_nearest, solutions);
  }
}

void follow_singly(const Starts& starts, int tries, int wanted, SolutionSet& solutions) {
  for (int i = 0; i < std::min(starts.count(), tries) && wanted > 0; ++i) {
    wanted -= solutions.add(starts[i].q);
  }
}

/// Follows the seed if it is near the pose, as it is along a path.
void follow_seed(const Task& task, SolutionSet& solutions) {
  double q[kMaxVariables];
  std::copy_n(task.seed, task.variables, q);
  task.clamp(q);
  const double error = solutions.refiner().error(q);
  if (!(error < 0.3)) return;
  if (task.variables == kSeven && error > kPoseTolerance) {
    Postures block;
    for (int lane = 0; lane < kLanes; ++lane) write_lane(q, kSeven, lane, block);
    block.exists = 1;
    descend(task, block, true, solutions);
    // A move far greater than the error means a singularity, which takes more care.
    if (solutions.least_distance() < 30 * error) return;
  }
  solutions.add_seed();
}

/// Where the self-motion is steep in one free joint, chords or a second free joint see it.
void first_pass(const Task& task, bool only_nearest, SolutionSet& solutions) {
  const auto& slicers = task.arm.slicers;
  const std::size_t sweeps = keeps_lanes(slicers[0]) ? 1 : std::min<std::size_t>(slicers.size(), 2);
  for (std::size_t i = 0; i < sweeps; ++i) {
    const Sweep sweep(task, slicers[i]);
    Starts starts(task);
    if (keeps_lanes(slicers[i])) {
      starts.add_chords(sweep, only_nearest, solutions.least_distance());
    } else {
      starts.add_points(sweep, 1);
    }
    if (task.variables > kSeven) return follow_singly(starts, 12, only_nearest ? 4 : 8, solutions);
    follow_in_lanes(task, starts, only_nearest, solutions);
  }
}

}  // namespace

void search_self_motion(const Task& task, bool only_nearest, SolutionSet& solutions) {
  follow_seed(task, solutions);
  if (only_nearest && solutions.least_distance() < kBesideSeed) return;
  first_pass(task, only_nearest, solutions);

  const auto& slicers = task.arm.slicers;
  for (std::size_t round = 0; round < 4 && solutions.count() == 0; ++round) {
    const Slicer& slicer = slicers[(round + 1) % slicers.size()];
    Starts starts(task);
    const Grid grid = Grid::cells(Grid::coarse(slicer).count + 5, 0.13 + 0.23 * double(round));
    starts.add_points(Sweep(task, slicer, grid), kInfinity);
    if (task.variables == kSeven) follow_in_lanes(task, starts, only_nearest, solutions);
    if (solutions.count() == 0)
      follow_singly(starts, task.variables == kSeven ? 3 : 12, 3, solutions);
  }
  if (solutions.count() == 0) search_numerically(task, only_nearest, solutions);
}

}  // namespace eaik_ros::core

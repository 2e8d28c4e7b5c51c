#include "solve/sweep.hpp"

#include <algorithm>
#include <cmath>

namespace eaik_ros::core {
namespace {

/// Radians and arm sizes. A slice only gives starts, so one that is special is taken from beside
/// the pose.
constexpr double kDisplacement = 3e-3;

int sample_count(const Task& task, double resolution) {
  double count = 0;
  for (const int j : task.arm.slicers[0].free) {
    const double width = task.bounds.upper[j] - task.bounds.lower[j];
    count += std::max(
        1.0, std::ceil(std::min(width, task.arm.slides[j] ? kLongestSlide : kTurn) / resolution));
  }
  return int(std::min(count, 1e9));
}

}  // namespace

Sweep::Sweep(const Task& task, const Slicer& slicer, Grid grid)
    : task_(task), slicer_(slicer), grid_(grid) {
  for (std::size_t i = 0; i < slicer.free.size(); ++i) spans_[i] = task.span(slicer.free[i]);
}

Sweep::Sweep(const Task& task, const Slicer& slicer)
    : task_(task),
      slicer_(slicer),
      grid_(Grid::usual(slicer)),
      stored_(!slicer.stored.empty() && task.bounds.lower == task.arm.lower) {
  for (std::size_t i = 0; i < slicer.free.size(); ++i) {
    spans_[i] = stored_ ? usual_span(task.arm, slicer.free[i]) : task.span(slicer.free[i]);
  }
}

Sweep Sweep::coarse(const Task& task, const Slicer& slicer) {
  Sweep sweep(task, slicer);
  if (keeps_lanes(slicer)) sweep.stride_ = 2 * kStride;
  return sweep;
}

void Sweep::solve(int index, Candidates& found) const {
  index *= stride_;
  const int free = int(slicer_.free.size());
  double values[kMaxVariables];
  for (int i = 0; i < free; ++i) values[i] = spans_[i].at(share_of(grid_, index, i));
  stored_ ? solve(slicer_.stored[index], found) : solve(slicer_.at(task_.arm.axes, values), found);
  for (int b = 0; b < found.blocks; ++b) {
    for (int i = 0; i < free; ++i)
      std::fill_n(found.block[b].q[slicer_.free[i]], kLanes, values[i]);
  }
}

void Sweep::solve(int index, Postures& found) const {
  const double value = spans_[0].at(share_of(grid_, index, 0));
  const auto solve_slice = [&](const Slice& slice) {
    const ClosedForm& form = std::get<ClosedForm>(slice);
    form.decomposition->solve(form.joints, task_.pose, found);
  };
  stored_ ? solve_slice(slicer_.stored[index]) : solve_slice(slicer_.at(task_.arm.axes, &value));
  std::fill_n(found.q[slicer_.free[0]], kLanes, value);
}

void Sweep::solve(const Slice& slice, Candidates& found) const {
  if (const auto* form = std::get_if<ClosedForm>(&slice)) {
    found.blocks = 1;
    form->decomposition->solve(form->joints, task_.pose, found.block[0]);
  } else if (const Cut& cut = std::get<Cut>(slice); !solve_cut(cut, task_.pose, found, false)) {
    solve_cut(cut, displaced(task_, kDisplacement), found);
  }
}

double most_samples(const Task& task, double resolution) {
  const bool closed = std::holds_alternative<ClosedForm>(task.arm.slicers[0].typical);
  return double(sample_count(task, resolution)) * (closed ? kLanes : kMaxRoots);
}

void sample_self_motion(const Task& task, double resolution, double phase,
                        std::vector<double>& rows) {
  const Sweep sweep(task, task.arm.slicers[0], Grid::cells(sample_count(task, resolution), phase));
  const Goal goal = task.goal();
  for (int index = 0; index < sweep.count(); ++index) {
    Candidates found;
    sweep.solve(index, found);
    for (int b = 0; b < found.blocks; ++b) {
      Postures& block = found.block[b];
      if (block.exists == 0) continue;
      task.kernel.polish(task.arm.linkage, goal, 6, block);
      unsigned near_limit;
      const unsigned inside = task.kernel.place(task.bounds, block, near_limit);
      for_each_lane(block.reached & inside, [&](int lane) {
        double q[kMaxVariables];
        read_lane(block, lane, task.variables, q);
        task.append_row(q, rows);
      });
    }
  }
}

}  // namespace eaik_ros::core

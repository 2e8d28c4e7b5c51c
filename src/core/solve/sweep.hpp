// One pass over the free joints of a redundant arm, slice by slice.
#pragma once

#include <vector>

#include "solve/task.hpp"

namespace eaik_ros::core {

class Sweep {
 public:
  Sweep(const Task& task, const Slicer& slicer, Grid grid);
  /// On the usual grid.
  Sweep(const Task& task, const Slicer& slicer);

  /// A dozen or so of the usual grid's slices.
  static Sweep coarse(const Task& task, const Slicer& slicer);

  int count() const { return (grid_.count + stride_ - 1) / stride_; }
  /// The postures of one slice, not yet verified.
  void solve(int index, Candidates& found) const;
  /// The same for a slicer that keeps its lanes.
  void solve(int index, Postures& found) const;

 private:
  void solve(const Slice& slice, Candidates& found) const;

  const Task& task_;
  const Slicer& slicer_;
  Grid grid_;
  int stride_ = 1;
  bool stored_ = false;
  Span spans_[kMaxVariables];
};

/// The most rows that `sample_self_motion` adds for any pose.
double most_samples(const Task& task, double resolution);

/// Appends rows on every branch, with the free joints stepping by `resolution`. `phase`, from 0 to
/// 1, shifts the steps.
void sample_self_motion(const Task& task, double resolution, double phase,
                        std::vector<double>& rows);

}  // namespace eaik_ros::core

// Many poses without a seed, into one padded array.
#include <algorithm>

#include "model/input.hpp"
#include "query/derived.hpp"
#include "solve/methods.hpp"
#include "solve/sweep.hpp"

namespace eaik_ros {
namespace {

constexpr std::size_t kEntries = 16;

/// Returns how many rows it wrote.
int solve_one(core::Task& task, const double* matrix, std::size_t index, const core::Rows& rows,
              Solutions& scratch) {
  if (!core::read_rigid(matrix, 4, 1, task.pose)) {
    const std::string what = "pose " + std::to_string(index);
    task.pose = core::to_rigid(core::nearest_rigid(Eigen::Matrix4d::Map(matrix).transpose(), what));
  }
  if (task.arm.method != Method::kRedundant) return core::solve_branches(task, rows).count;
  core::solve_spread(task, Query().resolution, 0.5, scratch);
  std::copy(scratch.values.begin(), scratch.values.end(), rows.values);
  return int(scratch.size());
}

}  // namespace

std::size_t Solver::most_solutions() const {
  Query query;
  query.limits = false;
  const core::Task task(*derived_, query);
  const bool sampled = method() == Method::kRedundant;
  return core::most_branches(task) +
         (sampled ? std::size_t(core::most_samples(task, query.resolution)) : 0);
}

void Solver::solve_batch(const double* poses, std::size_t count, bool limits, double* q,
                         int* counts, std::size_t first_index, Tolerance) const {
  Query query;
  query.limits = limits;
  core::Task task(*derived_, query);
  const std::size_t most = most_solutions(), width = dof(), stride = most * width;
  const auto& form = derived_->closed_form;
  const bool by_eights =
      form && form->decomposition->solve_eight && form->joints.verified > 0 && width == 6;
  Solutions scratch;
  for (std::size_t first = 0; first < count; first += core::kLanes) {
    unsigned left = (1u << std::min<std::size_t>(count - first, core::kLanes)) - 1;
    if (by_eights && left == core::kAllLanes) {
      left = form->decomposition->solve_eight(form->joints, task.bounds, poses + kEntries * first,
                                              q + stride * first, counts + first);
    }
    core::for_each_lane(left, [&](int lane) {
      const std::size_t i = first + lane;
      double* rows = q + stride * i;
      counts[i] = solve_one(task, poses + kEntries * i, first_index + i, {rows, nullptr, int(most)},
                            scratch);
      std::fill(rows + counts[i] * width, rows + stride, std::numeric_limits<double>::quiet_NaN());
    });
  }
}

void Solver::nearest_batch(const double* poses, std::size_t count, const double* seeds,
                           std::size_t seed_stride, bool limits, double* q, std::size_t first_index,
                           Tolerance tolerance) const {
  Query query;
  query.limits = limits, query.tolerance = tolerance;
  for (std::size_t i = 0; i < count; ++i, q += dof()) {
    Pose pose;
    pose.matrix() = Eigen::Matrix4d::Map(poses + kEntries * i).transpose();
    if (core::Rigid unused; !core::read_rigid(pose.data(), 1, 4, unused)) {
      pose = core::nearest_rigid(pose.matrix(), "pose " + std::to_string(first_index + i));
    }
    query.seed = {seeds + seed_stride * i, dof()};
    if (nearest(pose, query, q) == Status::kSolved) continue;
    std::fill_n(q, dof(), std::numeric_limits<double>::quiet_NaN());
  }
}

}  // namespace eaik_ros

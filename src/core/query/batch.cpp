// Many poses at once, into one padded array.
#include <algorithm>

#include "model/input.hpp"
#include "query/derived.hpp"
#include "solve/methods.hpp"

namespace eaik_ros {
namespace {

constexpr std::size_t kEntries = 16;
constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

Pose read_pose(const double* matrix, std::size_t index) {
  Pose pose;
  pose.matrix() = Eigen::Matrix4d::Map(matrix).transpose();
  if (core::Rigid unused; core::read_rigid(matrix, 4, 1, unused)) return pose;
  return core::nearest_rigid(pose.matrix(), "pose " + std::to_string(index));
}

/// The rows of one pose after another, for a query without a seed.
class Batch {
 public:
  Batch(const core::Arm& arm, const core::Goals& goals, const core::Choices& choices,
        const Query& query)
      : task_(arm, query),
        choices_(choices),
        query_(query),
        direct_(!goals.relaxed(query) && core::is_complete(task_)),
        tolerant_(goals.tolerant(query)),
        most_(goals.most_solutions()),
        dof_(arm.dof) {}

  std::size_t stride() const { return most_ * dof_; }

  /// Solves eight poses where the kernel can, and returns those that are left.
  unsigned solve_eight(const double* poses, double* q, int* counts) const {
    const auto& form = task_.arm.closed_form;
    if (!direct_ || !form || !form->decomposition->solve_eight || !(form->joints.verified > 0) ||
        dof_ != 6) {
      return core::kAllLanes;
    }
    unsigned left = form->decomposition->solve_eight(form->joints, task_.bounds, poses, q, counts);
    if (!tolerant_ && !choices_.filters()) return left;
    core::for_each_lane(core::kAllLanes & ~left, [&](int lane) {
      double* rows = q + stride() * lane;
      if (counts[lane] == 0 && tolerant_) left |= 1u << lane;
      counts[lane] = pad(rows, keep(rows, counts[lane]));
    });
    return left;
  }

  /// Returns how many rows are solutions.
  int solve_one(const double* matrix, std::size_t index, double* rows) {
    if (direct_) {
      if (!core::read_rigid(matrix, 4, 1, task_.pose))
        task_.pose = core::to_rigid(read_pose(matrix, index));
      char singular[core::kMostRows];
      const int count =
          core::solve_branches(task_, {rows, singular, core::most_branches(task_)}).count;
      const int kept = keep(rows, count);
      // Only the tolerance, or another member of a continuum, could give more.
      const bool more =
          count == 0 ? tolerant_ : kept == 0 && std::count(singular, singular + count, true) > 0;
      if (!more) return pad(rows, kept);
    }
    choices_.solve(read_pose(matrix, index), query_, found_);
    const std::size_t count = std::min(found_.size(), most_);
    std::copy_n(found_.values.begin(), count * dof_, rows);
    return pad(rows, int(count));
  }

 private:
  int keep(double* rows, int count) const {
    if (!choices_.filters()) return count;
    int kept = 0;
    for (int row = 0; row < count; ++row) {
      if (!choices_.keeps(rows + row * dof_)) continue;
      if (kept != row) std::copy_n(rows + row * dof_, dof_, rows + kept * dof_);
      ++kept;
    }
    return kept;
  }

  int pad(double* rows, int count) const {
    std::fill(rows + count * dof_, rows + stride(), kNoValue);
    return count;
  }

  core::Task task_;
  const core::Choices& choices_;
  const Query& query_;
  bool direct_;  ///< The arm's own method writes every solution straight into the rows.
  bool tolerant_;
  std::size_t most_, dof_;
  Solutions found_;
};

}  // namespace

std::size_t Solver::most_solutions() const { return derived_->goals.most_solutions(); }

void Solver::solve_batch(const double* poses, std::size_t count, bool limits, double* q,
                         int* counts, std::size_t first_index, Tolerance tolerance) const {
  Query query;
  query.limits = limits, query.tolerance = tolerance;
  Batch batch(*derived_, derived_->goals, derived_->choices, query);
  const std::size_t stride = batch.stride();
  for (std::size_t first = 0; first < count; first += core::kLanes) {
    unsigned left = (1u << std::min<std::size_t>(count - first, core::kLanes)) - 1;
    if (left == core::kAllLanes) {
      left = batch.solve_eight(poses + kEntries * first, q + stride * first, counts + first);
    }
    core::for_each_lane(left, [&](int lane) {
      const std::size_t i = first + lane;
      counts[i] = batch.solve_one(poses + kEntries * i, first_index + i, q + stride * i);
    });
  }
}

void Solver::nearest_batch(const double* poses, std::size_t count, const double* seeds,
                           std::size_t seed_stride, bool limits, double* q, std::size_t first_index,
                           Tolerance tolerance) const {
  Query query;
  query.limits = limits, query.tolerance = tolerance;
  for (std::size_t i = 0; i < count; ++i, q += dof()) {
    query.seed = {seeds + seed_stride * i, dof()};
    const Status status = nearest(read_pose(poses + kEntries * i, first_index + i), query, q);
    if (status != Status::kSolved) std::fill_n(q, dof(), kNoValue);
  }
}

}  // namespace eaik_ros

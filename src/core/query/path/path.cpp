// Solver::path: lists the postures, plans through them, and smooths what a self-motion allows.
#include <algorithm>
#include <cmath>

#include "model/text.hpp"
#include "query/derived.hpp"
#include "query/path/planner.hpp"
#include "query/path/stages.hpp"

namespace eaik_ros {
namespace {

/// Among paths of equal length, this favours the one without a jump along the way.
constexpr double kTieBreak = 1e-11;

/// Makes one sample's step cost about as much as the motion itself, so that none is taken lightly.
double stiffness_for(const core::Stages& stages, std::size_t dof) {
  double length = 1e-9;
  for (std::size_t i = 1; i < stages.rows.size(); ++i) {
    for (std::size_t j = 0; j < dof; ++j) {
      length += std::min(std::abs(stages.rows[i][j] - stages.rows[i - 1][j]), 0.2);
    }
  }
  return std::clamp(double(stages.rows.size()) / length, 2.0, 100.0);
}

/// Draws each posture towards the middle of its neighbours, as on an elastic band.
void smooth(const Solver& solver, const std::vector<Pose>& poses, bool fixed_start,
            std::vector<double>& path) {
  constexpr double kOverRelaxation = 1.8;
  const std::size_t dof = solver.dof(), count = path.size() / dof;
  double largest_move = 1;
  for (int sweep = 0; sweep < 100 && count > 1 && largest_move > 1e-5; ++sweep) {
    largest_move = 0;
    for (std::size_t i = fixed_start; i < count; ++i) {
      double* row = &path[i * dof];
      const double *before = i > 0 ? row - dof : row + dof,
                   *after = i + 1 < count ? row + dof : before;
      double aim[kMaxJoints], moved[kMaxJoints], gain = 0, move = 0;
      for (std::size_t j = 0; j < dof; ++j) {
        aim[j] = row[j] + kOverRelaxation * (0.5 * (before[j] + after[j]) - row[j]);
      }
      Query query;
      query.seed = {aim, dof};
      if (solver.nearest(poses[i], query, moved) != Status::kSolved) continue;
      for (std::size_t j = 0; j < dof; ++j) {
        gain += (moved[j] - row[j]) * (before[j] + after[j] - moved[j] - row[j]);
        move = std::max(move, std::abs(moved[j] - row[j]));
      }
      if (gain <= 0) continue;
      std::copy_n(moved, dof, row);
      largest_move = std::max(largest_move, move);
    }
  }
}

/// How many rows come before the first that is too far from the last.
std::size_t rows_within(const std::vector<double>& path, std::size_t dof, double max_step) {
  for (std::size_t at = dof; at < path.size(); ++at) {
    if (std::abs(path[at] - path[at - dof]) > max_step) return at / dof;
  }
  return path.size() / dof;
}

}  // namespace

std::vector<double> Solver::path(const std::vector<Pose>& poses, JointValues seed,
                                 double max_step) const {
  if (!(max_step > 0)) core::refuse("max_step is " + core::number(max_step) + ", not above zero");
  Query query;
  query.seed = seed;
  const core::Task task(*derived_, query);
  const bool sampled = derived_->self_moving();
  const core::Stages stages = sampled ? core::list_samples(*this, poses, seed)
                                      : core::list_branches(*this, *derived_, poses, seed);

  // Steps between samples are coarser than those of the smoothed path, so max_step has to wait.
  core::Planner planner(task, sampled ? std::numeric_limits<double>::infinity() : max_step,
                        sampled ? stiffness_for(stages, dof()) : kTieBreak);
  for (std::size_t i = 0; i < stages.rows.size() && planner.add(stages.rows[i]);) ++i;
  std::vector<double> path = planner.trace(stages.rows);
  if (sampled) smooth(*this, poses, !seed.empty(), path);

  const std::size_t reached = rows_within(path, dof(), max_step);
  if (reached == poses.size()) return path;
  core::refuse("pose " + std::to_string(reached) +
               (reached == stages.rows.size()
                    ? " has no solution. " + stages.fault
                    : " cannot be reached from the one before without a joint moving more than "
                      "max_step, " +
                          core::number(max_step)));
}

}  // namespace eaik_ros

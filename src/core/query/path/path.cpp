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

/// The most that joint `j` may move on the way to `pose`.
double step_limit(const PathRules& rules, std::size_t dof, std::size_t pose, std::size_t j) {
  const auto& steps = rules.max_step;
  if (steps.empty()) return std::numeric_limits<double>::infinity();
  return steps[((pose - 1) * dof + j) % steps.size()];
}

/// The rows from pose `first` on, as far as one motion goes. Refuses a pose without a solution.
std::vector<double> piece(const Solver& solver, const core::Arm& arm, const std::vector<Pose>& all,
                          std::size_t first, JointValues seed, const PathRules& rules) {
  const std::vector<Pose> poses(all.begin() + first, all.end());
  const std::size_t dof = solver.dof(), given = rules.max_step.size();
  if (given > 1 && given != dof && given + dof != all.size() * dof) {
    core::refuse("max_step needs one number, one for each joint, or a row for each step");
  }
  double widest = given == 0 ? std::numeric_limits<double>::infinity() : 0;
  for (const double step : rules.max_step) {
    if (!(step > 0)) core::refuse("max_step holds " + core::number(step) + ", not above zero");
    widest = std::max(widest, step);
  }
  Query query;
  query.seed = seed;
  const core::Task task(arm, query);
  const bool sampled = arm.self_moving();
  core::Stages stages = sampled ? core::list_samples(solver, poses, seed)
                                : core::list_branches(solver, arm, poses, seed);

  // Steps between samples are coarser than those of the smoothed path, so max_step has to wait.
  core::Planner planner(task, sampled ? std::numeric_limits<double>::infinity() : widest,
                        sampled ? stiffness_for(stages, dof) : kTieBreak);
  for (std::size_t i = 0; i < stages.rows.size() && planner.add(stages.rows[i]);) ++i;
  std::vector<double> path = planner.trace(stages.rows);
  if (sampled) smooth(solver, poses, !seed.empty(), path);

  for (std::size_t at = dof; at < path.size(); ++at) {
    if (std::abs(path[at] - path[at - dof]) > step_limit(rules, dof, first + at / dof, at % dof)) {
      path.resize(at - at % dof);
    }
  }
  for (std::size_t at = 0; rules.accept && at < path.size(); at += dof) {
    if (rules.accept({&path[at], dof})) continue;
    core::refuse("pose " + std::to_string(first + at / dof) + " has a posture that accept refuses");
  }
  const std::size_t reached = path.size() / dof;
  if (reached < poses.size() && reached == stages.rows.size()) {
    core::refuse("pose " + std::to_string(first + reached) + " has no solution. " + stages.fault);
  }
  if (rules.progress) rules.progress(first + reached, all.size());
  return path;
}

}  // namespace

std::vector<double> Solver::path(const std::vector<Pose>& poses, JointValues seed,
                                 double max_step) const {
  return path(poses, seed, PathRules{{max_step}});
}

std::vector<double> Solver::path(const std::vector<Pose>& poses, JointValues seed,
                                 const PathRules& rules) const {
  const std::vector<double> rows = piece(*this, *derived_, poses, 0, seed, rules);
  if (rows.size() == poses.size() * dof()) return rows;
  core::refuse("pose " + std::to_string(rows.size() / dof()) +
               " cannot be reached from the one before without a joint moving more than max_step");
}

std::vector<std::vector<double>> Solver::segments(const std::vector<Pose>& poses, JointValues seed,
                                                  const PathRules& rules) const {
  std::vector<std::vector<double>> pieces;
  for (std::size_t done = 0; done < poses.size(); done += pieces.back().size() / dof()) {
    pieces.push_back(piece(*this, *derived_, poses, done, seed, rules));
  }
  return pieces;
}

}  // namespace eaik_ros

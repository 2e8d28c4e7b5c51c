#include "query/path/stages.hpp"

#include <algorithm>
#include <cmath>

#include "model/input.hpp"
#include "solve/solution_set.hpp"

namespace eaik_ros::core {
namespace {

/// How many postures are followed along a continuum.
constexpr std::size_t kMostTracks = 16;

Pose checked(const std::vector<Pose>& poses, std::size_t index) {
  return nearest_rigid(poses[index].matrix(), "pose " + std::to_string(index));
}

void add_if_new(JointValues row, double apart, std::vector<double>& rows) {
  const auto close = [&](double a, double b) { return std::abs(a - b) < apart; };
  for (std::size_t at = 0; at < rows.size(); at += row.size) {
    if (std::equal(row.begin(), row.end(), &rows[at], close)) return;
  }
  rows.insert(rows.end(), row.begin(), row.end());
}

/// The points of continua that the first few `guides` lead to.
std::vector<double> follow(const Arm& arm, const Pose& pose, const std::vector<double>& guides) {
  const std::size_t dof = arm.dof;
  std::vector<double> rows;
  for (std::size_t at = 0; at < std::min(guides.size(), kMostTracks * dof); at += dof) {
    Query query;
    query.seed = {&guides[at], dof};
    Task task(arm, query);
    task.pose = checked_pose(pose);
    SolutionSet solutions(task);
    solutions.add_seed();
    double row[kMaxJoints];
    if (solutions.write({row, nullptr, 1}).count > 0) add_if_new({row, dof}, 1e-9, rows);
  }
  return rows;
}

}  // namespace

Stages list_branches(const Solver& solver, const Arm& arm, const std::vector<Pose>& poses,
                     JointValues seed) {
  Stages stages;
  std::vector<bool> singular;
  Query query;
  query.seed = seed;
  Solutions found;
  const std::vector<double> start(seed.begin(), seed.end());
  for (std::size_t i = 0; i < poses.size(); ++i) {
    solver.solve(checked(poses, i), query, found);
    if (found.empty()) {
      stages.fault = solver.reason(found);
      break;
    }
    singular.push_back(std::count(found.singular.begin(), found.singular.end(), true) > 0);
    std::vector<double> rows;
    if (singular[i]) rows = follow(arm, poses[i], i > 0 ? stages.rows.back() : start);
    for (std::size_t row = 0; row < found.size(); ++row) {
      add_if_new(found[row], found.singular[row] ? 0.7 : 1e-9, rows);
    }
    stages.rows.push_back(std::move(rows));
  }

  std::vector<double> ahead;
  for (std::size_t i = stages.rows.size(); i-- > 0;) {
    std::vector<double>& rows = stages.rows[i];
    ahead = singular[i] ? follow(arm, poses[i], ahead) : std::vector<double>();
    rows.insert(rows.end(), ahead.begin(), ahead.end());
    if (ahead.empty()) ahead = rows;
  }
  return stages;
}

Stages list_samples(const Solver& solver, const std::vector<Pose>& poses, JointValues seed) {
  Stages stages;
  Query query;
  query.seed = seed;
  Solutions found;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    const Pose pose = checked(poses, i);
    std::vector<double> rows(solver.dof());
    if (solver.nearest(pose, query, rows.data()) != Status::kSolved) rows.clear();
    // A seed that reaches the first pose is where the path starts.
    if (i > 0 || seed.empty() || !std::equal(rows.begin(), rows.end(), seed.begin(), seed.end())) {
      solver.solve(pose, query, found);
      rows.insert(rows.end(), found.values.begin(), found.values.end());
    }
    if (rows.empty()) {
      stages.fault = solver.reason(found);
      break;
    }
    stages.rows.push_back(std::move(rows));
    query.seed = {stages.rows.back().data(), solver.dof()};
  }
  return stages;
}

}  // namespace eaik_ros::core

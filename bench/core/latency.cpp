// Times each query once, by itself, so that the slow ones show.
#include <algorithm>
#include <cstdio>
#include <iostream>

#include "eaik_ros/statistics.hpp"
#include "measurements.hpp"

namespace eaik_ros::bench {
namespace {

std::vector<Pose> read_poses(std::size_t count) {
  std::vector<Pose> poses(count, Pose::Identity());
  for (Pose& pose : poses) {
    for (int entry = 0; entry < 12; ++entry) std::cin >> pose(entry / 4, entry % 4);
  }
  if (!std::cin) throw std::invalid_argument("The standard input holds too few poses.");
  return poses;
}

/// `ask` makes the query, and returns the first of its answers, if any.
template <class Ask>
void measure(const Solver& solver, const std::vector<Pose>& poses, const Ask& ask) {
  std::mt19937_64 random;
  std::vector<double> times;
  double solved = 0, searched = 0, worst = 0;
  for (const Pose& pose : poses) {
    const std::vector<double> seed = random_posture(solver, random);
    Query query;
    query.seed = seed;
    JointValues answer;
    const std::size_t before = last_resort_count();
    times.push_back(seconds_of([&] { answer = ask(pose, query); }));
    searched += last_resort_count() > before;
    if (answer.empty()) continue;
    const double error = (solver.fk(answer).matrix() - pose.matrix()).cwiseAbs().maxCoeff();
    solved += error <= kPoseTolerance;
    worst = std::max(worst, error);
  }
  std::sort(times.begin(), times.end());
  const std::size_t count = poses.size();
  std::printf("%g %g %.9g %g %g\n", times[count / 2], times[count * 999 / 1000],
              solved / double(count), searched / double(count), worst);
}

}  // namespace

void print_latency(const Solver& solver, std::size_t queries) {
  const std::vector<Pose> poses = read_poses(queries);
  std::vector<double> q(solver.dof());
  measure(solver, poses, [&](const Pose& pose, const Query& query) {
    const bool solved = solver.nearest(pose, query, q.data()) == Status::kSolved;
    return solved ? JointValues(q) : JointValues();
  });
  Solutions found;
  measure(solver, poses, [&](const Pose& pose, const Query& query) {
    solver.solve(pose, query, found);
    return found.empty() ? JointValues() : found[0];
  });
}

}  // namespace eaik_ros::bench

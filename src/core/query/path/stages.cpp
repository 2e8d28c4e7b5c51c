#include "query/path/stages.hpp"

#include <algorithm>
#include <cmath>

namespace eaik_ros::core::paths {
namespace {

/// How many postures are followed along a continuum.
constexpr std::size_t kMostTracks = 16;
/// Radians. A continuum's own samples serve only to start tracks, so few will do.
constexpr double kSampleSpacing = 0.7;
/// Radians. With a tolerance, a posture with no solution this near may have a nearer stand-in.
constexpr double kLeastJump = 0.05;

bool has_near(const Course& course, const Stage& stage, const double* q, double apart) {
  for (std::size_t row = 0; row < stage.count; ++row) {
    if (course.task.gap(q, stage.q.data() + row * course.variables) < apart) return true;
  }
  return false;
}

void add_if_new(const Course& course, const double* q, double apart, Stage& stage) {
  if (has_near(course, stage, q, apart)) return;
  stage.q.insert(stage.q.end(), q, q + course.variables);
  ++stage.count;
}

/// The postures that the first few `guides` lead to, where `solved` may not have them.
Stage follow(const Course& course, std::size_t pose, const Stage& solved, const Stage& guides) {
  Stage followers;
  if (!solved.singular && !course.tolerant()) return followers;
  for (std::size_t row = 0; row < std::min(guides.count, kMostTracks); ++row) {
    double q[kMaxVariables];
    std::copy_n(guides.q.data() + row * course.variables, course.variables, q);
    if (!solved.singular && has_near(course, solved, q, kLeastJump)) continue;
    if (!course.nearest(pose, q)) continue;
    if (solved.singular || !has_near(course, solved, q, kSamePosture)) {
      add_if_new(course, q, kPoseTolerance, followers);
    }
  }
  return followers;
}

Stage as_stage(const Solutions& found) {
  const bool singular = std::count(found.singular.begin(), found.singular.end(), true) > 0;
  return {found.values, found.size(), singular};
}

}  // namespace

std::vector<Stage> list_stages(Course& course, JointValues seed) {
  const int n = course.variables;
  std::vector<Stage> stages;
  const Stage start{{course.task.seed, course.task.seed + n}, !seed.empty()};
  for (std::size_t pose = 0; pose < course.size(); ++pose) {
    const Solutions found = course.solve(pose, seed, kSampleSpacing);
    if (found.empty()) break;
    const Stage solved = as_stage(found);
    Stage stage = follow(course, pose, solved, pose > 0 ? stages.back() : start);
    stage.singular = solved.singular || stage.count > 0;
    for (std::size_t row = 0; row < found.size(); ++row) {
      const double apart = found.singular[row] ? kSampleSpacing : kPoseTolerance;
      add_if_new(course, solved.q.data() + row * n, apart, stage);
    }
    stage.q.shrink_to_fit();
    stages.push_back(std::move(stage));
    course.searched(pose / 2);
  }

  Stage ahead;
  for (std::size_t pose = stages.size(); pose-- > 0;) {
    Stage& stage = stages[pose];
    ahead = stage.singular ? follow(course, pose, stage, ahead) : Stage();
    for (std::size_t row = 0; row < ahead.count; ++row) {
      add_if_new(course, ahead.q.data() + row * n, kPoseTolerance, stage);
    }
    if (ahead.count == 0) ahead = stage;
    course.searched(0);
  }
  return stages;
}

}  // namespace eaik_ros::core::paths

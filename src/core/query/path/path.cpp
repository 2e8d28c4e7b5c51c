// Solver::path and Solver::segments: the longest piece from a pose on, once or over and over.
#include <algorithm>

#include "model/text.hpp"
#include "query/derived.hpp"
#include "query/path/planner.hpp"
#include "query/path/samples.hpp"
#include "query/path/self_motion.hpp"
#include "query/path/shorten.hpp"

namespace eaik_ros {
namespace {

namespace paths = core::paths;
using paths::Motion;
using paths::Start;

class Pieces {
 public:
  Pieces(const Solver& solver, const core::Arm& arm, const core::Choices& choices,
         const std::vector<Pose>& poses, JointValues seed, const PathRules& rules)
      : course_(solver, arm, choices, poses, seed, rules),
        tracker_(course_),
        horizon_(poses.size()) {
    if (!tracker_.self_moving()) stages_ = paths::list_stages(course_, seed);
  }

  /// The rows of the piece that goes furthest.
  std::vector<double> longest(const Start& start) {
    // While nothing is in the way, `accept` sees only the postures that are returned.
    Motion motion = plan(start, obstructed_);
    if (!obstructed_ && !accepted(motion)) motion = plan(start, obstructed_ = true);
    horizon_ = 2 * (motion.end() - start.pose) + 1;

    std::vector<double> rows;
    for (std::size_t pose = start.pose; pose < motion.end(); ++pose) {
      course_.task.append_row(motion[pose], rows);
    }
    course_.finished(motion.end());
    return rows;
  }

  /// Refuses a pose that has no posture at all. `certainly` if no piece starts there.
  void require_posture(std::size_t pose, bool certainly) {
    const Solutions found = course_.solver.solve(course_.pose(pose));
    const std::string fault = "pose " + std::to_string(pose) + " has no solution";
    if (found.empty()) core::refuse(fault + ". " + course_.solver.reason(found));
    if (course_.has_accept() && (certainly || !paths::accepts_any(course_, tracker_, pose))) {
      core::refuse(fault + " that accept allows");
    }
    if (certainly) core::refuse(fault + " that was found from this seed");
  }

 private:
  bool accepted(const Motion& motion) {
    std::size_t pose = motion.first();
    while (pose < motion.end() && course_.accepts(pose, motion[pose])) ++pose;
    return pose == motion.end();
  }

  bool meets_singularity(const Motion& motion) const {
    const auto end = stages_.begin() + std::min(motion.end() + 1, stages_.size());
    return std::any_of(stages_.begin() + motion.first(), end,
                       [](const paths::Stage& stage) { return stage.singular; });
  }

  Motion plan(const Start& start, bool asking) {
    if (tracker_.self_moving()) {
      Motion motion = paths::plan_self_motion(course_, tracker_, start, asking);
      paths::shorten(course_, tracker_, start, asking, paths::Knots::kFew, motion);
      return motion;
    }
    Motion motion = paths::plan_branches(course_, stages_, start, asking, horizon_);
    // A continuum, or the room that a tolerance gives, holds motions that no list of postures does.
    if (motion.end() < stages_.size() && (course_.tolerant() || meets_singularity(motion))) {
      Motion other = paths::plan_self_motion(course_, tracker_, start, asking);
      if (other.end() > motion.end()) motion = std::move(other);
    }
    if (meets_singularity(motion)) {
      paths::shorten(course_, tracker_, start, asking, paths::Knots::kAtEveryPose, motion);
    }
    return motion;
  }

  paths::Course course_;
  paths::Tracker tracker_;
  std::vector<paths::Stage> stages_;
  bool obstructed_ = false;
  std::size_t horizon_;
};

}  // namespace

std::vector<double> Solver::path(const std::vector<Pose>& poses, JointValues seed,
                                 double max_step) const {
  return path(poses, seed, PathRules{{max_step}});
}

std::vector<double> Solver::path(const std::vector<Pose>& poses, JointValues seed,
                                 const PathRules& rules) const {
  Pieces pieces(*this, *derived_, derived_->choices, poses, seed, rules);
  if (poses.empty()) return {};
  std::vector<double> rows = pieces.longest({0, seed});
  const std::size_t reached = rows.size() / dof();
  if (reached == poses.size()) return rows;
  pieces.require_posture(reached, reached == 0);
  core::refuse("pose " + std::to_string(reached) +
               " cannot be reached from the one before without a joint moving more than max_step" +
               (rules.max_step.size() == 1 ? ", " + core::number(rules.max_step[0]) : "") +
               (rules.accept ? ", by postures that accept allows" : "") +
               ". Allow longer steps, or follow the path in segments");
}

std::vector<std::vector<double>> Solver::segments(const std::vector<Pose>& poses, JointValues seed,
                                                  const PathRules& rules) const {
  Pieces pieces(*this, *derived_, derived_->choices, poses, seed, rules);
  std::vector<std::vector<double>> found;
  // Any part of a motion is a motion, so no piece gains by stopping early.
  for (std::size_t pose = 0; pose < poses.size(); pose += found.back().size() / dof()) {
    found.push_back(pieces.longest({pose, seed}));
    if (found.back().empty()) pieces.require_posture(pose, true);
    seed = {&found.back().back() + 1 - dof(), dof()};
  }
  return found;
}

}  // namespace eaik_ros

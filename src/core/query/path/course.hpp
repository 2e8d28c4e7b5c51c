// The poses of a path and the rules between them, in the terms of the derived arm.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "query/choices/choices.hpp"
#include "solve/task.hpp"

namespace eaik_ros::core::paths {

inline constexpr double kEndless = std::numeric_limits<double>::infinity();

/// The variables' values at consecutive poses.
class Motion {
 public:
  Motion(std::size_t first_pose, int variables) : first_(first_pose), end_(first_), n_(variables) {}

  std::size_t first() const { return first_; }
  std::size_t end() const { return end_; }
  bool empty() const { return end_ == first_; }
  void set_end(std::size_t pose) { values_.resize(((end_ = pose) - first_) * n_ + 1); }

  double* operator[](std::size_t pose) { return &values_[(pose - first_) * n_]; }
  const double* operator[](std::size_t pose) const { return &values_[(pose - first_) * n_]; }

 private:
  std::size_t first_, end_;
  int n_;
  std::vector<double> values_;  ///< And one more, so that rows without variables have an address.
};

/// Radians. A seed that a rounded pose leaves this near to a solution still reaches the pose.
inline constexpr double kAtSeed = 0.02;

/// Where a piece of path begins, and the posture that the arm comes from, if any.
struct Start {
  std::size_t pose;
  JointValues seed;
};

class Course {
 public:
  /// Refuses bad poses, a bad seed and bad rules.
  Course(const Solver& owner, const Arm& moved, const Choices& choices,
         const std::vector<Pose>& poses, JointValues seed, const PathRules& rules);

  std::size_t size() const { return poses_.size(); }
  const Pose& pose(std::size_t index) const { return poses_[index]; }
  bool tolerant() const;

  /// How far a variable may move on the way to `pose`.
  double max_step(std::size_t pose, int variable) const {
    return slack_ * max_step_[(pose - 1) * step_stride_ + variable];
  }
  /// Makes every max_step this many times what the rules say.
  void set_slack(double factor) { slack_ = factor; }
  /// The same, less what a rounding could add to it.
  double jumping_step(std::size_t pose, int variable) const;
  /// The same, but never so far that the arm would leave its branch.
  double smooth_step(std::size_t pose, int variable) const;
  /// The sum of those from one pose to another.
  void smooth_room(std::size_t from, std::size_t to, double* room) const;
  bool obeys_max_step(std::size_t pose, const double* before, const double* q) const;
  /// Whether max_step ever forbids a smooth step.
  bool bounded() const { return bounded_; }
  /// Whether any step of the path may be longer than a smooth one.
  bool may_jump() const { return may_jump_; }

  /// The path's length between two poses: about the radians that a joint turns. A pause counts
  /// too, since a self-motion can go on during it.
  double length(std::size_t from, std::size_t to) const { return along_[to] - along_[from]; }
  /// Whether the pose before is too far away to say which postures lead to this one's.
  bool far(std::size_t pose) const;
  /// The last pose within `length` of `from`, but at least the next. It passes no far step.
  std::size_t stride(std::size_t from, double length) const;

  /// The solutions of one pose as rows of variables; a continuum is sampled `resolution` apart.
  Solutions solve(std::size_t pose, JointValues seed, double resolution) const;
  /// Replaces `q` by the solution nearest to it, if there is any.
  bool nearest(std::size_t pose, double* q) const;

  bool has_configuration(const double* q) const;
  bool has_accept() const { return bool(rules_.accept); }
  /// Asks `accept`, unless it has seen this posture.
  bool accepts(std::size_t pose, const double* q);
  /// How many postures of a pose `accept` has refused.
  unsigned refusals(std::size_t pose) const { return refusals_[pose]; }

  /// Each pose is first searched and then finished. Either reports progress, and so may throw.
  void searched(std::size_t poses);
  void finished(std::size_t poses);

  const Solver& solver;
  const Arm& arm;
  const Task task;
  const int variables;

 private:
  void read_max_step();
  void measure();

  const Choices& choices_;
  const PathRules& rules_;
  std::vector<Pose> poses_;
  std::vector<double> max_step_, along_;
  std::size_t step_stride_ = 0, searched_ = 0, finished_ = 0;
  double slack_ = 1;
  bool may_jump_ = false, bounded_ = false;
  std::unordered_map<std::string, bool> verdicts_;
  std::vector<unsigned> refusals_;
};

}  // namespace eaik_ros::core::paths

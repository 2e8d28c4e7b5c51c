// Inverse kinematics of one chain. Bad input throws std::invalid_argument, naming the cause.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "eaik_ros/chain.hpp"
#include "eaik_ros/options.hpp"
#include "eaik_ros/query.hpp"

namespace eaik_ros {

/// A solution reaches its pose within this: metres, and entries of the rotation matrix.
inline constexpr double kPoseTolerance = 1e-9;

enum class Method { kClosedForm, kAlgebraic, kRedundant, kNumerical };

/// "closed-form", "algebraic", "redundant" or "numerical".
const char* to_string(Method method);

/// The instruction set in use: "baseline", "avx2" or "avx512". EAIK_SIMD forces one.
const char* instruction_set();

/// How `Solver::search` ranks and accepts candidates.
struct Search {
  /// Empty accepts the first candidate.
  std::function<bool(JointValues)> accept;
  /// Lowest first. Empty: nearest first.
  std::function<double(JointValues)> cost;
  /// Bounds the search of a continuum and of further turns. Each branch is offered regardless.
  std::chrono::duration<double> timeout{0};
};

enum class SearchOutcome {
  kAccepted,
  kNoSolution,
  kAllRejected,  ///< Every solution was offered.
  kTimedOut,
};

/// What a path must obey.
struct PathRules {
  /// How far a joint may move between two poses. Empty: any distance. Otherwise one number, one for
  /// each joint, or a row of those for each pose after the first.
  std::vector<double> max_step = {};
  /// Called only on postures that the path would use, and on none twice. Empty accepts all.
  std::function<bool(JointValues)> accept = {};
  /// Called now and then. It may throw to stop the work.
  std::function<void(std::size_t done, std::size_t total)> progress = {};
};

/// Immutable: copies are cheap, and any number of threads may share one.
class Solver {
 public:
  explicit Solver(Chain chain, SolverOptions options = {});

  /// Each of these replaces one of the options, and keeps the others.
  Solver relax(const Relaxation& relaxation) const;
  Solver with_tolerance(double position, double orientation) const;
  Solver with_configuration(const Configuration& configuration) const;
  Solver with_weights(const std::vector<double>& weights) const;
  /// Moves the tip by `transform`, given in the present tip's frame.
  Solver with_tool(const Pose& transform) const;

  const Chain& chain() const;
  const SolverOptions& options() const;
  /// The length of a joint vector: base to tip, locked joints included, mimic joints left out.
  std::size_t dof() const;
  std::vector<std::string> joint_names() const;
  JointValues lower_limits() const;
  JointValues upper_limits() const;

  Method method() const;
  /// A few words, such as "spherical wrist, axes 2-3 parallel".
  std::string class_name() const;
  /// Whether the joints that move cannot move the tip in as many ways as they are, or in six.
  bool degenerate() const;
  /// The joints that a redundant arm searches; otherwise empty.
  std::vector<std::string> free_joints() const;
  /// Several lines: the axes that meet or are parallel, the class and the steps.
  std::string explain() const;
  /// A point on each axis of `chain().joints` at zero, moved to where axes meet.
  std::vector<Eigen::Vector3d> remodelled_points() const;

  Pose fk(JointValues q) const;
  /// The moved frame of each of `chain().joints`, then the tip.
  std::vector<Pose> frames(JointValues q) const;
  PoseError error(JointValues q, const Pose& pose) const;

  Configuration configuration(JointValues q) const;
  /// The elbow's swivel about the line from shoulder to wrist, in radians. NaN where it is
  /// undefined. Refuses an arm that has none.
  double arm_angle(JointValues q) const;

  /// Every solution, or a spread of them where they form a continuum.
  void solve(const Pose& pose, const Query& query, Solutions& found) const;
  Solutions solve(const Pose& pose, const Query& query = {}) const;
  /// One sentence on `found.status`.
  std::string reason(const Solutions& found) const;

  /// Writes `dof()` values to `q` if the status is kSolved or kApproximate. `q` may be the seed.
  Status nearest(const Pose& pose, const Query& query, double* q) const;

  /// Offers solutions until one is accepted, and writes that to `q`. Where they form a continuum
  /// it samples ever more finely until the timeout. Exceptions from the callbacks pass through.
  SearchOutcome search(const Pose& pose, const Query& query, const Search& search, double* q) const;

  /// The most rows that `solve_batch` gives for a pose.
  std::size_t most_solutions() const;
  /// Solves `count` row-major 4x4 poses without a seed. `q` takes `most_solutions()` rows for each
  /// pose, padded with NaN; `counts` takes how many are solutions. Errors number the poses from
  /// `first_index`.
  void solve_batch(const double* poses, std::size_t count, bool limits, double* q, int* counts,
                   std::size_t first_index = 0, Tolerance tolerance = {}) const;
  /// `nearest` for `count` row-major 4x4 poses. `q` takes a row for each, NaN where there is no
  /// solution. Each pose's seed is `seed_stride` values after the last: zero for one seed for all.
  void nearest_batch(const double* poses, std::size_t count, const double* seeds,
                     std::size_t seed_stride, bool limits, double* q, std::size_t first_index = 0,
                     Tolerance tolerance = {}) const;

  /// One row of `dof()` values for each pose, with the least total motion from the seed on, and no
  /// joint moving more than `max_step` between two poses. Throws, naming the first pose at fault,
  /// if there is no such path.
  std::vector<double> path(const std::vector<Pose>& poses, JointValues seed = {},
                           double max_step = std::numeric_limits<double>::infinity()) const;
  std::vector<double> path(const std::vector<Pose>& poses, JointValues seed,
                           const PathRules& rules) const;
  /// The same in the fewest pieces, where no single motion will do. Throws if a pose has no
  /// solution.
  std::vector<std::vector<double>> segments(const std::vector<Pose>& poses, JointValues seed = {},
                                            const PathRules& rules = {}) const;

 private:
  struct Derived;
  std::shared_ptr<const Derived> derived_;
};

}  // namespace eaik_ros

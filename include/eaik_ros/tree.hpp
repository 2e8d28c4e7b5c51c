// Inverse kinematics of several tips at once. Bad input throws std::invalid_argument.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "eaik_ros/solver.hpp"

namespace eaik_ros {

struct Tip {
  std::string name;
  /// From the base that all tips have in common. Joints of the same name are one joint.
  Chain chain;
  Relaxation relaxation = {};
};

/// As in SolverOptions, over the tree's joints. The tolerance holds for each tip.
struct TreeOptions {
  std::map<std::string, double> locked = {};
  Tolerance tolerance = {};
  std::vector<double> joint_weights = {};
};

struct TreeSolutions : Solutions {
  /// Where there is no solution, the tips at fault: one that cannot reach its goal even alone, or
  /// else several that share joints and cannot reach theirs together.
  std::vector<std::size_t> tips_at_fault;
};

/// Immutable, like a Solver. Queries take a pose for each tip, and all of a Query but `arm_angle`.
/// An approximate answer is the least-squares one over all tips, near the seed.
class Tree {
 public:
  explicit Tree(std::vector<Tip> tips, TreeOptions options = {});

  /// Replaces one tip's relaxation.
  Tree relax(const std::string& tip, const Relaxation& relaxation) const;
  /// Holds these joints, as well as those that are held already.
  Tree lock(const std::map<std::string, double>& values) const;
  Tree with_tolerance(double position, double orientation) const;
  Tree with_weights(const std::vector<double>& weights) const;

  const std::vector<Tip>& tips() const;
  const TreeOptions& options() const;
  /// The length of a joint vector: the first tip's joints, then those that each further tip adds.
  std::size_t dof() const;
  std::vector<std::string> joint_names() const;
  JointValues lower_limits() const;
  JointValues upper_limits() const;
  /// Several lines: the joints that are searched, and the method of each limb.
  std::string explain() const;

  std::vector<Pose> fk(JointValues q) const;
  std::vector<PoseError> errors(JointValues q, const std::vector<Pose>& poses) const;

  /// A spread of solutions, nearest first; every one where they are few and no joint is searched.
  TreeSolutions solve(const std::vector<Pose>& poses, const Query& query = {}) const;
  /// One sentence on `found.status`, which names the tips at fault.
  std::string reason(const TreeSolutions& found) const;
  /// Writes `dof()` values to `q` if the status is kSolved or kApproximate. `q` may be the seed.
  Status nearest(const std::vector<Pose>& poses, const Query& query, double* q) const;
  /// As `Solver::search`.
  SearchOutcome search(const std::vector<Pose>& poses, const Query& query, const Search& search,
                       double* q) const;

 private:
  struct Derived;
  std::shared_ptr<const Derived> derived_;
};

}  // namespace eaik_ros

#include "eaik_ros/tree.hpp"

#include <algorithm>
#include <cmath>

#include "model/input.hpp"
#include "model/text.hpp"
#include "model/values.hpp"
#include "query/offers.hpp"
#include "query/tree/derived.hpp"
#include "query/tree/spread.hpp"
#include "query/tree/trunk_search.hpp"

namespace eaik_ros {
namespace {

using core::Row;

/// Stances of the shared joints that `solve` lists, beside the nearest.
constexpr int kOtherStances = 3;

std::vector<Pose> checked(const core::Topology& topology, std::vector<Pose> poses) {
  if (poses.size() != topology.tips.size()) {
    core::refuse("the tree has " + core::counted(topology.tips.size(), "tip") +
                 " and needs a pose for each, not " + std::to_string(poses.size()));
  }
  for (std::size_t tip = 0; tip < poses.size(); ++tip) {
    if (core::Rigid unused; core::read_rigid(poses[tip].data(), 1, 4, unused)) continue;
    poses[tip] = core::nearest_rigid(poses[tip].matrix(),
                                     "the pose of tip " + core::quoted(topology.tips[tip].name));
  }
  return poses;
}

/// A query, checked, and its nearest solution.
struct Answer {
  Answer(const core::Topology& topology, const std::vector<Pose>& given, const Query& query)
      : poses(checked(topology, given)), wish(topology.wish(poses, query, out_of_range)) {
    if (out_of_range.joint < 0) status = core::solve_groups(topology, wish, 0, q, &failed);
  }

  bool exists() const { return status == Status::kSolved || status == Status::kApproximate; }

  std::vector<Pose> poses;
  Violation out_of_range;
  core::Wish wish;
  Status status = Status::kOutsideLimits;
  Row q;
  const core::Group* failed = nullptr;
};

void blame(const core::Topology& topology, const core::Group& group, core::Wish wish,
           TreeSolutions& found) {
  wish.query.approximate = false;
  found.tips_at_fault = group.tips;
  if (group.trunk.empty()) {
    const core::Limb& limb = *topology.routes[group.tips[0]].limb;
    const Solutions own = limb.solve(wish.poses[group.tips[0]], wish);
    found.beyond_reach = own.beyond_reach, found.near_miss = own.near_miss,
    found.violation = own.violation;
    if (own.violation.joint >= 0) found.violation.joint = limb.columns()[own.violation.joint];
    return;
  }
  for (const std::size_t tip : group.tips) {
    found.beyond_reach = core::beyond_reach(topology, tip, wish);
    if (found.beyond_reach > 0) return found.tips_at_fault.assign(1, tip);
  }
  for (const std::size_t tip : group.tips) {
    const core::Group alone = topology.group_of({tip});
    if (!core::TrunkSearch(topology, alone, wish).any()) return found.tips_at_fault.assign(1, tip);
  }
}

/// The nearest of each, since the many turns of one branch would crowd out the other branches.
core::Spread branches_and_turns(const core::Topology& topology, const Answer& answer) {
  core::Spread spread = core::spread_from(topology, answer.wish, answer.q, core::kMostTreeRows);
  if (!answer.wish.query.all_turns || !spread.cut_short) return spread;
  core::Wish once = answer.wish;
  once.query.all_turns = false;
  for (Row& row : core::spread_from(topology, once, answer.q, core::kMostTreeRows).rows)
    spread.rows.push_back(std::move(row));
  core::trim(topology, answer.wish, 2 * core::kMostTreeRows, spread);
  return spread;
}

std::vector<double> flat(const core::Spread& spread) {
  std::vector<double> values;
  for (const Row& row : spread.rows) values.insert(values.end(), row.begin(), row.end());
  return values;
}

}  // namespace

Tree::Tree(std::vector<Tip> tips, TreeOptions options)
    : derived_(std::make_shared<const Derived>(std::move(tips), std::move(options))) {}

Tree Tree::relax(const std::string& tip, const Relaxation& relaxation) const {
  std::vector<Tip> changed = tips();
  std::vector<std::string> names;
  for (Tip& each : changed) {
    names.push_back(core::quoted(each.name));
    if (each.name != tip) continue;
    each.relaxation = relaxation;
    return Tree(std::move(changed), options());
  }
  core::refuse("there is no tip " + core::quoted(tip) + "; the tips are " + core::joined(names));
}

Tree Tree::lock(const std::map<std::string, double>& values) const {
  TreeOptions changed = options();
  for (const auto& [name, value] : values) changed.locked[name] = value;
  return Tree(tips(), std::move(changed));
}

Tree Tree::with_tolerance(double position, double orientation) const {
  return Tree(tips(), {options().locked, {position, orientation}, options().joint_weights});
}

Tree Tree::with_weights(const std::vector<double>& weights) const {
  return Tree(tips(), {options().locked, options().tolerance, weights});
}

const std::vector<Tip>& Tree::tips() const { return derived_->tips; }
const TreeOptions& Tree::options() const { return derived_->options; }
std::size_t Tree::dof() const { return derived_->dof(); }
std::vector<std::string> Tree::joint_names() const { return derived_->names; }
JointValues Tree::lower_limits() const { return derived_->lower; }
JointValues Tree::upper_limits() const { return derived_->upper; }

std::vector<Pose> Tree::fk(JointValues q) const {
  core::check_posture(q, dof());
  std::vector<Pose> poses;
  for (std::size_t tip = 0; tip < tips().size(); ++tip) {
    const Chain& chain = tips()[tip].chain;
    poses.push_back(core::frame_after(chain, derived_->drives[tip], q.data, chain.joints.size()) *
                    chain.tool);
  }
  return poses;
}

std::vector<PoseError> Tree::errors(JointValues q, const std::vector<Pose>& poses) const {
  const std::vector<Pose> goals = checked(*derived_, poses), reached = fk(q);
  std::vector<PoseError> errors;
  for (std::size_t tip = 0; tip < goals.size(); ++tip) {
    errors.push_back(derived_->routes[tip].limb->goals().error(reached[tip], goals[tip]));
  }
  return errors;
}

Status Tree::nearest(const std::vector<Pose>& poses, const Query& query, double* q) const {
  const Answer answer(*derived_, poses, query);
  if (answer.exists()) std::copy(answer.q.begin(), answer.q.end(), q);
  return answer.status;
}

TreeSolutions Tree::solve(const std::vector<Pose>& poses, const Query& query) const {
  const Answer answer(*derived_, poses, query);
  TreeSolutions found;
  found.dof = dof(), found.status = answer.status, found.violation = answer.out_of_range;
  if (answer.failed != nullptr) blame(*derived_, *answer.failed, answer.wish, found);
  if (!answer.exists()) return found;

  core::Spread spread{{answer.q}};
  if (answer.status == Status::kSolved) {
    const bool shares = derived_->groups.size() < tips().size();
    const std::size_t most = core::kMostTreeRows / (shares ? 1 + kOtherStances : 1);
    spread = core::spread_from(*derived_, answer.wish, answer.q, most);
    for (int round = 1; shares && round <= kOtherStances; ++round) {
      for (Row& row : core::spread_elsewhere(*derived_, answer.wish, round).rows)
        spread.rows.push_back(std::move(row));
    }
    core::trim(*derived_, answer.wish, core::kMostTreeRows, spread);
  }
  found.values = flat(spread);
  found.singular.assign(spread.rows.size(), spread.continuum);
  return found;
}

SearchOutcome Tree::search(const std::vector<Pose>& poses, const Query& query, const Search& search,
                           double* q) const {
  const Answer answer(*derived_, poses, query);
  core::Offers offers(search, dof(), [&](const double* row) {
    return core::distance_of(*derived_, answer.wish, row);
  });
  if (!answer.exists()) return SearchOutcome::kNoSolution;
  if (!search.cost || answer.status == Status::kApproximate) {
    if (offers.offer_first(answer.q.data())) return offers.accepted(q);
    if (answer.status == Status::kApproximate) return SearchOutcome::kAllRejected;
  }
  const core::Spread spread = branches_and_turns(*derived_, answer);
  // Of a continuum's many rows, only the nearest is worth passing the timeout for.
  if (offers.offer_all(flat(spread), spread.continuum ? 1 : spread.rows.size()))
    return offers.accepted(q);
  if (!spread.continuum && !spread.cut_short) return SearchOutcome::kAllRejected;
  for (int round = 1; !offers.out_of_time(); round = round % (1 << 24) + 1) {
    if (offers.offer_all(flat(core::spread_elsewhere(*derived_, answer.wish, round)), 0))
      return offers.accepted(q);
  }
  return SearchOutcome::kTimedOut;
}

}  // namespace eaik_ros

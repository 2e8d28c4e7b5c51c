#include "query/tree/topology.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

#include "model/forward.hpp"
#include "model/input.hpp"
#include "model/text.hpp"
#include "model/values.hpp"

namespace eaik_ros::core {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// Of the largest weight. A lighter joint is as good as free, and would spoil the equations' scale.
constexpr double kLightest = 1e-3;

/// Names the tip in whatever `work` refuses.
template <class Work>
void for_tip(const Tip& tip, const Work& work) {
  try {
    work();
  } catch (const std::invalid_argument& error) {
    refuse("tip " + quoted(tip.name) + ": " + error.what());
  }
}

}  // namespace

Pose frame_after(const Chain& chain, const std::vector<Drive>& drives, const double* q,
                 std::size_t count) {
  Pose frame = Pose::Identity();
  for (std::size_t i = 0; i < count; ++i) advance(frame, chain.joints[i], drives[i].value(q));
  return frame;
}

Pose Route::tip(const Row& q) const {
  return frame_after(chain, drives, q.data(), drives.size()) * chain.tool;
}

Pose Route::past_trunk(const Row& q, const Pose& goal) const {
  return frame_after(chain, drives, q.data(), trunk).inverse() * goal;
}

double Route::beyond_reach(const Vector3d& position, const Wish& wish) const {
  if (drives.empty()) return (position - chain.tool.translation()).norm();
  double length = chain.tool.translation().norm();
  for (std::size_t i = 0; i < drives.size(); ++i) {
    if (i > 0) length += chain.joints[i].origin.translation().norm();
    if (chain.joints[i].type != JointType::kPrismatic) continue;
    length += std::max(std::abs(drives[i].value(wish.lower.data())),
                       std::abs(drives[i].value(wish.upper.data())));
  }
  return (position - chain.joints[0].origin.translation()).norm() - length;
}

Topology::Topology(std::vector<Tip> given, TreeOptions chosen)
    : tips(std::move(given)), options(std::move(chosen)) {
  if (tips.empty()) refuse("a tree needs at least one tip");
  std::set<std::string> seen;
  for (Tip& tip : tips) {
    if (!seen.insert(tip.name).second) refuse("tip " + quoted(tip.name) + " is named twice");
    for_tip(tip, [&] { check_chain(tip.chain), number_joints(tip); });
  }
  lock_joints();
  weigh_joints();
  for (std::size_t tip = 0; tip < tips.size(); ++tip) routes.push_back(fold(tip));
  find_trunks();
  for (std::size_t tip = 0; tip < tips.size(); ++tip) {
    Route& route = routes[tip];
    for_tip(tips[tip], [&] { route.limb = limb_of(tip, route.trunk); });
    if (route.trunk > 0 && route.limb->too_short({}) && route.drives.size() <= kSeven)
      route.whole = limb_of(tip, 0);
  }
  form_groups();
}

void Topology::number_joints(const Tip& tip) {
  std::vector<std::string> own;
  for (const Joint& joint : tip.chain.joints) {
    if (joint.mimic) continue;
    own.push_back(joint.name);
    const bool sliding = joint.type == JointType::kPrismatic;
    const std::size_t column = std::find(names.begin(), names.end(), joint.name) - names.begin();
    if (column == dof()) {
      names.push_back(joint.name), lower.push_back(joint.lower), upper.push_back(joint.upper);
      slides.push_back(sliding), periodic.push_back(!sliding);
    } else if (slides[column] != sliding || lower[column] != joint.lower ||
               upper[column] != joint.upper) {
      refuse("joint " + quoted(joint.name) +
             " has another type or other limits than for an earlier tip");
    }
  }
  auto& driven = drives.emplace_back();
  for (const Joint& joint : tip.chain.joints) {
    const Mimic rule = joint.mimic.value_or(Mimic{joint.name});
    const int column = index_of_joint(own[index_of_joint(rule.leader, own)], names);
    driven.push_back({column, rule.multiplier, rule.offset});
    if (joint.type == JointType::kPrismatic || rule.multiplier != std::round(rule.multiplier))
      periodic[column] = false;
  }
}

void Topology::lock_joints() {
  locked.assign(dof(), false), held.assign(dof(), 0);
  for (const auto& [name, value] : options.locked) {
    const int column = index_of_joint(name, names);
    check_lock(name, value, lower[column], upper[column]);
    locked[column] = true, held[column] = value;
  }
}

void Topology::weigh_joints() {
  weight = options.joint_weights.empty() ? Row(dof(), 1) : options.joint_weights;
  check_weights(weight, dof());
  const double largest = *std::max_element(weight.begin(), weight.end());
  for (double& value : weight) value = std::max(value / largest, kLightest);
}

Route Topology::fold(std::size_t tip) const {
  const Chain& given = tips[tip].chain;
  Route route;
  Pose fixed = Pose::Identity();
  for (std::size_t i = 0; i < given.joints.size(); ++i) {
    const Drive& drive = drives[tip][i];
    if (locked[drive.column]) {
      advance(fixed, given.joints[i], drive.value(held.data()));
      continue;
    }
    route.chain.joints.push_back(given.joints[i]);
    route.chain.joints.back().origin = fixed * given.joints[i].origin;
    route.drives.push_back(drive);
    fixed = Pose::Identity();
  }
  route.chain.tool = fixed * given.tool;
  return route;
}

void Topology::find_trunks() {
  searched.assign(dof(), false);
  std::vector<const Route*> user(dof());
  for (const Route& route : routes) {
    for (const Drive& drive : route.drives) {
      if (user[drive.column] != nullptr && user[drive.column] != &route)
        searched[drive.column] = true;
      user[drive.column] = &route;
    }
  }
  // A mimic joint may follow a shared one from further out. All before it is then searched too.
  for (Route& route : routes) {
    for (std::size_t i = 0; i < route.drives.size(); ++i) {
      if (!searched[route.drives[i].column]) continue;
      for (; route.trunk <= i; ++route.trunk) searched[route.drives[route.trunk].column] = true;
    }
  }
}

std::unique_ptr<Limb> Topology::limb_of(std::size_t tip, std::size_t first) const {
  const Route& route = routes[tip];
  Chain chain{{route.chain.joints.begin() + first, route.chain.joints.end()}, route.chain.tool};
  SolverOptions own;
  own.relaxation = tips[tip].relaxation, own.tolerance = options.tolerance;
  std::vector<int> columns;
  for (std::size_t i = first; i < route.drives.size(); ++i) {
    if (route.chain.joints[i].mimic) continue;
    columns.push_back(route.drives[i].column);
    own.joint_weights.push_back(weight[columns.back()]);
  }
  // A chain cannot be empty, so a tip with no joint of its own gets one that never moves.
  if (columns.empty()) own.locked[chain.joints.emplace_back().name] = 0;
  return std::make_unique<Limb>(chain, std::move(columns), std::move(own));
}

Group Topology::group_of(std::vector<std::size_t> members) const {
  std::set<int> columns;
  for (const std::size_t tip : members) {
    for (const Drive& drive : routes[tip].drives) columns.insert(drive.column);
  }
  Group group{std::move(members), {}, {columns.begin(), columns.end()}};
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(group.trunk),
               [&](int column) { return searched[column]; });
  return group;
}

void Topology::form_groups() {
  for (std::size_t tip = 0; tip < tips.size(); ++tip) {
    Group grown = group_of({tip});
    for (auto other = groups.begin(); other != groups.end();) {
      const auto& mine = grown.trunk;
      if (std::find_first_of(mine.begin(), mine.end(), other->trunk.begin(), other->trunk.end()) ==
          mine.end()) {
        ++other;
        continue;
      }
      other->tips.insert(other->tips.end(), grown.tips.begin(), grown.tips.end());
      std::sort(other->tips.begin(), other->tips.end());
      grown = group_of(other->tips);
      other = groups.erase(other);
    }
    groups.push_back(std::move(grown));
  }
}

Wish Topology::wish(const std::vector<Pose>& poses, const Query& query,
                    Violation& out_of_range) const {
  if (query.arm_angle) refuse("a tree takes no arm_angle; lock a joint of the arm instead");
  Wish wish{poses, query, Row(dof()), lower, upper, !query.max_change.empty()};
  if (!query.seed.empty()) {
    check_seed(query.seed, dof());
    wish.seed.assign(query.seed.begin(), query.seed.end());
  }
  if (wish.narrowed) check_length(query.max_change, dof(), "max_change");
  for (std::size_t j = 0; j < dof(); ++j) {
    double &least = wish.lower[j], &most = wish.upper[j];
    const double far = periodic[j] ? kInfinity : kLargestValue;
    least = locked[j] ? held[j] : query.limits ? std::max(least, -far) : -far;
    most = locked[j] ? held[j] : query.limits ? std::min(most, far) : far;
    if (!wish.narrowed) continue;
    const double change = query.max_change[j], from = wish.seed[j],
                 nearest = std::clamp(from, least, most);
    if (!(change >= 0)) refuse("max_change holds " + number(change) + "; none may be below zero");
    if (std::abs(nearest - from) > change) {
      out_of_range = {int(j), nearest, from + std::copysign(change, nearest - from)};
    }
    // One step inwards, so that the caller's subtraction finds no bound passed by a rounding.
    least = std::clamp(std::nextafter(from - change, from), least, nearest);
    most = std::clamp(std::nextafter(from + change, from), nearest, most);
  }
  return wish;
}

}  // namespace eaik_ros::core

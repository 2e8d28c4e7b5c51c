// With the trunk held, each limb is a problem that has an exact method. So the search is for a
// stance of the trunk: the seed's; those that a short limb's goal fixes; those that leave every
// goal well within its limb's reach; and last, those to which the limbs' errors steer it.
#include "query/tree/trunk_search.hpp"

#include <algorithm>
#include <cmath>

#include "model/scatter.hpp"
#include "solve/task.hpp"

namespace eaik_ros::core {
namespace {

/// Metres and radians. A seed that misses by less is followed, as it is along a path.
constexpr double kNearGoal = 0.5;
/// Radians or metres. A solution this near the seed in every joint has no rival worth a search.
constexpr double kNearSeed = 0.2;
/// Shares of the error. Near the seed each step is worth taking; elsewhere a new start is quicker.
constexpr double kPatientGain = 1e-3, kHastyGain = 0.05;
/// Stances drawn for each joint of the trunk, and how many of them the limbs are tried from.
constexpr int kStancesPerJoint = 12, kMostProbes = 3;
/// Steering gives up after this many descents, and takes a new stance every few.
constexpr int kMostDescents = 400, kDescentsPerStance = 5;
/// Of the error of all tips. A limb with less is not what holds the trunk back.
constexpr double kBlameless = 0.1;
/// Postures among which a limb without a solution takes the best to go on from.
constexpr int kLimbStarts = 4;
/// Draws that one round may use without meeting the next one's.
constexpr int kDrawsPerRound = 1 << 14, kMostRounds = 1 << 16;

}  // namespace

double beyond_reach(const Topology& topology, std::size_t tip, const Wish& wish) {
  const double allowed =
      topology.tips[tip].relaxation.position_box.norm() +
      std::max(topology.options.tolerance.position, wish.query.tolerance.position);
  const double beyond =
      topology.routes[tip].beyond_reach(wish.poses[tip].translation(), wish) - allowed;
  return beyond > 10 * kPoseTolerance ? beyond : 0;
}

double scattered(const Topology& topology, const Wish& wish, int column, int draw) {
  // A slide without limits, such as a mobile base's, may have to go as far as any goal is.
  double half = kPi;
  for (std::size_t tip = 0; topology.slides[column] && tip < wish.poses.size(); ++tip) {
    half = std::max(half, wish.poses[tip].translation().norm() + std::abs(wish.seed[column]));
  }
  const double lower = wish.lower[column], upper = wish.upper[column];
  const bool all = !topology.periodic[column] && upper - lower < kLargestValue;
  const double from =
      all ? lower : std::max(lower, std::min(wish.seed[column] - half, upper - 2 * half));
  const double to = all ? upper : std::min(upper, from + 2 * half);
  return std::min(to, from + (to - from) * (0.5 + 0.5 * scatter(draw, column)));
}

void turn_to_seed(const Topology& topology, const Wish& wish, const std::vector<int>& columns,
                  Row& q) {
  for (const int j : columns) {
    if (!topology.periodic[j] || std::abs(q[j] - wish.seed[j]) <= kPi) continue;
    const double turned = nearest_turn(q[j], wish.seed[j], wish.lower[j], wish.upper[j], 0);
    if (turned >= wish.lower[j] && turned <= wish.upper[j]) q[j] = turned;
  }
}

TrunkSearch::TrunkSearch(const Topology& topology, const Group& group, const Wish& wish, int round)
    : topology_(topology),
      group_(group),
      wish_(wish),
      approximate_(wish.query.approximate),
      body_(topology, group, wish_),
      start_(wish.seed),
      draws_(round % kMostRounds * kDrawsPerRound) {
  wish_.query.approximate = wish_.query.all_turns = false;
  for (std::size_t j = 0; j < start_.size(); ++j)
    start_[j] = std::clamp(start_[j], wish.lower[j], wish.upper[j]);
}

Pose TrunkSearch::goal(std::size_t member, const Row& q) const {
  return route(member).past_trunk(q, wish_.poses[group_.tips[member]]);
}

void TrunkSearch::scatter_columns(const std::vector<int>& columns, Row& q) {
  ++draws_;
  for (const int j : columns) q[j] = scattered(topology_, wish_, j, draws_);
}

TrunkSearch::Stance TrunkSearch::stance(Row q) const {
  double margin = std::numeric_limits<double>::infinity();
  for (std::size_t member = 0; member < group_.tips.size(); ++member) {
    margin = std::min(margin, route(member).limb->margin(goal(member, q)));
  }
  return {std::move(q), margin};
}

/// The most promising first.
std::vector<TrunkSearch::Stance> TrunkSearch::stances() {
  std::vector<Stance> drawn;
  for (std::size_t count = 0; count < kStancesPerJoint * group_.trunk.size(); ++count) {
    Row q = start_;
    scatter_columns(group_.trunk, q);
    drawn.push_back(stance(std::move(q)));
  }
  std::sort(drawn.begin(), drawn.end(),
            [](const Stance& a, const Stance& b) { return a.margin > b.margin; });
  return drawn;
}

void TrunkSearch::offer(const Row& q) {
  if (body_.reaches(q) && (best_.empty() || body_.distance(q) < body_.distance(best_))) best_ = q;
}

/// Tells whether that settles the query.
bool TrunkSearch::follow_seed() {
  const double error = body_.error(start_);
  if (error <= kPoseTolerance) offer(start_);
  if (!best_.empty()) return true;
  if (error > kNearGoal) return false;
  Row q = start_;
  if (body_.settle(q, true, kPatientGain)) body_.slide(q);
  offer(q);
  const auto near = [&](int j) { return std::abs(q[j] - start_[j]) < kNearSeed; };
  return !best_.empty() && std::all_of(group_.columns.begin(), group_.columns.end(), near);
}

bool TrunkSearch::probe_limbs(Row& q) {
  for (std::size_t count = 0; count < group_.tips.size(); ++count) {
    const std::size_t member = (hardest_ + count) % group_.tips.size();
    if (route(member).limb->probe(goal(member, q), wish_, ++draws_, q)) continue;
    hardest_ = member;
    return false;
  }
  return true;
}

bool TrunkSearch::by_short_limb(Row& q) {
  Row found;
  for (std::size_t member = 0; member < group_.tips.size() && found.empty(); ++member) {
    const auto& whole = route(member).whole;
    if (!whole) continue;
    const Solutions rows = whole->solve(wish_.poses[group_.tips[member]], wish_);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      q = start_;
      whole->write(rows[row].data, q);
      if (!probe_limbs(q)) continue;
      if (found.empty() || body_.distance(q) < body_.distance(found)) found = q;
      if (rows.singular[row]) break;  // a slide will do better than the other samples
    }
  }
  q = found;
  return !found.empty();
}

bool TrunkSearch::by_stances(std::vector<Stance> left, Row& q) {
  for (int count = 0; count < kMostProbes && !left.empty() && left.front().margin > 0; ++count) {
    q = left.front().q;
    if (probe_limbs(q)) return true;
    // Stances beside this one would fail as well, so the furthest from it comes next.
    const auto promise = [&](const Stance& other) {
      double apart = 0;
      for (const int j : group_.trunk) apart += std::abs(other.q[j] - q[j]);
      return other.margin > 0 ? apart : -1;
    };
    left.erase(left.begin());
    std::sort(left.begin(), left.end(),
              [&](const Stance& a, const Stance& b) { return promise(a) > promise(b); });
  }
  return false;
}

/// Gives each limb that holds the trunk back an exact solution, or else a new start. Tells whether
/// they all had one.
bool TrunkSearch::restart_limbs(Row& q) {
  const double total = body_.error(q);
  bool all = true;
  for (std::size_t member = 0; member < group_.tips.size(); ++member) {
    if (body_.error(q, member) < kBlameless * total) continue;
    const Limb& limb = *route(member).limb;
    const Pose own = goal(member, q);
    if (limb.margin(own) > -kBlameless * limb.arm().length && limb.probe(own, wish_, ++draws_, q))
      continue;
    all = false;
    Row trial = q;
    double least = std::numeric_limits<double>::infinity();
    for (int count = 0; count < kLimbStarts; ++count) {
      scatter_columns(limb.columns(), trial);
      if (const double error = body_.error(trial, member); error < least) least = error, q = trial;
    }
  }
  return all;
}

bool TrunkSearch::by_steering(const std::vector<Stance>& starts, Row& q) {
  for (int descent = 0; descent < kMostDescents; ++descent) {
    if (descent % kDescentsPerStance == 0) {
      const std::size_t index = descent / kDescentsPerStance;
      q = index < starts.size() ? starts[index].q : start_;
      if (index >= starts.size()) scatter_columns(group_.trunk, q);
    }
    if (restart_limbs(q) && body_.reaches(q)) return true;
    if (body_.settle(q, false, kHastyGain) || body_.reaches(q)) return true;
  }
  return false;
}

bool TrunkSearch::find(Row& q) {
  if (by_short_limb(q)) return true;
  q = start_;
  if (stance(q).margin > 0 && probe_limbs(q)) return true;
  const std::vector<Stance> drawn = stances();
  return by_stances(drawn, q) || by_steering(drawn, q);
}

/// From any solution to a near one: each limb's nearest from this stance, then all together.
void TrunkSearch::finish(Row q) {
  turn_to_seed(topology_, wish_, group_.columns, q);
  offer(q);
  for (std::size_t member = 0; member < group_.tips.size(); ++member) {
    route(member).limb->improve(goal(member, q), wish_, q);
  }
  // What is only within the tolerance is made exact if it can be.
  if (Row exact = q; body_.settle(exact, true, kHastyGain)) {
    body_.slide(exact);
    if (!best_.empty() && body_.error(best_) > kPoseTolerance &&
        std::sqrt(body_.distance(exact)) < std::sqrt(body_.distance(best_)) + kNearSeed) {
      best_.clear();
    }
    q = exact;
  }
  offer(q);
}

bool TrunkSearch::any() {
  Row q;
  return follow_seed() || !best_.empty() || find(q);
}

Status TrunkSearch::nearest(Row& q) {
  const auto too_far = [&](std::size_t tip) { return beyond_reach(topology_, tip, wish_) > 0; };
  const bool hopeless = std::any_of(group_.tips.begin(), group_.tips.end(), too_far);
  const bool stay = approximate_ && wish_.query.avoid_jumps && body_.error(start_) < kNearSeed;
  if (Row found; !hopeless && !follow_seed() && !stay && find(found)) finish(found);

  const bool solved = !best_.empty();
  if (!solved && !approximate_) return hopeless ? Status::kUnreachable : Status::kNotFound;
  if (!solved) body_.settle(best_ = start_, false, kRounding);
  for (const int j : group_.columns) q[j] = best_[j];
  return solved || body_.reaches(best_) ? Status::kSolved : Status::kApproximate;
}

}  // namespace eaik_ros::core

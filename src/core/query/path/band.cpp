// Sequential convex programming: each knot moves in the tangent space of its self-motion, to the
// least cost of the whole band there, and is then put back on its goal.
#include "query/path/band.hpp"

#include <algorithm>
#include <cmath>

namespace eaik_ros::core::paths {
namespace {

/// Cost for each radian by which a bound is passed: more than all the joints' travel can save.
constexpr double kBoundSlope = 50;
/// Of max_step. The rest is for what the tangent spaces miss, and for the poses between two knots.
constexpr double kStepShare = 0.995, kStrideShare = 0.96;
/// Radians. The longest move of a knot in one round; a limit further off is left out.
constexpr double kLongestMove = 0.5;
/// A round that promises to save less than this share of the cost is not worth its time.
constexpr double kLeastGain = 3e-4;
constexpr int kMostRounds = 25;
/// Of the cost of one step of one joint. The last is about how far from its least a round ends.
constexpr double kFirstBarrier = 0.1, kLastBarrier = 5e-4;
/// Cost for each squared radian of a move and unit of length, before any round has gone wrong.
constexpr double kFirstDamping = 0.5;
/// Radians. A step this long is a change of branch, which no self-motion can spread out.
constexpr double kJump = 1;

}  // namespace

Band::Band(Course& course, Tracker& tracker, const Motion& motion, std::vector<std::size_t> poses,
           const double* seed)
    : course_(course),
      tracker_(tracker),
      n_(course.variables),
      seed_(seed),
      room_(poses.size() * n_) {
  for (std::size_t k = 0; k < poses.size(); ++k) {
    const std::size_t pose = poses[k], before = poses[k > 0 ? k - 1 : 0];
    given_.insert(given_.end(), motion[pose], motion[pose] + n_);
    double length = course.length(before, pose), *room = &room_[k * n_];
    course.smooth_room(before, pose, room);
    for (int j = 0; j < n_ && k > 0; ++j) {
      const double step = std::abs(motion[pose][j] - motion[before][j]);
      if (step > kJump && tracker.self_moving()) length = std::max(length, step);
      room[j] = pose == before + 1 ? kStepShare * course.max_step(pose, j) : kStrideShare * room[j];
    }
    bool loose = false;
    for (std::size_t at = std::min(before + 1, pose); at <= pose && course.tolerant(); ++at) {
      loose = loose || !tracker.exact(at, motion[at]);
    }
    knots_.push_back({pose, length, loose});
  }
  if (size() > 1) knots_[0].length = knots_[1].length;
  q_ = given_;
}

void Band::wall_off(int knot) {
  double away[kMaxVariables], distance2 = 0;
  for (int j = 0; j < n_; ++j) {
    away[j] = q_[knot * n_ + j] - given_[knot * n_ + j];
    distance2 += away[j] * away[j];
  }
  if (distance2 < kSamePosture * kSamePosture) return pin(knot);
  for (int j = 0; j < n_; ++j) knots_[knot].walls.push_back(away[j] / std::sqrt(distance2));
}

double Band::cost(const std::vector<double>& q) const {
  double sum = 0;
  for (int j = 0; j < n_ && seed_; ++j) sum += weight(j) * std::abs(q[j] - seed_[j]);
  for (int k = 0; k < size(); ++k) {
    const Knot& knot = knots_[k];
    for (int j = 0, at = k * n_; j < n_ && k > 0; ++j, ++at) {
      const double step = std::abs(q[at] - q[at - n_]);
      sum += weight(j) * step * (1 + kEvenness * step / knot.length) +
             kBoundSlope * std::max(step - room_[at], 0.0);
    }
    for (std::size_t wall = 0; wall < knot.walls.size(); wall += n_) {
      double past = 0;
      for (int j = 0; j < n_; ++j)
        past += knot.walls[wall + j] * (q[k * n_ + j] - given_[k * n_ + j]);
      sum += kBoundSlope * knot.length * std::max(past, 0.0);
    }
  }
  return sum;
}

int Band::linearise() {
  bases_.clear(), fences_.clear();
  int most = 0;
  for (int k = 0; k < size(); ++k) {
    Knot& knot = knots_[k];
    knot.basis = bases_.size(), knot.freedoms = 0;
    if (!knot.pinned) {
      tracker_.exact(knot.pose, posture(k));
      most = std::max(most, knot.freedoms = tracker_.offset().append_self_motion(bases_));
      tracker_.offset().append_fences(fences_);
    }
    knot.fences_end = fences_.size();
  }
  return most;
}

void Band::write_rates(int k, int j, double sign, double* rates) const {
  for (int f = 0; f < knots_[k].freedoms; ++f)
    rates[f] += sign * bases_[knots_[k].basis + f * n_ + j];
}

void Band::state_step(int k, int width) {
  if (k == 0 && !seed_) return;
  const double* before = k > 0 ? posture(k - 1) : seed_;
  const double length = knots_[k].length;
  for (int j = 0; j < n_; ++j) {
    const double step = posture(k)[j] - before[j];
    double* rates = problem_.add_form(k, step, k > 0 ? 2 * weight(j) * kEvenness / length : 0);
    write_rates(k, j, 1, rates + width);
    problem_.add_kink(0, -weight(j), weight(j));
    if (k == 0) continue;
    write_rates(k - 1, j, -1, rates);
    // A bound that is left out here is still in the cost, which judges the move.
    const double room = room_[k * n_ + j], reach = std::min(2 * length, 1.25 * room);
    if (room - step < reach) problem_.add_kink(room, 0, kBoundSlope);
    if (room + step < reach) problem_.add_kink(-room, -kBoundSlope, 0);
  }
}

void Band::state_bounds(int k, int width) {
  const Knot& knot = knots_[k];
  const double* q = posture(k);
  for (int j = 0; j < n_; ++j) {
    const double down = course_.arm.lower[j] - q[j], up = course_.arm.upper[j] - q[j];
    if (std::min(-down, up) > kLongestMove) continue;
    write_rates(k, j, 1, problem_.add_form(k, 0, 0) + width);
    if (-down <= kLongestMove) problem_.add_kink(down, -kBoundSlope, 0);
    if (up <= kLongestMove) problem_.add_kink(up, 0, kBoundSlope);
  }
  const auto add_side = [&](const double* normal, double slack, double slope) {
    double* rates = problem_.add_form(k, 0, 0) + width;
    for (int j = 0; j < n_; ++j) write_rates(k, j, normal[j], rates);
    problem_.add_kink(slack, 0, slope);
  };
  for (std::size_t f = k > 0 ? knots_[k - 1].fences_end : 0; f < knot.fences_end; ++f) {
    add_side(fences_[f].normal, fences_[f].slack, kBoundSlope);
  }
  for (std::size_t wall = 0; wall < knot.walls.size(); wall += n_) {
    double slack = 0;
    for (int j = 0; j < n_; ++j) slack += knot.walls[wall + j] * (given_[k * n_ + j] - q[j]);
    add_side(&knot.walls[wall], slack, kBoundSlope * knot.length);
  }
}

void Band::state_problem(int width, double damping) {
  problem_.reset(size(), width);
  for (int k = 0; k < size(); ++k) {
    problem_.damp(k, damping * knots_[k].length + knots_[k].damping);
    state_step(k, width);
    if (knots_[k].freedoms > 0) state_bounds(k, width);
  }
}

bool Band::try_move(double share) {
  const JointBox limits(course_.arm);
  trial_ = q_;
  bool settled = true;
  for (int k = 0; k < size(); ++k) {
    Knot& knot = knots_[k];
    if (knot.freedoms == 0) continue;
    double *q = &trial_[k * n_], aim[kMaxVariables], move2 = 0, bend2 = 0;
    for (int f = 0; f < knot.freedoms; ++f) {
      const double move = share * problem_.solution(k)[f];
      move2 += move * move;
      for (int j = 0; j < n_; ++j) q[j] += move * bases_[knot.basis + f * n_ + j];
    }
    std::copy_n(q, n_, aim);
    const bool missed =
        tracker_.settle(knot.pose, limits, knot.loose, q) == Tracker::Result::kMissed;
    for (int j = 0; j < n_; ++j) bend2 += (q[j] - aim[j]) * (q[j] - aim[j]);
    // Coming back half as far as it went, a knot is past where its tangent means anything.
    if (missed || bend2 > 0.25 * move2 + kSamePosture) knot.damping = 8 * knot.damping + 1;
    settled &= !missed;
  }
  return settled;
}

void Band::contract() {
  q_ = given_;
  if (size() < 2) return;
  double now = cost(q_), damping = kFirstDamping;
  bool moved = true;
  for (int round = 0, width = 0; round < kMostRounds; ++round) {
    course_.searched(0);
    if (moved) width = linearise();
    if (width == 0 || !(now > kSamePosture)) return;
    state_problem(width, damping);
    const double typical = now / (size() * n_);
    problem_.solve(kFirstBarrier * typical, kLastBarrier * typical);
    const double promise = problem_.gain();
    if (!(promise > kLeastGain * now)) return;

    double longest = kLongestMove;
    for (int at = 0; at < size() * width; ++at) {
      longest = std::max(longest, std::abs(problem_.solution(0)[at]));
    }
    moved = false;
    double share = kLongestMove / longest;
    for (int attempt = 0; attempt < 3 && !moved; ++attempt, share *= 0.4) {
      const double gain = try_move(share) ? now - cost(trial_) : 0;
      const double kept = gain / (share * promise);
      damping *= kept < 0.3 ? 3 : kept > 0.7 && longest == kLongestMove ? 0.4 : 1;
      if ((moved = gain > 0)) now -= gain, q_.swap(trial_);
    }
  }
}

}  // namespace eaik_ros::core::paths

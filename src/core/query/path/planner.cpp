#include "query/path/planner.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>

#include "solve/turns.hpp"

namespace eaik_ros::core::paths {
namespace {

/// Among paths of equal length, this favours the one without a jump along the way. Without a seed
/// it favours the start nearest zero.
constexpr double kTieBreak = 1e-11;
/// For each posture. Joints that would make more are taken to turn freely, the widest first.
constexpr double kMostVariants = 512;
/// Radians. What wrapping a difference can lose.
constexpr double kWrapError = 1e-9;

/// Every posture of one pose on each of its turns, grouped by posture.
struct States {
  std::vector<double> q, cost, least_in_group;
  std::vector<std::size_t> group_start{0};

  std::size_t size() const { return group_start.back(); }
  std::size_t groups() const { return group_start.size() - 1; }
};

class Planner {
 public:
  Planner(Course& course, const std::vector<Stage>& stages, const Start& start)
      : course_(course), arm_(course.arm), stages_(stages), start_(start), n_(course.variables) {
    std::vector<std::pair<double, int>> ranges;
    for (int j = 0; j < n_; ++j) ranges.emplace_back(arm_.upper[j] - arm_.lower[j], j);
    std::sort(ranges.begin(), ranges.end());
    double variants = 1;
    for (const auto& [range, j] : ranges) {
      if (arm_.periodic[j]) variants *= std::max(1.0, std::ceil(range / kTurn - 1e-3));
      endless_[j] = arm_.periodic[j] && variants > kMostVariants;
      seed_[j] = start.seed.empty() ? 0 : start.seed[arm_.column[j]];
    }
  }

  /// The best motion that stops before `end` and uses no state that was struck out.
  Motion plan(std::size_t end) {
    std::vector<std::vector<std::uint32_t>> parents;
    States last;
    for (std::size_t pose = start_.pose; pose < end; ++pose) {
      std::vector<std::uint32_t> own;
      States next = reach(pose, last, own);
      if (*std::min_element(next.cost.begin(), next.cost.end()) == kEndless) break;
      parents.push_back(std::move(own));
      last = std::move(next);
      course_.searched((stages_.size() + pose) / 2);
    }

    Motion motion(start_.pose, n_);
    motion.set_end(start_.pose + parents.size());
    chosen_.resize(parents.size());
    std::size_t state = std::min_element(last.cost.begin(), last.cost.end()) - last.cost.begin();
    for (std::size_t i = parents.size(); i-- > 0; state = parents[i][state]) {
      chosen_[i] = state;
      std::copy_n(&list_states(start_.pose + i).q[state * n_], n_, motion[start_.pose + i]);
      course_.searched(0);
    }
    unwind(motion);
    return motion;
  }

  /// Strikes out what the last plan has at a pose.
  void strike(std::size_t pose) { struck_.emplace(pose, chosen_[pose - start_.pose]); }

 private:
  States list_states(std::size_t pose) const {
    States states;
    const Stage& stage = stages_[pose];
    for (std::size_t index = 0; index < stage.count; ++index) {
      const double* q = stage.q.data() + index * n_;
      double row[kMaxJoints];
      course_.task.to_row(q, row);
      const Turns turns(course_.task, row);
      // Each joint's turns multiply the rows so far.
      const std::size_t first = states.q.size();
      std::size_t variants = 1;
      states.q.insert(states.q.end(), q, q + n_);
      for (int j = 0; j < n_; ++j) {
        const int count = endless_[j] ? 1 : int(turns.count(j));
        if (count == 1) continue;
        states.q.resize(first + variants * count * n_);
        double* block = &states.q[first];
        for (int turn = 0; turn < count; ++turn, block += variants * n_) {
          if (turn > 0) std::copy_n(&states.q[first], variants * n_, block);
          const double value = turns.value(j, turn);
          for (std::size_t variant = 0; variant < variants; ++variant)
            block[variant * n_ + j] = value;
        }
        variants *= count;
      }
      states.group_start.push_back(states.size() + variants);
    }
    states.q.push_back(0);  // so that a chain without variables has an address to read nothing from
    states.cost.assign(states.size(), kEndless);
    return states;
  }

  States reach(std::size_t pose, const States& last, std::vector<std::uint32_t>& parents) const {
    States next = list_states(pose);
    parents.resize(next.size());
    if (pose == start_.pose) {
      for (std::size_t s = 0; s < next.size(); ++s) {
        next.cost[s] =
            travel(&next.q[s * n_], seed_, nullptr) * (start_.seed.empty() ? kTieBreak : 1);
      }
    } else {
      double max_step[kMaxVariables];
      for (int j = 0; j < n_; ++j) max_step[j] = course_.max_step(pose, j);
      for (std::size_t g = 0; g < next.groups(); ++g) {
        connect(max_step, last, g, next, parents);
      }
    }
    for (auto [at, end] = struck_.equal_range(pose); at != end; ++at)
      next.cost[at->second] = kEndless;
    for (std::size_t g = 0; g < next.groups(); ++g) {
      const auto costs = next.cost.begin();
      next.least_in_group.push_back(
          *std::min_element(costs + next.group_start[g], costs + next.group_start[g + 1]));
    }
    return next;
  }

  /// `max_step` is null for the move from the seed.
  double travel(const double* a, const double* b, const double* max_step) const {
    double sum = 0;
    for (int j = 0; j < n_; ++j) {
      const double step =
          std::abs(endless_[j] ? course_.task.difference(j, a[j], b[j]) : a[j] - b[j]);
      if (max_step && step > max_step[j]) return kEndless;
      sum += arm_.weight[j] * step + (max_step ? kTieBreak * step * step : 0);
    }
    return sum;
  }

  void connect(const double* max_step, const States& last, std::size_t group, States& next,
               std::vector<std::uint32_t>& parents) const {
    // Whatever the turns, two postures are at least their wrapped distance apart.
    const double* posture = &next.q[next.group_start[group] * n_];
    std::vector<std::pair<double, std::size_t>> sources;
    for (std::size_t g = 0; g < last.groups(); ++g) {
      double least = 0;
      for (int j = 0; j < n_ && least < kEndless; ++j) {
        const double step =
            std::abs(course_.task.difference(j, posture[j], last.q[last.group_start[g] * n_ + j]));
        least += step > max_step[j] + kWrapError ? kEndless : arm_.weight[j] * step;
      }
      if (least + last.least_in_group[g] < kEndless) sources.emplace_back(least, g);
    }
    std::sort(sources.begin(), sources.end());

    for (std::size_t s = next.group_start[group]; s < next.group_start[group + 1]; ++s) {
      const auto offer = [&](std::size_t p) {
        const double cost = last.cost[p] + travel(&next.q[s * n_], &last.q[p * n_], max_step);
        if (cost < next.cost[s]) next.cost[s] = cost, parents[s] = std::uint32_t(p);
      };
      for (const auto& [least, g] : sources) {
        if (least + last.least_in_group[g] >= next.cost[s]) continue;
        // Mostly the same turns are the best, and their cost rules the others out unseen.
        const std::size_t first = last.group_start[g], end = last.group_start[g + 1];
        offer(std::min(first + s - next.group_start[group], end - 1));
        for (std::size_t p = first; p < end; ++p) {
          if (last.cost[p] + least < next.cost[s]) offer(p);
        }
      }
    }
  }

  /// Puts the joints that were taken to turn freely on their turns, and ends the motion where a
  /// limit then makes one jump.
  void unwind(Motion& motion) const {
    const double* before = seed_;
    for (std::size_t pose = motion.first(); pose < motion.end(); before = motion[pose++]) {
      double* q = motion[pose];
      for (int j = 0; j < n_; ++j) {
        if (!endless_[j]) continue;
        const double turned = nearest_turn(q[j], before[j], arm_.lower[j], arm_.upper[j], 0);
        if (turned >= arm_.lower[j] && turned <= arm_.upper[j]) q[j] = turned;
      }
      if (pose > motion.first() && !course_.obeys_max_step(pose, before, q)) {
        return motion.set_end(pose);
      }
    }
  }

  Course& course_;
  const Arm& arm_;
  const std::vector<Stage>& stages_;
  const Start& start_;
  const int n_;
  double seed_[kMaxVariables];
  bool endless_[kMaxVariables];  ///< Taken to turn freely.
  std::vector<std::size_t> chosen_;
  std::multimap<std::size_t, std::size_t> struck_;
};

/// Strikes out up to `most` refused postures, asking first where most was refused before. Returns
/// whether it found any.
bool strike_refused(Course& course, const Motion& motion, std::size_t most, Planner& planner) {
  std::vector<std::size_t> poses;
  for (std::size_t pose = motion.first(); pose < motion.end(); ++pose) poses.push_back(pose);
  std::stable_sort(poses.begin(), poses.end(), [&](std::size_t a, std::size_t b) {
    return course.refusals(a) > course.refusals(b);
  });
  std::size_t struck = 0;
  bool suspect_refused = false;
  for (const std::size_t pose : poses) {
    const bool suspect = course.refusals(pose) > 0;
    if (struck == most || (suspect_refused && !suspect)) break;
    if (course.accepts(pose, motion[pose])) continue;
    planner.strike(pose);
    ++struck, suspect_refused |= suspect;
  }
  return struck > 0;
}

}  // namespace

Motion plan_branches(Course& course, const std::vector<Stage>& stages, const Start& start,
                     bool asking, std::size_t horizon) {
  Planner planner(course, stages, start);
  if (!asking || !course.has_accept()) return planner.plan(stages.size());
  for (std::size_t round = 0;; ++round) {
    const std::size_t end = std::min(start.pose + horizon, stages.size());
    Motion motion = planner.plan(end);
    // One refusal rules a branch out, unless the arm may jump round it.
    const std::size_t most = course.may_jump() ? course.size() : 1 + round / 8;
    if (strike_refused(course, motion, most, planner)) continue;
    if (motion.end() < end || end == stages.size()) return motion;
    horizon *= 4;
  }
}

}  // namespace eaik_ros::core::paths

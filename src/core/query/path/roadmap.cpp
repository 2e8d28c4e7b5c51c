// Layers are grown coarsely, and again more finely before a pose that they fail to reach. Moves
// are taken on trust until the cheapest route uses them; only then are the poses between two layers
// solved and `accept` asked (Dellin and Srinivasa's lazy shortest path, ICAPS 2016).
#include "query/path/roadmap.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "query/path/layers.hpp"

namespace eaik_ros::core {
namespace {

constexpr Effort kCoarse{0.25, 36, 0.15, 0.25, 0.85, false};
constexpr Effort kFine{0.1, 90, 0.04, 0.2, 0.95, true};
constexpr Effort kFinest{0.035, 180, 0.01, 0.1, 0.99, true};

/// What is tried in turn at a pose that is not reached, and from how far back along the path.
struct Retry {
  const Effort& effort;
  double length;
};
constexpr Retry kRetries[] = {{kFine, 1}, {kFine, 12}, {kFinest, 1}, {kFinest, 6}};
/// Of the path's length. The finer effort lasts this far past that pose.
constexpr double kPastTrouble = 0.4;

/// Layers that are grown before the route is checked, which bounds the work that a fault undoes.
constexpr std::size_t kUnchecked = 64;
/// Moves into one layer that may fail before the pose at fault gets a layer of its own.
constexpr int kMostFailures = 12;
/// Radians. A seed that a rounded pose leaves this near to a solution still reaches the pose.
constexpr double kBesideSeed = 0.02;

class Roadmap {
 public:
  Roadmap(Course& course, Tracker& tracker, const Start& start, const double* anchor, bool jumping,
          bool asking)
      : course_(course),
        tracker_(tracker),
        grower_(course, tracker, start, anchor),
        n_(course.variables),
        jumping_(jumping),
        asking_(asking && course.has_accept()),
        motion_(start.pose, n_) {}

  Motion search() {
    Motion furthest = motion_;
    for (std::size_t retry = 0;; ++retry) {
      run();
      if (motion_.end() == course_.size()) return std::move(motion_);
      if (motion_.end() > finer_until_) retry = 0;
      if (motion_.end() > furthest.end()) {
        furthest = motion_;
        if (!has_posture(motion_.end())) return furthest;
      }
      if (retry == std::size(kRetries)) return furthest;
      go_back(furthest.end(), kRetries[retry], retry == 0);
    }
  }

 private:
  /// A layer, and the part of the motion that leads to it.
  struct Stage {
    Layer layer;
    int chosen = -1, failures = 0;
    bool accepted = false, bridged = false;
  };

  std::size_t next_pose() const {
    return stages_.empty() ? motion_.first() : stages_.back().layer.pose + 1;
  }

  /// Whether a finer search could reach a pose. Only on a curve do samples show all that there is.
  bool has_posture(std::size_t pose) {
    const std::size_t samples = course_.solve(pose, {}, kCoarse.resolution).size();
    if (!asking_ || tracker_.freedoms() > 1 || samples < kLanes) return samples > 0;
    return course_.accepts_any(pose);
  }

  void go_back(std::size_t trouble, const Retry& retry, bool anew) {
    effort_ = &retry.effort;
    if (anew)
      finer_until_ = trouble + 1 < course_.size() ? course_.stride(trouble, kPastTrouble) : trouble;
    std::size_t kept = stages_.size();
    while (kept > 0 && course_.length(stages_[kept - 1].layer.pose, trouble) < retry.length) --kept;
    // Across one long step there is nothing to refine but the layer that it starts from.
    cut(std::min(kept, std::max<std::size_t>(stages_.size(), 1) - 1));
    keyframes_.clear();
  }

  void cut(std::size_t stages) {
    stages_.resize(stages);
    checked_ = std::min(checked_, stages);
  }

  /// Grows and checks layers until the path ends or no more can be reached.
  void run() {
    while (true) {
      bool ended = false;
      for (std::size_t grown = 0; grown < kUnchecked && !ended; ++grown) ended = !grow();
      const Check check = check_route();
      if (check == Check::kDeadEnd || (ended && check == Check::kSound)) return;
    }
  }

  bool was_refused(std::size_t from, std::size_t to) const {
    while (from <= to && course_.refusals(from) == 0) ++from;
    return from <= to;
  }

  bool grow() {
    const std::size_t next = next_pose();
    if (next == course_.size()) return false;
    const Effort& effort = next <= finer_until_ ? *effort_ : kCoarse;
    const auto asking_at = [&](std::size_t pose) {
      return asking_ &&
             (keyframes_.count(pose) > 0 || (effort.thorough && was_refused(next, pose)));
    };
    Layer layer;
    if (stages_.empty()) {
      layer = grower_.first_layer(effort, asking_at(next));
    } else {
      const Layer& before = stages_.back().layer;
      std::size_t pose = course_.stride(before.pose, effort.stride);
      if (const auto key = keyframes_.lower_bound(next); key != keyframes_.end()) {
        pose = std::min(pose, *key);
      }
      // A jump takes a single step, so every other stride is one.
      if (jumping_ && stages_.size() % 2 == 0) pose = next;
      for (;; pose = (before.pose + pose) / 2) {
        const bool jumps = pose == next && (jumping_ || course_.far(pose));
        layer = grower_.next_layer(before, pose, effort, asking_at(pose), jumps);
        if (layer.best() >= 0 || pose == next) break;
      }
    }
    course_.searched(next);
    if (layer.best() < 0) return false;
    stages_.push_back({std::move(layer)});
    return true;
  }

  enum class Check { kSound, kCut, kDeadEnd };

  /// Strikes out nodes and edges until the cheapest route is sound. If none is left it cuts the
  /// layers there: to be grown again through one more pose or, if there is none, for good.
  Check check_route() {
    Check result = Check::kSound;
    for (int round = 0;; ++round) {
      motion_.set_end(next_pose());
      if (stages_.empty()) return result;
      course_.searched(0);
      const std::size_t from = trace();
      std::size_t changed = ask_at_nodes(from, 1 + round / 8);
      if (changed == stages_.size()) {
        const std::size_t count = stages_.size();
        changed = bridge_all(from);
        if (stages_.size() < count) return reroute(changed), Check::kCut;
      }
      if (changed == stages_.size()) return checked_ = changed, result;
      const std::size_t pose = reroute(changed);
      if (pose == course_.size()) continue;
      const std::size_t middle = (next_pose() + pose) / 2;
      if (keyframes_.insert(pose).second | keyframes_.insert(middle).second) return Check::kCut;
      result = Check::kDeadEnd;
    }
  }

  /// Finds the routes again from a stage on. Cuts at the first layer that has none, and returns its
  /// pose; past the end if there is no such layer.
  std::size_t reroute(std::size_t changed) {
    checked_ = std::min(checked_, changed);
    for (std::size_t s = changed; s < stages_.size(); ++s) {
      Layer& layer = stages_[s].layer;
      grower_.route(s > 0 ? &stages_[s - 1].layer : nullptr, layer);
      if (layer.best() >= 0) continue;
      const std::size_t pose = layer.pose;
      cut(s);
      return pose;
    }
    return course_.size();
  }

  /// Writes the nodes of the cheapest route into the motion, from where it leaves the route that
  /// was last checked. Returns that stage.
  std::size_t trace() {
    double turns[kMaxVariables];
    int node = stages_.back().layer.best();
    grower_.turns_of(stages_.back().layer, node, turns);
    if (!std::equal(turns, turns + n_, turns_)) checked_ = 0;
    std::copy_n(turns, n_, turns_);

    std::size_t from = stages_.size();
    for (; from > 0 && (from > checked_ || stages_[from - 1].chosen != node); --from) {
      const Layer& layer = stages_[from - 1].layer;
      stages_[from - 1].chosen = node;
      node = layer.edges[layer.nodes[node].edge].from;
    }
    checked_ = from;

    const Window limits(course_.arm);
    for (std::size_t s = from; s < stages_.size(); ++s) {
      Stage& stage = stages_[s];
      double q[kMaxVariables], *written = motion_[stage.layer.pose];
      for (int j = 0; j < n_; ++j) {
        q[j] = stage.layer.q[stage.chosen * n_ + j];
        if (grower_.endless(j) && s > 0) {
          turns[j] = std::round((motion_[stages_[s - 1].layer.pose][j] - q[j]) / kTurn);
        }
        q[j] += kTurn * turns[j];
      }
      limits.clamp(q);
      if (std::equal(q, q + n_, written)) continue;
      std::copy_n(q, n_, written);
      stage.accepted = stage.bridged = false;
      if (s + 1 < stages_.size()) stages_[s + 1].bridged = false;
    }
    return from;
  }

  /// Asks first where most was refused, and stops at `most` refusals, since one already moves the
  /// route. Returns the first stage that lost a node.
  std::size_t ask_at_nodes(std::size_t from, int most) {
    std::vector<std::size_t> open;
    for (std::size_t s = from; s < stages_.size() && asking_; ++s) {
      if (!stages_[s].accepted) open.push_back(s);
    }
    std::stable_sort(open.begin(), open.end(), [&](std::size_t a, std::size_t b) {
      return course_.refusals(stages_[a].layer.pose) > course_.refusals(stages_[b].layer.pose);
    });
    std::size_t changed = stages_.size();
    for (auto s = open.begin(); s != open.end() && most > 0; ++s) {
      Stage& stage = stages_[*s];
      stage.accepted = course_.accepts(stage.layer.pose, motion_[stage.layer.pose]);
      if (stage.accepted) continue;
      stage.layer.nodes[stage.chosen].refused = true;
      changed = std::min(changed, *s), --most;
    }
    return changed;
  }

  /// The first pose between two layers that has no sound posture, if any.
  std::optional<std::size_t> bridge(std::size_t from, const Layer& layer) {
    if (const auto fault = tracker_.bridge(from, layer.pose, layer.loose, motion_)) return fault;
    for (const bool suspect : {true, false}) {
      for (std::size_t pose = from + 1; pose < layer.pose && asking_; ++pose) {
        if ((course_.refusals(pose) > 0) != suspect) continue;
        if (!course_.accepts(pose, motion_[pose])) return pose;
      }
    }
    return {};
  }

  /// Solves the poses between the layers. Returns the first stage that lost an edge or was cut.
  std::size_t bridge_all(std::size_t from) {
    std::size_t changed = stages_.size();
    for (std::size_t s = std::max<std::size_t>(from, 1); s < stages_.size(); ++s) {
      Stage& stage = stages_[s];
      if (stage.bridged) continue;
      const auto fault = bridge(stages_[s - 1].layer.pose, stage.layer);
      course_.searched(0);
      if ((stage.bridged = !fault)) continue;
      changed = std::min(changed, s);
      stage.layer.edges[stage.layer.nodes[stage.chosen].edge].cost = float(kEndless);
      if (++stage.failures > kMostFailures && keyframes_.insert(*fault).second) cut(s);
    }
    return changed;
  }

  Course& course_;
  Tracker& tracker_;
  Grower grower_;
  const int n_;
  const bool jumping_, asking_;

  std::vector<Stage> stages_;
  Motion motion_;
  std::size_t checked_ = 0;  ///< The motion is sound, and on the chosen nodes, for so many stages.
  double turns_[kMaxVariables] = {};
  std::set<std::size_t> keyframes_;  ///< Poses that must have a layer.
  const Effort* effort_ = &kCoarse;
  std::size_t finer_until_ = 0;
};

/// Writes the solution at the seed, if the seed reaches the first pose.
bool find_anchor(const Course& course, Tracker& tracker, const Start& start, double* q) {
  if (start.seed.empty()) return false;
  double room[kMaxVariables];
  course.task.from_row(start.seed.data, q);
  std::fill_n(room, course.variables, 0.99 * kBesideSeed);
  Window window(course.arm);
  return window.narrow(q, room) &&
         tracker.settle(start.pose, window, true, q) != Tracker::Result::kMissed;
}

}  // namespace

bool beside(const Course& course, const double* seed, const double* q) {
  return std::equal(q, q + course.variables, seed,
                    [](double a, double b) { return std::abs(a - b) <= kBesideSeed; });
}

Motion search_roadmap(Course& course, Tracker& tracker, const Start& start, bool asking) {
  Motion furthest(start.pose, course.variables);
  const auto reaches_end = [&](const double* anchor, bool jumping) {
    Motion motion = Roadmap(course, tracker, start, anchor, jumping, asking).search();
    if (motion.end() > furthest.end()) furthest = std::move(motion);
    return furthest.end() == course.size() || course.solve(furthest.end(), {}, 0).empty();
  };
  double anchor[kMaxVariables];
  if (find_anchor(course, tracker, start, anchor) && reaches_end(anchor, false)) return furthest;
  if (!reaches_end(nullptr, false) && course.may_jump()) reaches_end(nullptr, true);
  return furthest;
}

}  // namespace eaik_ros::core

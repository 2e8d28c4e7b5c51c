// Layers are grown coarsely, and again more finely before a pose that they fail to reach. Moves
// are taken on trust until the cheapest route uses them; only then are the poses between two layers
// solved and `accept` asked (Dellin and Srinivasa's lazy shortest path, ICAPS 2016).
#include "query/path/roadmap.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "query/path/layers.hpp"
#include "query/path/samples.hpp"

namespace eaik_ros::core::paths {
namespace {

constexpr Effort kCoarse{0.25, 50, 0.07, 1.5, 0.25, 0.85, false};
/// On a path of long steps a coarse stride is up to twice as long, to take this many of them.
constexpr std::size_t kLeastSteps = 5;
/// For the parts of a stride across which a move failed, as happens near a singularity.
constexpr Effort kCloser{0.25, 60, 0.04, 1.5, 0.15, 0.9, false};
constexpr std::size_t kParts = 8;
/// Radians. Failed moves are looked into if the route without them is longer by this.
constexpr double kNoticeableDetour = 0.05;
constexpr Effort kFine{0.1, 90, 0.04, 0.2, 0.2, 0.95, true};
constexpr Effort kFinest{0.035, 180, 0.01, 0, 0.1, 0.99, true};

/// What is tried in turn at a pose that is not reached, and from how far back along the path.
struct Retry {
  const Effort& effort;
  double length;
};
constexpr Retry kRetries[] = {{kFine, 1}, {kFine, 12}, {kFinest, 1}, {kFinest, 6}, {kFine, 100}};
/// Of the path's length. The finer effort lasts this far past that pose.
constexpr double kPastTrouble = 0.4;

/// Layers that are grown before the route is checked, which bounds the work that a fault undoes.
constexpr std::size_t kUnchecked = 64;
/// Moves into one layer that may fail before the pose at fault gets a layer of its own.
constexpr int kMostFailures = 12;

class Roadmap {
 public:
  Roadmap(Course& course, Tracker& tracker, const Errand& errand)
      : course_(course),
        tracker_(tracker),
        grower_(course, tracker, errand.start, errand.anchor),
        n_(course.variables),
        end_(errand.end),
        jumping_(errand.jumping),
        asking_(errand.asking && course.has_accept()),
        motion_(errand.start.pose, n_) {}

  Motion search(std::size_t retries) {
    Motion furthest = motion_;
    for (std::size_t retry = 0;; ++retry) {
      run();
      if (motion_.end() >= end_) return std::move(motion_);
      if (motion_.end() > finer_until_) retry = 0;
      if (motion_.end() > furthest.end()) furthest = motion_;
      if (retry == 0 && !has_posture(furthest.end())) return furthest;
      // One that went back to the start leaves nothing for another of the same effort.
      const auto repeats = [&](const Retry& other) {
        return &other.effort == &kRetries[retry].effort &&
               other.length > course_.length(furthest.first(), furthest.end());
      };
      while (retry < retries && std::any_of(kRetries, kRetries + retry, repeats)) ++retry;
      if (retry == retries) return furthest;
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
    return accepts_any(course_, tracker_, pose);
  }

  void go_back(std::size_t trouble, const Retry& retry, bool anew) {
    effort_ = &retry.effort;
    if (anew)
      finer_until_ = trouble + 1 < course_.size() ? course_.stride(trouble, kPastTrouble) : trouble;
    std::size_t kept = stages_.size();
    while (kept > 0 && course_.length(stages_[kept - 1].layer.pose, trouble) < retry.length) --kept;
    // Across one long step there is nothing to refine but the layer that it starts from.
    cut(std::min(kept, std::max<std::size_t>(stages_.size(), 1) - 1));
    keyframes_.clear(), closer_.clear();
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

  /// How the layer after the last is grown, and at which pose if it can be reached.
  std::pair<const Effort&, std::size_t> plan_stride(std::size_t next) const {
    const auto part = closer_.lower_bound(next);
    const bool closer = part != closer_.end() && part->second < next;
    const bool finer = next <= finer_until_ && effort_->thorough;
    const Effort& effort = finer ? *effort_ : closer ? kCloser : kCoarse;
    // A jump takes a single step, so where there may be one every other stride is that short.
    if (stages_.empty() || (jumping_ && stages_.size() % 2 == 0)) return {effort, next};

    const std::size_t from = next - 1;
    std::size_t pose = course_.stride(from, effort.stride);
    if (!finer)
      pose = std::clamp(from + kLeastSteps, pose, course_.stride(from, 2 * effort.stride));
    if (part != closer_.end()) pose = std::min(pose, closer ? part->first : part->second);
    const auto keyframe = keyframes_.lower_bound(next);
    return {effort, keyframe == keyframes_.end() ? pose : std::min(pose, *keyframe)};
  }

  bool grow() {
    const std::size_t next = next_pose();
    if (next >= end_) return false;
    auto [effort, pose] = plan_stride(next);
    Layer layer;
    for (;; pose = (next - 1 + pose) / 2) {
      const bool asking =
          asking_ && (keyframes_.count(pose) > 0 || (effort.thorough && was_refused(next, pose)));
      layer = stages_.empty() ? grower_.first_layer(effort, asking)
                              : grower_.next_layer(stages_.back().layer, pose, effort, asking,
                                                   pose == next && (jumping_ || course_.far(pose)));
      if (layer.best() >= 0 || pose == next) break;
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
    double detour = 0;
    failed_.clear();
    for (int round = 0;; ++round) {
      motion_.set_end(next_pose());
      if (stages_.empty()) return result;
      course_.searched(0);
      const std::size_t from = trace();
      const double hoped = least_cost();
      std::size_t changed = ask_at_nodes(from, 1 + round / 8);
      if (changed == stages_.size()) {
        const std::size_t count = stages_.size();
        changed = bridge_all(from);
        if (stages_.size() < count) return reroute(changed), Check::kCut;
      }
      if (changed == stages_.size()) return checked_ = changed, result;
      const std::size_t pose = reroute(changed);
      const bool lost = pose < course_.size();
      if (!failed_.empty()) detour += lost ? kEndless : least_cost() - hoped;
      if (detour > kNoticeableDetour && look_closer()) return Check::kCut;
      if (!lost) continue;
      const std::size_t middle = (next_pose() + pose) / 2;
      const bool pose_is_new = keyframes_.insert(pose).second;
      if (keyframes_.insert(middle).second || pose_is_new) return Check::kCut;
      result = Check::kDeadEnd;
    }
  }

  double least_cost() const {
    const Layer& layer = stages_.back().layer;
    return layer.nodes[layer.best()].cost;
  }

  /// Divides the strides that failed, and cuts the layers before the first. False if none is left.
  bool look_closer() {
    if (failed_.empty()) return false;
    for (const auto& [from, to] : failed_) {
      const std::size_t parts = std::min(kParts, to - from);
      for (std::size_t part = 0; part < parts; ++part) {
        std::size_t& first = closer_[from + (to - from) * (part + 1) / parts];
        first = std::max(first, from + (to - from) * part / parts);
      }
    }
    while (next_pose() > failed_.begin()->first + 1) cut(stages_.size() - 1);
    return true;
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

    const JointBox limits(course_.arm);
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
    if (const auto fault = tracker_.bridge(from, layer.pose, layer.loose, motion_)) {
      if (layer.pose > from + 1) failed_.emplace(from, layer.pose);
      return fault;
    }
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
  const std::size_t end_;  ///< The last stride may pass it.
  const bool jumping_, asking_;

  std::vector<Stage> stages_;
  Motion motion_;
  std::size_t checked_ = 0;  ///< The motion is sound, and on the chosen nodes, for so many stages.
  double turns_[kMaxVariables] = {};
  std::set<std::size_t> keyframes_;  ///< Poses that must have a layer.
  /// The parts of strides that get a closer look, from the last pose of each to its first.
  std::map<std::size_t, std::size_t> closer_;
  /// The first and last poses of the strides across which a move has failed, in this check.
  std::set<std::pair<std::size_t, std::size_t>> failed_;
  const Effort* effort_ = &kCoarse;
  std::size_t finer_until_ = 0;
};

}  // namespace

Motion search_roadmap(Course& course, Tracker& tracker, const Errand& errand) {
  return Roadmap(course, tracker, errand).search(errand.persistent ? std::size(kRetries) : 1);
}

}  // namespace eaik_ros::core::paths

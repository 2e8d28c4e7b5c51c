#include "query/path/shorten.hpp"

#include <algorithm>
#include <cmath>

#include "query/path/band.hpp"

namespace eaik_ros::core::paths {
namespace {

/// Of the path's length. A self-motion is as good as straight over this.
constexpr double kKnotSpacing = 0.05;
/// Knots in one band, and how many of them the next band takes again.
constexpr std::size_t kBandKnots = 400, kOverlap = 100;
/// Contractions of one band. Each holds back the knots at which the last broke a rule.
constexpr int kAttempts = 6;
/// In the first of those, a refused posture only walls off its side.
constexpr int kAttemptsWithWalls = 3;

class Shortener {
 public:
  Shortener(Course& course, Tracker& tracker, bool asking, Motion& motion)
      : course_(course), tracker_(tracker), asking_(asking), motion_(motion) {}

  /// The poses of a band from `first` on.
  std::vector<std::size_t> choose_knots(std::size_t first, double spacing) const {
    std::vector<std::size_t> poses{first};
    while (poses.size() < kBandKnots && poses.back() + 1 < motion_.end()) {
      const std::size_t from = poses.back();
      const std::size_t last = std::min(course_.stride(from, spacing), motion_.end() - 1);
      std::size_t to = from + 1;
      while (to < last && smooth(to) && smooth(to + 1)) ++to;
      poses.push_back(to);
    }
    return poses;
  }

  void contract(Band& band) {
    Motion trial(band.pose(0), course_.variables);
    trial.set_end(band.pose(band.size() - 1) + 1);
    for (int attempt = 0;; ++attempt) {
      band.contract();
      const bool last = attempt + 1 == kAttempts;
      std::vector<char> faulty = fill(band, trial);
      const bool broken = any(faulty);
      if (!broken || last) check(band, trial, last, faulty);
      if (!any(faulty) || last) return keep_sound_parts(band, trial, faulty);
      hold_back(faulty, broken || attempt >= kAttemptsWithWalls, attempt, band);
    }
  }

 private:
  static bool any(const std::vector<char>& flags) {
    return std::count(flags.begin(), flags.end(), true) > 0;
  }

  bool smooth(std::size_t pose) const {
    for (int j = 0; j < course_.variables; ++j) {
      if (std::abs(motion_[pose][j] - motion_[pose - 1][j]) > course_.smooth_step(pose, j)) {
        return false;
      }
    }
    return true;
  }

  bool unmoved(const Band& band, int knot) const {
    const double* q = band.posture(knot);
    return std::equal(q, q + course_.variables, motion_[band.pose(knot)]);
  }

  /// Writes every pose of the band. Returns for each knot whether the way to it breaks a rule.
  std::vector<char> fill(const Band& band, Motion& trial) {
    std::vector<char> faulty(band.size());
    for (int k = 0; k < band.size(); ++k) {
      const std::size_t to = band.pose(k);
      std::copy_n(band.posture(k), course_.variables, trial[to]);
      if (k == 0) continue;
      const std::size_t from = band.pose(k - 1);
      if (unmoved(band, k - 1) && unmoved(band, k)) {
        std::copy(motion_[from], motion_[to], trial[from]);
      } else {
        faulty[k] = tracker_.bridge(from, to, band.loose(k), trial).has_value();
      }
      course_.searched(0);
    }
    return faulty;
  }

  /// Marks the knots that are refused and, if there are none or `wholly`, the ways between.
  void check(const Band& band, const Motion& trial, bool wholly, std::vector<char>& faulty) {
    const auto refused = [&](std::size_t pose) {
      return asking_ && !course_.accepts(pose, trial[pose]);
    };
    for (int k = 0; k < band.size(); ++k) {
      if (faulty[k] || unmoved(band, k)) continue;
      faulty[k] = !course_.has_configuration(band.posture(k)) || refused(band.pose(k));
    }
    if (any(faulty) && !wholly) return;
    for (int k = 1; k < band.size(); ++k) {
      for (std::size_t pose = band.pose(k - 1) + 1; pose < band.pose(k) && !faulty[k]; ++pose) {
        faulty[k] = refused(pose);
      }
    }
  }

  /// Holds both ends of each faulty step, and more of their neighbours at each attempt.
  static void hold_back(const std::vector<char>& faulty, bool pinning, int attempt, Band& band) {
    const int around = attempt * attempt / 2;
    for (int k = 0; k < band.size(); ++k) {
      const auto first = faulty.begin() + std::max(k - around, 0);
      const auto end = faulty.begin() + std::min(k + around + 2, band.size());
      if (std::find(first, end, true) != end) pinning ? band.pin(k) : band.wall_off(k);
    }
  }

  /// Between two knots that have not moved, either motion can stand for the other.
  void keep_sound_parts(const Band& band, const Motion& trial, const std::vector<char>& faulty) {
    bool sound = !faulty[0];
    for (int k = 1, first = 0; k < band.size(); ++k) {
      sound &= !faulty[k];
      if (k + 1 < band.size() && !unmoved(band, k)) continue;
      const std::size_t from = band.pose(first), to = band.pose(k);
      if (sound) std::copy(trial[from], trial[to] + course_.variables, motion_[from]);
      first = k, sound = true;
    }
  }

  Course& course_;
  Tracker& tracker_;
  bool asking_;
  Motion& motion_;
};

}  // namespace

void shorten(Course& course, Tracker& tracker, const Start& start, bool asking, Knots knots,
             Motion& motion) {
  if (motion.empty()) return;
  double seed[kMaxVariables];
  if (!start.seed.empty()) course.task.from_row(start.seed.data, seed);
  const bool at_seed = !start.seed.empty() &&
                       std::equal(seed, seed + course.variables, motion[start.pose],
                                  [](double a, double b) { return std::abs(a - b) <= kAtSeed; });

  Shortener shortener(course, tracker, asking, motion);
  for (std::size_t first = start.pose;;) {
    const std::vector<std::size_t> poses =
        shortener.choose_knots(first, knots == Knots::kFew ? kKnotSpacing : 0);
    const bool opens = first == start.pose, closes = poses.back() + 1 == motion.end();
    Band band(course, tracker, motion, poses, opens && !start.seed.empty() ? seed : nullptr);
    if (!opens || at_seed) band.pin(0);
    if (!closes) band.pin(band.size() - 1);
    shortener.contract(band);
    if (closes) return;
    first = poses[kBandKnots - kOverlap];
    course.finished(first);
  }
}

}  // namespace eaik_ros::core::paths

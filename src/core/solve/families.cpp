// On the ideal arm a family is a continuum, and its member nearest the seed is wanted. On an arm
// that is only near its class it is a valley, in which one equation is left over; the few points
// where that holds are the solutions. Either way eight lanes sample it.
#include "solve/families.hpp"

#include <algorithm>
#include <cstring>

namespace eaik_ros::core {
namespace {

/// Shares of a family, evenly spread and off the usual postures.
constexpr double kShares[kLanes] = {-0.885, -0.635, -0.385, -0.135, 0.115, 0.365, 0.615, 0.865};
/// Arm sizes. With less noise, a family stays within the pose tolerance all along.
constexpr double kUnbroken = 0.25 * kPoseTolerance;
/// Radians. Newton's method takes two estimates that are this near to the same pair of solutions.
constexpr double kSameBasin = 0.05;
/// Times the noise. No sample of a true family misses the pose by more.
constexpr double kMostStray = 20;

class Families {
 public:
  Families(const Task& task, Estimates& estimates)
      : task_(task),
        form_(*task.arm.closed_form),
        estimates_(estimates),
        continuous_(form_.joints.noise < kUnbroken && form_.virtual_joints == 0) {}

  Coverage add_all() {
    Forks forks{};
    std::memcpy(forks.sign, kSigns, sizeof kSigns);
    std::fill_n(forks.share, kLanes, kShares[5]);
    Postures block;
    const Degeneracies met = solve(forks, block);
    const unsigned sampled = met.free & ~(continuous_ ? met.coaxial : 0);
    for_each_lane(block.exists | sampled, [&](int lane) {
      if (repeats(block, lane)) return;
      if (sampled >> lane & 1) return add_family(lane);
      if (block.virtual_angle[lane] > kHalfSpacing) return;
      estimates_.add(
          block, lane,
          met.coaxial >> lane & 1 ? Accuracy{kUnbounded, kUnbounded} : accuracy(block, lane));
    });
    if (met.folded != 0 && !continuous_) add_split_folds(forks, met.folded);
    return {met.unresolved == 0, sampled != 0, faithful_};
  }

 private:
  using Accuracy = Estimates::Accuracy;

  Degeneracies solve(const Forks& forks, Postures& block) const {
    const Degeneracies met =
        form_.decomposition->solve_singular(form_.joints, task_.pose, forks, block);
    uncouple(task_.arm.joint_sums, task_.variables, block);
    estimates_.place(block);
    return met;
  }

  /// Where roots merge or an angle is free, both sides of the fork give the same posture.
  bool repeats(const Postures& block, int lane) const {
    for (int earlier = 0; earlier < lane && (block.exists >> lane & 1); ++earlier) {
      int j = 0;
      while (j < task_.variables && block.q[j][earlier] == block.q[j][lane]) ++j;
      if (j == task_.variables && (block.exists >> earlier & 1)) return true;
    }
    return false;
  }

  Accuracy accuracy(const Postures& block, int lane) const {
    const double error = std::min(block.error_bound[lane], kHalfSpacing);
    return {error, 3 * error};
  }

  void add_family(int branch) {
    Forks forks{};
    for (int i = 0; i < 3; ++i) std::fill_n(forks.sign[i], kLanes, kSigns[i][branch]);
    std::copy_n(kShares, kLanes, forks.share);
    Postures block;
    solve(forks, block);
    continuous_ ? add_continuum(block) : add_valley(block);
    if (faithful_ && form_.virtual_joints == 0) faithful_ = stays_near_pose(block);
  }

  /// The bound on the noise grows at each weak step, and may then free an angle that is not free.
  bool stays_near_pose(Postures& block) const {
    const unsigned samples = block.exists;
    task_.kernel.polish(task_.arm.linkage, task_.goal(), 0, block);
    const double allowed = std::max(kMostStray * form_.joints.noise, kPoseTolerance);
    bool near = true;
    for_each_lane(samples,
                  [&](int lane) { near &= block.squared_error[lane] < allowed * allowed; });
    return near;
  }

  /// The samples that are nearer the seed than their neighbours.
  void add_continuum(const Postures& block) {
    double score[kLanes];
    for (int lane = 0; lane < kLanes; ++lane) {
      const double penalty = block.excess[lane] > 0 ? 0.5 + 3 * block.excess[lane] : 0;
      score[lane] =
          block.exists >> lane & 1 ? std::sqrt(block.squared_distance[lane]) + penalty : kUnbounded;
    }
    for_each_lane(block.exists, [&](int lane) {
      if (score[lane] > score[(lane + 1) % kLanes] ||
          score[lane] > score[(lane + kLanes - 1) % kLanes])
        return;
      estimates_.add(block, lane, {kHalfSpacing, kHalfSpacing});
    });
  }

  /// Each sample answers for the valley up to its neighbours.
  void add_valley(const Postures& block) {
    for_each_lane(block.exists, [&](int lane) {
      if (block.virtual_angle[lane] > 2 * kHalfSpacing) return;
      estimates_.add(block, lane, {kHalfSpacing, kHalfSpacing, 1.5 * kHalfSpacing});
    });
  }

  /// The real arm's roots lie up to the root of its flaw to either side of the ideal fold. That is
  /// enough to bend a straight wrist, whose angles are then no longer free.
  void add_split_folds(Forks forks, unsigned folded) {
    forks.split_folds = true;
    Postures block;
    const Degeneracies met = solve(forks, block);
    for_each_lane(block.exists & folded & ~met.free, [&](int lane) {
      if (!estimates_.has(block, lane, kSameBasin))
        estimates_.add(block, lane, accuracy(block, lane));
    });
  }

  const Task& task_;
  const ClosedForm& form_;
  Estimates& estimates_;
  const bool continuous_;
  bool faithful_ = true;
};

}  // namespace

Coverage estimate_by_class(const Task& task, Estimates& estimates) {
  return Families(task, estimates).add_all();
}

}  // namespace eaik_ros::core

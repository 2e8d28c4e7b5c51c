#include "query/goals/region_search.hpp"

#include <algorithm>
#include <cmath>

#include "model/input.hpp"
#include "model/scatter.hpp"
#include "query/goals/task_copy.hpp"
#include "solve/methods.hpp"

namespace eaik_ros::core {
namespace {

using Orientation = Region::Orientation;

/// Radians. Descents that end this close together have found one minimum.
constexpr double kSameMinimum = 1e-3;
/// Radians. Rough slides that end this close together would find one.
constexpr double kSameBasin = 0.1;
/// Radians, as a root of squares. No other branch is likely to be nearer the seed than this.
constexpr double kBesideSeed = 0.3;
/// How many poses of the region are solved, where that takes a microsecond and where it takes more.
constexpr int kCheapPoses = 6, kDearPoses = 2;
/// Scattered starts: for one point of a self-motion and for a spread of them, for solutions that
/// are isolated, and before giving up.
constexpr int kFewStarts = 6, kSpreadStarts = 16, kManyStarts = 48, kMostStarts = 128;
/// Of their way from the seed. Starts that are drawn in so far lead to the nearest point more
/// often.
constexpr double kDrawnIn = 0.6;
/// How many postures are slid towards the seed, for one answer and for all.
constexpr int kSlidesForOne = 4, kSlidesForAll = 10;
/// A phase picks one of so many runs of starts.
constexpr int kPhases = 4096;

/// A pose of the region, in the goal's frame. Their spins spread evenly, however many are taken.
Pose pose_inside(const Region& region, const Vector3d& wanted_position, int index) {
  constexpr double kGoldenAngle = 2.399963229728653;
  Pose pose = Pose::Identity();
  pose.translation() = wanted_position.cwiseMin(region.box).cwiseMax(-region.box);
  if (region.orientation == Orientation::kFixed) return pose;
  const double tilt = region.orientation == Orientation::kFree ? kPi : region.tilt;
  const Vector3d across = region.axis.cross(any_direction(index)).normalized();
  pose.rotate(Eigen::AngleAxisd(tilt * scatter(index, 0), across) *
              Eigen::AngleAxisd(kGoldenAngle * (index + 1), region.axis));
  return pose;
}

Pose pose_of(const Rigid& frame) {
  Pose pose = Pose::Identity();
  pose.linear() = Eigen::Matrix3d::Map(frame.rotation[0]).transpose();
  pose.translation() = Vector3d(frame.position);
  return pose;
}

}  // namespace

double beyond_reach(const Task& task, const Region& region) {
  return std::max(task.beyond_reach() - region.box.norm(), 0.0);
}

RegionSearch::RegionSearch(const Reduction& reduction, const Task& task)
    : reduction_(reduction),
      task_(task),
      descent_(task, reduction.region()),
      members_(task, kSameMinimum),
      solutions_(task, kSameMinimum) {}

void RegionSearch::find_nearest() {
  if (beyond_reach(task_, reduction_.region()) > 0) return;
  double q[kMaxVariables];
  if (follow_seed(q) && task_.squared_distance(q) < kBesideSeed * kBesideSeed) {
    return add_nearest_point(q);
  }
  collect(kFewStarts, kDrawnIn, 0.5);
  add_nearest_points(kSlidesForOne, 1);
}

void RegionSearch::find_all(bool samples, double phase) {
  if (beyond_reach(task_, reduction_.region()) > 0) return;
  double q[kMaxVariables];
  follow_seed(q);
  collect(kSpreadStarts, 1, phase);
  add_nearest_points(kSlidesForAll, kSlidesForAll);
  if (!samples && reduction_.self_moving()) return;
  for (int rank = members_.count() - 1; rank >= 0; --rank) {
    if (solutions_.count() < Shortlist::kCapacity) {
      solutions_.add(members_[rank], members_.score(rank));
    }
  }
}

Violation RegionSearch::violation() const {
  Violation least;
  if (beyond_reach(task_, reduction_.region()) > 0) return least;
  const TaskCopy unbounded(task_, false);
  const Descent descent(unbounded, reduction_.region());
  for (int index = 0; index < kFewStarts; ++index) {
    double q[kMaxVariables];
    task_.scatter_inside(index, q);
    if (!descent.reach(q)) continue;
    if (const Violation found = task_.place(q, 0); found.joint >= 0) keep_least(found, least);
  }
  return least;
}

bool RegionSearch::follow_seed(double* q) {
  std::copy_n(task_.seed, task_.variables, q);
  return add_member(q);
}

void RegionSearch::collect(int scattered, double spread, double phase) {
  const int first = kMostStarts * int(phase * kPhases);
  const Arm& arm = task_.arm;
  // With more than six joints, a descent from anywhere is quicker than an exact solution.
  if (arm.variables == 6 && arm.method != Method::kNumerical) {
    add_branches_of_poses(first);
  } else if (reduction_.solves_centre() && arm.variables < 6) {
    add_branches_of_centre();
  }
  if (!reduction_.self_moving()) scattered = kManyStarts;
  for (int index = 0; index < kMostStarts && task_.variables > 0; ++index) {
    if (!members_.empty() && std::max(index, members_.count()) >= scattered) return;
    double q[kMaxVariables];
    task_.scatter_inside(first + index, q);
    for (int j = 0; j < task_.variables && index < kFewStarts; ++j) {
      q[j] = task_.seed[j] + spread * (q[j] - task_.seed[j]);
    }
    add_member(q);
  }
}

void RegionSearch::add_branches_of_centre() {
  const ExtendedTask centre(reduction_, task_, 0);
  double rows[kMostRows * kMaxJoints], q[kMaxVariables];
  const Task& task = centre.task();
  const int count = solve_branches(task, {rows, nullptr, most_branches(task)}).count;
  for (int row = 0; row < count; ++row) {
    centre.to_real(rows + row * task.arm.dof, q);
    add_member(q);
  }
}

void RegionSearch::add_branches_of_poses(int first) {
  const Region& region = reduction_.region();
  const int poses = region.orientation == Orientation::kFixed ? 1
                    : task_.arm.method == Method::kClosedForm ? kCheapPoses
                                                              : kDearPoses;
  const Vector3d wanted = descent_.gauge().tip(task_.seed).translation();
  const Pose goal = pose_of(task_.pose);
  TaskCopy task(task_, true);
  for (int index = first; index < first + poses; ++index) {
    task.pose = to_rigid(goal * pose_inside(region, wanted, index));
    double rows[kMostRows * kMaxJoints], q[kMaxVariables];
    const int count = solve_branches(task, {rows, nullptr, most_branches(task)}).count;
    for (int row = 0; row < count; ++row) {
      task.from_row(rows + row * task.arm.dof, q);
      reduction_.rest_idle_joints(task_, q);
      reduction_.rounded() ? void(add_member(q)) : members_.add(q, task_.squared_distance(q));
    }
  }
}

bool RegionSearch::add_member(double* q) {
  if (!descent_.reach(q)) return false;
  turn_to_seed(task_, q);
  members_.add(q, task_.squared_distance(q));
  return true;
}

void RegionSearch::add_nearest_points(int tried, int finished) {
  Shortlist minima(task_, kSameBasin);
  double q[kMaxVariables];
  for (int rank = 0; rank < std::min(members_.count(), tried) && reduction_.self_moving(); ++rank) {
    std::copy_n(members_[rank], task_.variables, q);
    descent_.slide_roughly(q);
    turn_to_seed(task_, q);
    minima.add(q, task_.squared_distance(q));
  }
  for (int rank = 0; rank < minima.count() && solutions_.count() < finished; ++rank) {
    std::copy_n(minima[rank], task_.variables, q);
    if (descent_.reach(q)) add_nearest_point(q);
  }
  if (!members_.empty() && (solutions_.empty() || members_.score(0) < solutions_.score(0))) {
    add_nearest_point(members_[0]);
  }
}

void RegionSearch::add_nearest_point(const double* member) {
  double q[kMaxVariables], turned[kMaxVariables];
  std::copy_n(member, task_.variables, q);
  // A slide may end with a joint that is nearer the seed on another turn.
  for (bool again = reduction_.self_moving(); again;) {
    descent_.slide(q);
    std::copy_n(q, task_.variables, turned);
    again = task_.place(turned, 0).joint < 0 &&
            task_.squared_distance(turned) < task_.squared_distance(q) - kSameMinimum &&
            descent_.reach(turned);
    if (again) std::copy_n(turned, task_.variables, q);
  }
  solutions_.add(q, task_.squared_distance(q));
}

}  // namespace eaik_ros::core

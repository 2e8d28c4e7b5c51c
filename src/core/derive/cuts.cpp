#include "derive/cuts.hpp"

#include <algorithm>
#include <cmath>

#include "model/input.hpp"
#include "model/scatter.hpp"

namespace eaik_ros::core {
namespace {

constexpr int kTrials = 24;
constexpr std::size_t kMostCuts = 5;
/// What a pose counts for, in effort, when a cut fails on it.
constexpr int kFailure = 100;
/// Radians. A cut that works is far more accurate, and one that has degenerated far less.
constexpr double kTrialPoseError = 1e-4, kTrialJointError = 1e-5;

Axes bent(Axes axes, double bend) {
  if (bend == 0) return axes;
  for (int i = 0; i < 6; ++i) {
    Axis& axis = axes.list[i];
    if (axis.slides) {
      const double radius = axes.size / bend;
      const Vector3d across = axis.direction.cross(any_direction(20 + i)).normalized();
      axis = {across, axis.point + radius * across.cross(axis.direction), axis.gain / radius,
              axis.variable, false};
    } else {
      axis.direction = (axis.direction + 0.3 * bend * any_direction(20 + i)).normalized();
      axis.point += 0.3 * bend * axes.size * any_direction(30 + i);
    }
  }
  return axes;
}

Cut cut_at(const Axes& six, bool inverted, int first, double bend) {
  return {inverted ? six_joints_of(inverse_of(six)) : six_joints_of(six), first, bend};
}

/// The effort with which the cut gives back `q` and nothing but solutions, or else kFailure.
int round_trip(const Axes& six, const Cut& cut, const double* q, const Pose& pose) {
  Candidates found;
  if (!solve_cut(cut, to_rigid(pose), found)) return kFailure;
  bool recovered = false;
  for (int index = 0; index < found.blocks * kLanes; ++index) {
    const Postures& block = found.block[index / kLanes];
    if (!(block.exists >> index % kLanes & 1)) break;
    double candidate[6], gap = 0;
    for (int j = 0; j < 6; ++j) {
      candidate[j] = block.q[j][index % kLanes];
      gap += std::abs(std::remainder(candidate[j] - q[j], kTurn));
    }
    if (!((tip_at(six, candidate).linear() - pose.linear()).norm() < kTrialPoseError))
      return kFailure;
    recovered |= gap < kTrialJointError;
  }
  return recovered ? std::min(found.effort, kFailure / 2 - 1) : kFailure;
}

/// With the mean effort of each, least first.
std::vector<std::pair<double, Cut>> rank_cuts(const Axes& six, double bend) {
  Axes plain = six;  // every joint moves in the trials, virtual ones too
  for (int i = 0; i < 6; ++i) plain.list[i].variable = i, plain.list[i].gain = 1;
  double q[kTrials][6];
  Pose pose[kTrials];
  for (int trial = 0; trial < kTrials; ++trial) {
    for (int j = 0; j < 6; ++j) q[trial][j] = kPi * scatter(trial, j);
    pose[trial] = tip_at(plain, q[trial]);
  }
  std::vector<std::pair<double, Cut>> ranked;
  for (int index = 0; index < 12; ++index) {
    const Cut cut = cut_at(plain, index >= 6, index % 6, bend);
    int effort = 0, trials = 0;
    for (; trials < kTrials && effort < (trials + 4) * kFailure / 2; ++trials) {
      effort += round_trip(plain, cut, q[trials], pose[trials]);
    }
    ranked.emplace_back(double(effort) / trials, cut_at(six, index >= 6, index % 6, bend));
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  return ranked;
}

Rigid link_of(const Step& step) {
  return {{{1, 0, 0}, {0, step.cos_twist, -step.sin_twist}, {0, step.sin_twist, step.cos_twist}},
          {step.shift[0], step.shift[1], step.shift[2]}};
}

Rigid inverse_of(const Rigid& frame) {
  Rigid inverse{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      inverse.rotation[i][j] = frame.rotation[j][i];
      inverse.position[i] -= frame.rotation[j][i] * frame.position[j];
    }
  }
  return inverse;
}

}  // namespace

std::vector<Cut> choose_cuts(const Axes& six) {
  std::vector<Cut> cuts;
  if (std::none_of(six.list.begin(), six.list.end(), [](const Axis& a) { return a.slides; })) {
    for (const auto& [effort, cut] : rank_cuts(six, 0)) {
      if (effort < 0.7 * kFailure && cuts.size() < kMostCuts) cuts.push_back(cut);
    }
  }
  if (!cuts.empty()) return cuts;
  for (const double bend : {0.03, 0.2}) cuts.push_back(rank_cuts(bent(six, bend), bend)[0].second);
  return cuts;
}

Cut recut(const Axes& six, const Cut& like) {
  return cut_at(bent(six, like.bend), like.joints.mount.inverted, like.first, like.bend);
}

bool solve_cut(const Cut& cut, const Rigid& pose, Candidates& found, bool persist) {
  const Kernels& kernel = kernels();
  Loop loop;
  for (int i = 0; i < 6; ++i) {
    const int index = (cut.first + i) % 6;
    loop.step[i] = &cut.joints.steps[index];
    loop.link[i] =
        index < 5 ? link_of(*loop.step[i]) : inverse_of(kernel.past_mount(cut.joints.mount, pose));
  }
  Pencil pencil;
  Roots roots;
  kernel.eliminate(loop, pencil);
  kernel.real_roots(pencil, persist, roots);
  found.effort = roots.effort, found.clustered = roots.clustered;
  found.blocks = (roots.count + kLanes - 1) / kLanes;
  for (int b = 0; b < found.blocks; ++b) {
    kernel.back_substitute(loop, pencil, roots.angle + b * kLanes,
                           std::min(kLanes, roots.count - b * kLanes), found.block[b]);
  }
  return roots.certain;
}

}  // namespace eaik_ros::core

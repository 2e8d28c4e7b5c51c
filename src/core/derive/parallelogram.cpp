#include "derive/parallelogram.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/simd/trigonometry.hpp"

namespace eaik_ros::core {
namespace {

bool parallel(const Axis& a, const Axis& b) {
  return !a.slides && !b.slides && a.direction.cross(b.direction).norm() < kExactDeviation;
}

/// What `b` turns by about the direction of `a`, for each radian of its variable.
double gain_about(const Axis& a, const Axis& b) {
  return a.direction.dot(b.direction) < 0 ? -b.gain : b.gain;
}

/// A parallelogram shifts the rest alike wherever it stands. So each is moved onto the parallel
/// axis that follows it, from the tip down, and its second joint and that one become one.
void move_parallelograms(std::vector<Axis>& list) {
  for (int i = int(list.size()) - 3; i >= 0; --i) {
    Axis &first = list[i], &second = list[i + 1];
    const bool undone = first.variable == second.variable && parallel(first, second) &&
                        gain_about(first, second) == -first.gain;
    if (!undone || !parallel(second, list[i + 2])) continue;
    const Vector3d shift = list[i + 2].point - second.point;
    first.point += shift, second.point += shift;
  }
}

/// Orders the sums so that each gives one more variable, and numbers the axes by them.
bool solve_in_turn(OpenChain& open, int variables) {
  std::vector<JointSum> ordered;
  unsigned known = 0, used = 0;
  for (int next = 0; next < open.axes.count(); ++next) {
    for (int i = 0; i < open.axes.count() && int(ordered.size()) == next; ++i) {
      JointSum sum = open.sums[i];
      int unknowns = 0;
      sum.variable = next;
      for (int j = 0; j < variables; ++j) {
        if (sum.gain[j] != 0 && !(known >> j & 1))
          unknowns += std::abs(sum.gain[j]), sum.variable = j;
      }
      if ((used >> i & 1) || unknowns != (next < variables ? 1 : 0)) continue;
      known |= 1u << sum.variable, used |= 1u << i;
      open.axes.list[i].variable = sum.variable;
      ordered.push_back(sum);
    }
    if (int(ordered.size()) == next) return false;
  }
  open.sums = ordered;
  return open.axes.count() >= variables;
}

}  // namespace

std::optional<OpenChain> open_chain_of(const Axes& coupled, int variables) {
  if (variables > 6) return std::nullopt;
  std::vector<Axis> list = coupled.list;
  move_parallelograms(list);
  OpenChain open{{{}, coupled.tip, coupled.size, false}, {}};
  for (const Axis& axis : list) {
    const auto shares = [&](const Axis& other) { return other.variable == axis.variable; };
    if (axis.gain != std::round(axis.gain)) return std::nullopt;
    if (axis.slides && std::count_if(list.begin(), list.end(), shares) > 1) return std::nullopt;
    const Axis* last = open.sums.empty() ? nullptr : &open.axes.list.back();
    if (last == nullptr || !parallel(*last, axis) ||
        last->direction.cross(axis.point - last->point).norm() > kExactDeviation * coupled.size) {
      open.axes.list.push_back({axis.direction, axis.point, 1, 0, axis.slides});
      open.sums.push_back({});
    }
    open.sums.back().gain[axis.variable] += int(gain_about(open.axes.list.back(), axis));
  }
  if (open.axes.count() > 6 || !solve_in_turn(open, variables)) return std::nullopt;
  gather_points(open.axes);
  return open;
}

void uncouple(const std::vector<JointSum>& sums, int variables, Postures& postures) {
  for (const JointSum& sum : sums) {
    double* value = postures.q[sum.variable];
    for (int j = 0; j < variables; ++j) {
      if (j == sum.variable || sum.gain[j] == 0) continue;
      for (int lane = 0; lane < kLanes; ++lane) value[lane] -= sum.gain[j] * postures.q[j][lane];
    }
    for (int lane = 0; lane < kLanes; ++lane) {
      if (sum.variable < variables) {
        value[lane] *= sum.gain[sum.variable];
      } else {
        const double stray = value[lane] - kTurn * baseline::nearest_integer(value[lane] / kTurn);
        postures.virtual_angle[lane] = std::max(postures.virtual_angle[lane], std::abs(stray));
      }
    }
  }
}

}  // namespace eaik_ros::core

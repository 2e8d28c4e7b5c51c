// Whole turns, limits and order.
#pragma once

#include "kernel/simd/trigonometry.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// Radians. A joint this near its limit may be on either side of it, however exact the method; one
/// further than the second is not worth moving onto it.
inline constexpr double kLimitRounding = 1e-11, kNearestLimit = 1e-3;
/// Radians. Two roots this near together may have been refined to one solution.
inline constexpr double kOverlap = 1e-4;

/// Returns the best turn of a periodic variable, and raises `excess` to what it passes a limit by.
EAIK_INLINE Lanes place_turn(const JointBounds& bounds, int j, Lanes value, Lanes& excess) {
  value += kTurn * nearest_integer((bounds.centre[j] - value) * (1 / kTurn));
  excess = max(excess, abs(value - bounds.centre[j]) - bounds.radius[j]);
  return value;
}

EAIK_INLINE unsigned near_limit(Lanes excess, Lanes error_bound) {
  return bits(abs(excess) <= min(error_bound + kLimitRounding, Lanes(kNearestLimit)));
}

inline unsigned place(const JointBounds& bounds, Postures& postures, unsigned& borderline) {
  Lanes excess = -1.0, distance = 0.0, distance2 = 0.0;
  for (int j = 0; j < bounds.variables; ++j) {
    Lanes value = load(postures.q[j]);
    if (bounds.periodic[j]) {
      value = place_turn(bounds, j, value, excess);
      store(value, postures.q[j]);
    } else {
      excess = max(excess, max(value - bounds.upper[j], bounds.lower[j] - value));
    }
    const Lanes away = (value - bounds.seed[j]) * bounds.weight[j];
    distance += abs(away);
    distance2 += away * away;
  }
  store(excess, postures.excess);
  store(distance, postures.distance);
  store(distance2, postures.squared_distance);
  borderline = near_limit(excess, load(postures.error_bound));
  return bits(excess < 0.0) & ~borderline;
}

inline bool overlap(const JointBounds& bounds, const Postures& first, const Postures& second) {
  for (unsigned rest = first.exists; rest != 0; rest &= rest - 1) {
    const int lane = __builtin_ctz(rest);
    unsigned same = &first == &second ? rest & (rest - 1) : second.exists;
    for (int j = bounds.variables - 1; j >= 0 && same != 0; --j) {
      Lanes gap = load(second.q[j]) - first.q[j][lane];
      if (bounds.periodic[j]) gap -= kTurn * nearest_integer(gap * (1 / kTurn));
      same &= bits(abs(gap) < kOverlap);
    }
    if (same != 0) return true;
  }
  return false;
}

inline int write_rows(const Postures* postures, int blocks, const RowLayout& layout, int most,
                      double* rows) {
  unsigned wanted = postures[0].reached;
  if (blocks > 1) wanted |= postures[1].reached << kLanes;
  const Lanes first = load(postures[0].distance), second = load(postures[blocks - 1].distance);
  for (unsigned rest = wanted; rest != 0; rest &= rest - 1) {
    const int index = __builtin_ctz(rest), lane = index % kLanes;
    const Postures& block = postures[index / kLanes];
    // Counting the nearer rows sorts without a branch to mispredict.
    const double own = block.distance[lane];
    unsigned nearer = bits(first < own), no_farther = bits(first <= own);
    if (blocks > 1)
      nearer |= bits(second < own) << kLanes, no_farther |= bits(second <= own) << kLanes;
    const int rank = __builtin_popcount(wanted & (nearer | (no_farther & ((1u << index) - 1))));
    if (rank >= most) continue;
    double* row = rows + rank * layout.dof;
    if (layout.dof == 6 && layout.variables == 6) {
      EAIK_UNROLL for (int j = 0; j < 6; ++j) row[j] = block.q[j][lane];
      continue;
    }
    for (int j = 0, variable = 0; j < layout.dof; ++j) {
      const bool moves = variable < layout.variables && layout.column[variable] == j;
      row[j] = moves ? block.q[variable++][lane] : layout.held[j];
    }
  }
  const int count = __builtin_popcount(wanted);
  return count < most ? count : most;
}

}  // namespace eaik_ros::core::EAIK_ISA

// Where a self-motion may come nearest the seed, judged from the chord between two of its slices.
#pragma once

#include "kernel/simd/placement.hpp"

namespace eaik_ros::core::EAIK_ISA {

// Radians. How far the curve strays from a chord: the least, and for each squared radian of the
// chord's length or of an end's shortfall. Measured on real arms, with room to spare.
inline constexpr double kLeastSlack = 0.02, kSlackOfLength = 0.15, kSlackOfShortfall = 2.0;
/// Squared radians. A branch that both ends miss by more does not exist between them.
inline constexpr double kMostShortfall = 0.5;
/// Radians. A chord with more slack is worth halving, and proves no point of the curve.
inline constexpr double kRoughSlack = 0.25;

/// Shifts a chord by whole turns. Of one that leaves the limits and comes back on the other side,
/// the seed's side counts. Returns the lanes where that happens.
EAIK_INLINE unsigned place_chord(const JointBounds& bounds, int j, Lanes span, Lanes& from) {
  const double centre = bounds.centre[j], radius = bounds.radius[j];
  const Lanes middle = from + 0.5 * span - centre;
  if (radius > kPi) {
    from -= kTurn * nearest_integer(middle * (1 / kTurn));
    return 0;
  }
  const Lanes overhang = max(0.5 * abs(span) - (kPi - radius), Lanes(0.0));
  const Lanes favoured = middle - overhang * copysign(1.0, bounds.seed[j] - centre);
  const Lanes turns = kTurn * nearest_integer(favoured * (1 / kTurn));
  from -= turns;
  return bits(abs(middle - turns) + overhang > kPi);
}

inline void chords(const JointBounds& bounds, const Postures& first, const Postures& second,
                   Chords& out) {
  const Lanes shortfall = min(load(first.shortfall), load(second.shortfall));
  out.may_be_inside = out.rough = 0;
  out.least_sure = kHuge;
  if (bits(shortfall < kMostShortfall) == 0) return;

  Lanes from[kSeven], span[kSeven], length2 = kSmall, curvature = kSmall, slope = 0.0, least = 0.0,
                                    most = 1.0;
  unsigned wraps = 0;
  EAIK_UNROLL for (int j = 0; j < kSeven; ++j) {
    from[j] = load(first.q[j]);
    span[j] = load(second.q[j]) - from[j];
    if (bounds.periodic[j]) {
      span[j] -= kTurn * nearest_integer(span[j] * (1 / kTurn));
      wraps |= place_chord(bounds, j, span[j], from[j]);
    }
    length2 += span[j] * span[j];
    const Lanes weighted = span[j] * (bounds.weight[j] * bounds.weight[j]);
    curvature += weighted * span[j];
    slope += (bounds.seed[j] - from[j]) * weighted;
    const Lanes rate = rough_inverse(span[j] + kRounding * kRounding);
    const Lanes a = (bounds.lower[j] - from[j]) * rate, b = (bounds.upper[j] - from[j]) * rate;
    least = max(least, min(a, b));
    most = min(most, max(a, b));
  }
  Lanes t = min(max(slope * rough_inverse(curvature), least), most);
  t = min(max(select(most < least, 0.5 * (least + most), t), Lanes(0.0)), Lanes(1.0));

  Lanes excess = 0.0, distance2 = kSmall;
  EAIK_UNROLL for (int j = 0; j < kSeven; ++j) {
    const Lanes value = from[j] + t * span[j], away = (value - bounds.seed[j]) * bounds.weight[j];
    store(value, out.q[j]);
    excess = max(excess, max(value - bounds.upper[j], bounds.lower[j] - value));
    distance2 += away * away;
  }
  // How far the curve may stray from its chord. An end where the branch is missing is off it.
  const Lanes missing = min(max(load(first.shortfall), load(second.shortfall)), Lanes(0.4));
  const Lanes slack =
      min(kLeastSlack + kSlackOfLength * length2 + kSlackOfShortfall * missing, Lanes(2.5));
  const Lanes distance = distance2 * rsqrt(distance2);
  store(distance + 3.0 * excess + 10.0 * shortfall, out.score);
  store(distance - slack, out.bound);
  const unsigned alive = bits(shortfall < min(kLeastSlack + 0.25 * length2, Lanes(kMostShortfall)));
  out.may_be_inside = alive & bits(excess < slack);
  out.rough = (out.may_be_inside & bits(slack > kRoughSlack)) | (alive & wraps);
  // At a fold the free joint stands still while the others go on, so no chord is a guide there.
  out.rough |= out.may_be_inside & bits(missing > 0.0);
  out.at_start = bits(t <= 0.0), out.at_end = bits(t >= 1.0);
  const LaneMask sure =
      max(max(excess - kNearestLimit, missing), max(slack - 0.3, least - most + 0.2)) <= 0.0;
  out.least_sure = least_of(select(sure, distance + slack, Lanes(kHuge)));
}

}  // namespace eaik_ros::core::EAIK_ISA

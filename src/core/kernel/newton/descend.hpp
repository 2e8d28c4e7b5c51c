// Newton's method along the self-motion of a seven-joint arm, towards the seed.
#pragma once

#include "kernel/newton/newton.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// The self-motion to second order: q + correction + t * tangent - t^2 / 2 * bend.
struct SelfMotion {
  Lanes correction[kSeven], tangent[kSeven], bend[kSeven];

  /// The old tangent is projected to give the new one, which keeps its direction.
  EAIK_INLINE void update(const Linearised<Lanes>& model) {
    const DampedInverse inverse(model, kSeven, damping_for(model.squared_error()));
    inverse.apply(model.residual, correction);

    Lanes motion[6] = {0.0, 0.0, 0.0, 0.0, 0.0, 0.0}, along_rows[kSeven], length2 = kSmall;
    EAIK_UNROLL for (int j = 0; j < kSeven; ++j) {
      EAIK_UNROLL for (int r = 0; r < 6; ++r) motion[r] += model.column[j][r] * tangent[j];
    }
    inverse.apply(motion, along_rows);
    EAIK_UNROLL for (int j = 0; j < kSeven; ++j) {
      tangent[j] -= along_rows[j];
      length2 += tangent[j] * tangent[j];
    }
    const Lanes scale = rsqrt(length2);

    // The tool's acceleration when the joints move steadily along the tangent.
    Vec<Lanes> spin{0.0, 0.0, 0.0}, linear = spin, angular = spin;
    EAIK_UNROLL for (int j = 0; j < kSeven; ++j) {
      tangent[j] *= scale;
      const Vec<Lanes> own = angular_part(model.column[j]) * tangent[j], before = spin;
      spin = spin + own;
      linear = linear + cross(before + spin, linear_part(model.column[j])) * tangent[j];
      angular = angular + cross(before, own);
    }
    assign(motion, linear, angular);
    inverse.apply(motion, bend);
  }
};

inline void descend(const Linkage& linkage, const Goal& goal, const JointBounds& bounds,
                    double prune_above, Postures& postures) {
  constexpr int kIterations = 24;
  // Radians. After the last step the point is off by its square. Arcs that the limits leave may
  // seem to end before they start by kLeastOverlap.
  constexpr double kLongestStep = 0.7, kLastStep = 1e-4, kLeastOverlap = 1e-7;
  // Of the weighted joints along the curve, which may all be at rest.
  constexpr double kLeastSpeed = 1e-6;
  // A joint that rests on its limit and takes no part in the self-motion must not block it.
  const double slack = linkage.verified / 200;
  static constexpr double kAnyDirection[kSeven] = {0.53, 0.17, -0.31, 0.11, 0.71, -0.23, -0.37};
  const double verified2 = 0.25 * linkage.verified * linkage.verified;

  Lanes q[kSeven];
  SelfMotion curve;
  for (int j = 0; j < kSeven; ++j) q[j] = load(postures.q[j]), curve.tangent[j] = kAnyDirection[j];
  Linearised<Lanes> model;
  unsigned active = postures.exists;
  Lanes last_step = 1.0, distance = 0.0, longest = kLongestStep, last_t = 0.0;
  postures.reached = 0;
  for (int iteration = 0; active != 0; ++iteration) {
    linearise(linkage, goal, q, model);
    Lanes excess = 0.0;
    for (int j = 0; j < kSeven; ++j) {
      excess = max(excess, max(q[j] - bounds.upper[j], bounds.lower[j] - q[j]));
    }
    const Lanes unrest = max(max(model.squared_error() * (1 / verified2), excess * (0.5 / slack)),
                             last_step * (1 / kLastStep));
    const unsigned arrived = active & bits(unrest < 1.0);
    postures.reached |= arrived;
    active &= ~arrived;
    if (active == 0 || iteration == kIterations) break;

    curve.update(model);
    Lanes slope = 0.0, curvature = 0.0, speed2 = kLeastSpeed * kLeastSpeed, distance2 = 0.0,
          least = -kHuge, most = kHuge, pull = 0.0;
    EAIK_UNROLL for (int j = 0; j < kSeven; ++j) {
      const double weight = bounds.weight[j];
      const Lanes at = q[j] + curve.correction[j], to_seed = (bounds.seed[j] - at) * weight;
      const Lanes speed = curve.tangent[j] * weight;
      slope += to_seed * speed;
      speed2 += speed * speed;
      curvature += to_seed * curve.bend[j] * weight;
      distance2 += to_seed * to_seed;
      pull += curve.correction[j] * curve.correction[j];
      const Lanes rate = 1.0 / (curve.tangent[j] + kSmall);
      const Lanes a = (bounds.lower[j] - slack - at) * rate;
      const Lanes b = (bounds.upper[j] + slack - at) * rate;
      least = max(least, min(a, b));
      most = min(most, max(a, b));
    }
    const Lanes overlap = most - least;
    Lanes t = select(overlap < 0.0, 0.5 * (least + most),
                     min(max(slope / max(speed2 + curvature, 0.02 * speed2), least), most));
    // A step that turns back was too long.
    longest = select(t * last_t < 0.0, min(longest, 0.7 * abs(last_t) + kLastStep), longest);
    last_t = t = min(max(t, -longest), longest);
    EAIK_UNROLL for (int j = 0; j < kSeven; ++j) {
      const Lanes moved =
          q[j] + curve.correction[j] + t * (curve.tangent[j] - 0.5 * t * curve.bend[j]);
      q[j] = select(unrest < 1.0, q[j], moved);
    }
    const Lanes step = abs(t) + sqrt(pull);
    last_step = select(unrest < 1.0, last_step, step);
    distance = sqrt(distance2);

    // Drop the lanes that the limits shut out, and those that cannot catch up with the best.
    active &= ~bits(overlap <
                    -(kLeastOverlap + 2.0 * step * step + sqrt(pull) + (iteration < 2 ? 0.5 : 0)));
    if (iteration >= 2) active &= ~bits(min(-overlap, Lanes(1.0)) > 4.0 * step + kLeastOverlap);
    if (iteration >= 3) active &= ~bits(max(least, -most) > 2.0);
    double bound[kLanes], length[kLanes];
    store(select(overlap < 0.0, Lanes(kHuge), distance + 2.0 * step), bound);
    store(step, length);
    double best = prune_above;
    for (int lane = 0; lane < kLanes && prune_above < kHuge; ++lane) {
      if (((active | postures.reached) >> lane & 1) && length[lane] < 0.05) {
        best = min(best, bound[lane]);
      }
    }
    active &= ~bits(select(step < 0.5 * longest, distance - 2.0 * step, Lanes(0.0)) > best);
  }
  for (int j = 0; j < kSeven; ++j) store(q[j], postures.q[j]);
  store(distance, postures.distance);
  postures.unconverged = active;
}

}  // namespace eaik_ros::core::EAIK_ISA

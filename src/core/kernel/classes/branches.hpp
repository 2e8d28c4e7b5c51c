// Runs a decomposition with one branch in each lane, and verifies what it gives.
#pragma once

#include "kernel/classes/parts.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// Takes the target back through every joint, after which nothing should be left of it. The
/// decompositions begin the same way, so the compiler shares that work.
EAIK_INLINE unsigned reaches(const SixJoints& joints, const Angle<Lanes>* angle,
                             Frame<Lanes> target) {
  EAIK_UNROLL for (int i = 0; i < 5; ++i) target = frame_past(joints.steps[i], angle[i], target);
  const Vec<Lanes> x = target.x - Vec<Lanes>{angle[5].cos, angle[5].sin, 0.0};
  const Vec<Lanes> z = target.z - Vec<Lanes>{0.0, 0.0, 1.0};
  return bits(dot(target.origin, target.origin) + dot(x, x) + dot(z, z) <
              joints.verified * joints.verified);
}

__attribute__((noinline)) inline void finish(const SixJoints& joints, const Posture<Lanes>& posture,
                                             Postures& out) {
  const Branch<Lanes>& branch = posture.branch;
  out.exists = branch.exists;
  out.near_singular =
      branch.near_singular | (branch.exists & bits(branch.error > joints.largest_error));
  store(min(branch.error, Lanes(1.0)), out.error_bound);
  store(branch.shortfall, out.shortfall);
  Lanes virtual_angle = 0.0;
  EAIK_UNROLL for (int i = 0; i < 6; ++i) {
    const Step& step = joints.steps[i];
    if (step.slides) {
      store(posture.slide[i % 3] * (1 / step.gain), out.q[step.variable]);
      continue;
    }
    const Lanes angle = radians(posture.angle[i]) - step.offset;
    if (step.variable != kVirtual) {
      store(angle * step.gain, out.q[step.variable]);
    } else {
      const Lanes stray = angle - kTurn * nearest_integer(angle * (1 / kTurn));
      virtual_angle = max(virtual_angle, abs(stray));
    }
  }
  store(virtual_angle, out.virtual_angle);
  out.exists &= bits(virtual_angle < kLeastVirtualAngle + 10.0 * branch.error);
}

EAIK_INLINE Frame<Lanes> in_every_lane(const SixJoints& joints, const Rigid& pose) {
  const Frame<double> mounted = frame_past<double>(joints.mount, pose);
  const auto spread = [](const Vec<double>& v) { return Vec<Lanes>{v.x, v.y, v.z}; };
  return {spread(mounted.origin), spread(mounted.x), spread(mounted.z)};
}

template <class Class>
void solve_branches(const SixJoints& joints, const Rigid& pose, Postures& out) {
  const Frame<Lanes> target = in_every_lane(joints, pose);
  Posture<Lanes> posture;
  EAIK_UNROLL for (int i = 0; i < 3; ++i) posture.sign[i] = load(kSigns[i]);
  posture.branch.error = joints.model_error;
  Class::solve(joints.steps, target, posture);
  out.reached = 0;
  if (Class::kSlides == 0 && joints.verified > 0) {
    out.reached = posture.branch.exists & reaches(joints, posture.angle, target);
  }
  finish(joints, posture, out);
}

template <class Class>
Degeneracies solve_singular(const SixJoints& joints, const Rigid& pose, const Forks& forks,
                            Postures& out) {
  const Lanes share = load(forks.share);
  Singular<Lanes> singular{share, cos_sin(kPi * share), joints.noise, forks.split_folds};
  Posture<Lanes> posture;
  EAIK_UNROLL for (int i = 0; i < 3; ++i) posture.sign[i] = load(forks.sign[i]);
  posture.branch.error = joints.model_error;
  posture.branch.singular = &singular;
  Class::solve(joints.steps, in_every_lane(joints, pose), posture);
  finish(joints, posture, out);
  out.reached = 0;
  // On a family the virtual joints vary too, and may be zero between two samples.
  out.exists |= posture.branch.exists & singular.free;
  return {singular.folded, singular.free, singular.coaxial, singular.unresolved};
}

}  // namespace eaik_ros::core::EAIK_ISA

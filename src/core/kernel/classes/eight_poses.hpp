// Runs a decomposition with one pose in each lane, for batches. All eight branches are written
// out, so the compiler computes once what they share.
#pragma once

#include "kernel/classes/branches.hpp"
#include "kernel/simd/placement.hpp"
#include "kernel/simd/transpose.hpp"

namespace eaik_ros::core::EAIK_ISA {

struct Poses {
  Lanes rotation[3][3], position[3], bottom[4];

  EAIK_INLINE explicit Poses(const double* matrices) {
    Lanes entry[16];
    read_rows(matrices, entry);
    EAIK_UNROLL for (int k = 0; k < 16; ++k) {
      (k >= 12 ? bottom[k % 4] : k % 4 == 3 ? position[k / 4] : rotation[k / 4][k % 4]) = entry[k];
    }
  }
};

/// Each branch's joints, NaN where it is no solution, and its distance from zero.
struct EightBranches {
  Lanes q[kLanes][6], distance[kLanes];
};

/// Returns the poses that need more care.
template <class Class>
EAIK_INLINE unsigned solve_branch(const SixJoints& joints, const JointBounds& bounds,
                                  const Frame<Lanes>& target, int index, EightBranches& out) {
  Posture<Lanes> posture;
  EAIK_UNROLL for (int i = 0; i < 3; ++i) posture.sign[i] = kSigns[i][index];
  const Branch<Lanes>& branch = posture.branch;
  posture.branch.error = joints.model_error;
  Class::solve(joints.steps, target, posture);

  Lanes value[6], excess = -1.0, distance = 0.0;
  EAIK_UNROLL for (int i = 0; i < 6; ++i) {
    const Step& step = joints.steps[i];
    value[i] = place_turn(bounds, step.variable,
                          (radians(posture.angle[i]) - step.offset) * step.gain, excess);
    distance += abs(value[i]) * bounds.weight[step.variable];
  }
  const LaneMask wanted = mask_of(branch.exists & bits(excess < 0.0));
  EAIK_UNROLL for (int i = 0; i < 6; ++i) {
    out.q[index][joints.steps[i].variable] = select(wanted, value[i], Lanes(__builtin_nan("")));
  }
  out.distance[index] = select(wanted, distance, Lanes(kHuge));
  const unsigned unsure = ~reaches(joints, posture.angle, target) |
                          near_limit(excess, branch.error) |
                          bits(branch.error > joints.largest_error);
  return branch.near_singular | (branch.exists & unsure);
}

EAIK_INLINE void write_sorted(const EightBranches& found, double* q, int* counts) {
  Lanes rank[kLanes], count = 0.0;
  EAIK_UNROLL for (int b = 0; b < kLanes; ++b) {
    rank[b] = b;
    count = select(found.distance[b] < kHuge, count + 1.0, count);
    EAIK_UNROLL for (int earlier = 0; earlier < b; ++earlier) {
      const LaneMask overtakes = found.distance[b] < found.distance[earlier];
      rank[b] = select(overtakes, rank[b] - 1.0, rank[b]);
      rank[earlier] = select(overtakes, rank[earlier] + 1.0, rank[earlier]);
    }
  }
  using Whole = int __attribute__((vector_size(sizeof(int) * kWidth)));
  const Whole whole_count = __builtin_convertvector(count.part[0], Whole);
  __builtin_memcpy(counts, &whole_count, sizeof whole_count);
  Whole place[kLanes];
  EAIK_UNROLL for (int b = 0; b < kLanes; ++b) place[b] =
      __builtin_convertvector(rank[b].part[0], Whole);
  for (int b = 0; b < kLanes; ++b) {
    double* row[kWidth];
    EAIK_UNROLL for (int pose = 0; pose < kWidth; ++pose) row[pose] =
        q + (pose * kLanes + place[b][pose]) * 6;
    scatter_rows(found.q[b], row);
  }
}

/// An eighth of the next poses and of these poses' rows, which arrive while a branch is solved.
EAIK_INLINE void prefetch_part(const double* matrices, const double* q, int part) {
  const auto fetch = [](const double* first, int from, int count) __attribute__((always_inline)) {
    // By address, since the next poses may lie past the array. GCC drops this unless inlined.
    const auto address = reinterpret_cast<__UINTPTR_TYPE__>(first) + from * sizeof(double);
    EAIK_UNROLL for (int i = 0; i < count; i += kLanes) {
      __builtin_prefetch(reinterpret_cast<const void*>(address + i * sizeof(double)));
    }
  };
  fetch(matrices, 16 * kLanes + 2 * kWidth * part, 2 * kWidth);
  fetch(q, 6 * kWidth * part, 6 * kWidth);
}

/// Solves kWidth poses, and returns those that need more care.
template <class Class>
__attribute__((noinline)) unsigned solve_poses(const SixJoints& __restrict joints,
                                               const JointBounds& __restrict bounds,
                                               const double* matrices, double* q, int* counts) {
  const Poses poses(matrices);
  unsigned unsure = ~is_rigid(poses, poses.bottom);
  const Frame<Lanes> target = frame_past<Lanes>(joints.mount, poses);
  EightBranches found;
  [&](auto... index) __attribute__((always_inline)) {
    ((prefetch_part(matrices, q, index),
      unsure |= solve_branch<Class>(joints, bounds, target, index, found)),
     ...);
  }
  (0, 1, 2, 3, 4, 5, 6, 7);
  write_sorted(found, q, counts);
  return unsure & ((1u << kWidth) - 1);
}

template <class Class>
unsigned solve_eight_poses(const SixJoints& joints, const JointBounds& bounds,
                           const double* matrices, double* q, int* counts) {
  unsigned unsure = 0;
  for (int first = 0; first < kLanes; first += kWidth) {
    unsure |= solve_poses<Class>(joints, bounds, matrices + 16 * first, q + 6 * kLanes * first,
                                 counts + first)
              << first;
  }
  return unsure;
}

}  // namespace eaik_ros::core::EAIK_ISA

// Runs a decomposition with one pose in each lane, for batches. All eight branches are written
// out, so the compiler computes once what they share. That pays only with 32 wide registers.
#pragma once

#include "kernel/classes/branches.hpp"
#include "kernel/simd/placement.hpp"

namespace eaik_ros::core::EAIK_ISA {

#if defined(__AVX512DQ__)

/// Exchanges the blocks of `Width` entries that lie across the diagonal.
template <int Width>
EAIK_INLINE void exchange_blocks(Lanes (&m)[kLanes]) {
  native::Bits low, high;
  EAIK_UNROLL for (int i = 0; i < kLanes; ++i) {
    low[i] = i & Width ? kLanes + i - Width : i;
    high[i] = low[i] + Width;
  }
  EAIK_UNROLL for (int r = 0; r < kLanes; ++r) {
    if (r & Width) continue;
    const native::Real a = m[r].part[0], b = m[r + Width].part[0];
    m[r].part[0] = _mm512_permutex2var_pd(a, __m512i(low), b);
    m[r + Width].part[0] = _mm512_permutex2var_pd(a, __m512i(high), b);
  }
}

EAIK_INLINE void transpose(Lanes (&m)[kLanes]) {
  exchange_blocks<1>(m), exchange_blocks<2>(m), exchange_blocks<4>(m);
}

struct EightPoses {
  Lanes rotation[3][3], position[3], bottom[4];

  EAIK_INLINE explicit EightPoses(const double* matrices) {
    Lanes half[2][kLanes];
    EAIK_UNROLL for (int h = 0; h < 2; ++h) {
      EAIK_UNROLL for (int i = 0; i < kLanes; ++i) half[h][i] =
          load(matrices + 16 * i + kLanes * h);
      transpose(half[h]);
    }
    EAIK_UNROLL for (int k = 0; k < 16; ++k) {
      (k >= 12      ? bottom[k % 4]
       : k % 4 == 3 ? position[k / 4]
                    : rotation[k / 4][k % 4]) = half[k / 8][k % 8];
    }
  }
};

/// Each branch's joints, NaN where it is no solution, and its distance from zero.
struct EightBranches {
  Lanes q[kLanes][kLanes], distance[kLanes];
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
  const LaneMask wanted{{native::Mask(branch.exists & bits(excess < 0.0))}};
  EAIK_UNROLL for (int i = 0; i < 6; ++i) {
    out.q[index][joints.steps[i].variable] = select(wanted, value[i], Lanes(__builtin_nan("")));
  }
  out.distance[index] = select(wanted, distance, Lanes(1e100));
  const unsigned unsure = ~reaches(joints, posture.angle, target) |
                          near_limit(excess, branch.error) |
                          bits(branch.error > joints.largest_error);
  return branch.near_singular | (branch.exists & unsure);
}

__attribute__((noinline)) inline void write_sorted(const EightBranches& found, double* q,
                                                   int* counts) {
  Lanes rank[kLanes], count = 0.0;
  EAIK_UNROLL for (int b = 0; b < kLanes; ++b) {
    rank[b] = b;
    count = select(found.distance[b] < 1e100, count + 1.0, count);
    EAIK_UNROLL for (int earlier = 0; earlier < b; ++earlier) {
      const LaneMask overtakes = found.distance[b] < found.distance[earlier];
      rank[b] = select(overtakes, rank[b] - 1.0, rank[b]);
      rank[earlier] = select(overtakes, rank[earlier] + 1.0, rank[earlier]);
    }
  }
  const auto store_whole = [](Lanes numbers, int* to) {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(to),
                        _mm512_maskz_cvttpd_epi32(0xff, numbers.part[0]));
  };
  store_whole(count, counts);
  int row[kLanes][kLanes];
  EAIK_UNROLL for (int b = 0; b < kLanes; ++b) store_whole(rank[b], row[b]);
  for (int b = 0; b < kLanes; ++b) {
    Lanes joints[kLanes];
    EAIK_UNROLL for (int j = 0; j < kLanes; ++j) joints[j] = found.q[b][j % 6];
    transpose(joints);
    EAIK_UNROLL for (int pose = 0; pose < kLanes; ++pose) {
      _mm512_mask_storeu_pd(q + (pose * kLanes + row[b][pose]) * 6, 0x3f, joints[pose].part[0]);
    }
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
  fetch(matrices, 16 * (kLanes + part), 16);
  fetch(q, 6 * kLanes * part, 6 * kLanes);
}

template <class Class>
unsigned solve_eight_poses(const SixJoints& __restrict joints, const JointBounds& __restrict bounds,
                           const double* matrices, double* q, int* counts) {
  const EightPoses poses(matrices);
  unsigned unsure = ~is_rigid(poses, poses.bottom);
  const Frame<Lanes> target = frame_past<Lanes>(joints.mount, poses);
  EightBranches found;
  [&](auto... index) __attribute__((always_inline)) {
    ((prefetch_part(matrices, q, index),
      unsure |= solve_branch<Class>(joints, bounds, target, index, found)),
     ...);
  }
  (0, 1, 2, 3, 4, 5, 6, 7);
  // Copied, so that the compiler knows that writing `found` changes no constant of the arm.
  write_sorted(EightBranches(found), q, counts);
  return unsure & kAllLanes;
}

#endif

/// Null for all but the commonest classes, since each takes long to compile.
template <class Class>
constexpr decltype(Decomposition::solve_eight) eight_pose_kernel() {
#if defined(__AVX512DQ__)
  if constexpr (Class::kCommon) return &solve_eight_poses<Class>;
#endif
  return nullptr;
}

}  // namespace eaik_ros::core::EAIK_ISA

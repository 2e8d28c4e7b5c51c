// Between rows in memory and lanes that each hold one row, for Lanes of one register.
#pragma once

#include "kernel/simd/lanes.hpp"

namespace eaik_ros::core::EAIK_ISA {

static_assert(kParts == 1);
inline constexpr int kWidth = native::kWidth;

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

#elif defined(__AVX2__)

EAIK_INLINE void transpose(Lanes (&m)[4]) {
  const auto &a = m[0].part[0], &b = m[1].part[0], &c = m[2].part[0], &d = m[3].part[0];
  const native::Real even[2] = {_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d)};
  const native::Real odd[2] = {_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d)};
  m[0].part[0] = _mm256_permute2f128_pd(even[0], even[1], 0x20);
  m[1].part[0] = _mm256_permute2f128_pd(odd[0], odd[1], 0x20);
  m[2].part[0] = _mm256_permute2f128_pd(even[0], even[1], 0x31);
  m[3].part[0] = _mm256_permute2f128_pd(odd[0], odd[1], 0x31);
}

#else

EAIK_INLINE void transpose(Lanes (&m)[2]) {
  const native::Real a = m[0].part[0], b = m[1].part[0];
  m[0].part[0] = native::Real{a[0], b[0]}, m[1].part[0] = native::Real{a[1], b[1]};
}

#endif

/// Entry k of each of kWidth rows of sixteen.
EAIK_INLINE void read_rows(const double* rows, Lanes (&entry)[16]) {
  EAIK_UNROLL for (int first = 0; first < 16; first += kWidth) {
    Lanes block[kWidth];
    EAIK_UNROLL for (int i = 0; i < kWidth; ++i) block[i] = load(rows + 16 * i + first);
    transpose(block);
    EAIK_UNROLL for (int i = 0; i < kWidth; ++i) entry[first + i] = block[i];
  }
}

/// Writes each lane's six entries to its own row.
EAIK_INLINE void scatter_rows(const Lanes (&entry)[6], double* const (&row)[kWidth]) {
  EAIK_UNROLL for (int first = 0; first < 6; first += kWidth) {
    Lanes block[kWidth];
    EAIK_UNROLL for (int i = 0; i < kWidth; ++i) block[i] = entry[(first + i) % 6];
    transpose(block);
    EAIK_UNROLL for (int i = 0; i < kWidth; ++i) {
#if defined(__AVX512DQ__)
      _mm512_mask_storeu_pd(row[i], 0x3f, block[i].part[0]);
#else
      __builtin_memcpy(row[i] + first, &block[i],
                       sizeof(double) * (first + kWidth > 6 ? 6 - first : kWidth));
#endif
    }
  }
}

}  // namespace eaik_ros::core::EAIK_ISA

// Eight doubles that behave as one, and the same operations on a plain double.
#pragma once

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include "kernel/api.hpp"

// Each instruction set's copy of the inline code has a namespace of its own.
#ifndef EAIK_ISA
#define EAIK_ISA baseline
#endif
#define EAIK_INLINE inline __attribute__((always_inline))
#define EAIK_UNROLL _Pragma("GCC unroll 17")

namespace eaik_ros::core::EAIK_ISA {

EAIK_INLINE double select(bool condition, double yes, double no) { return condition ? yes : no; }
EAIK_INLINE double abs(double x) { return __builtin_fabs(x); }
EAIK_INLINE double min(double a, double b) { return a < b ? a : b; }
EAIK_INLINE double max(double a, double b) { return a > b ? a : b; }
EAIK_INLINE double sqrt(double x) { return __builtin_sqrt(x); }
EAIK_INLINE double rsqrt(double x) { return 1 / __builtin_sqrt(x); }
EAIK_INLINE double copysign(double size, double sign) { return __builtin_copysign(size, sign); }
EAIK_INLINE unsigned bits(bool condition) { return condition; }

/// One register of the instruction set.
namespace native {

#if defined(__AVX512DQ__)
inline constexpr int kWidth = 8;
#elif defined(__AVX2__)
inline constexpr int kWidth = 4;
#else
inline constexpr int kWidth = 2;
#endif

using Real = double __attribute__((vector_size(8 * kWidth)));
using Bits = decltype(Real{} < Real{});

EAIK_INLINE Real abs(Real x) { return Real(Bits(x) & ~Bits(-Real{})); }
EAIK_INLINE Real copysign(Real size, Real sign) {
  return Real(Bits(abs(size)) | (Bits(sign) & Bits(-Real{})));
}

#if defined(__AVX512DQ__)
// The zero-masked forms compile to the plain ones, without GCC's false "uninitialized" warning.
using Mask = __mmask8;
EAIK_INLINE Mask less(Real a, Real b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
EAIK_INLINE Mask at_most(Real a, Real b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
EAIK_INLINE Real select(Mask mask, Real yes, Real no) {
  return _mm512_mask_blend_pd(mask, no, yes);
}
EAIK_INLINE unsigned bits(Mask mask) { return mask; }
EAIK_INLINE Real min(Real a, Real b) { return _mm512_maskz_min_pd(0xff, a, b); }
EAIK_INLINE Real max(Real a, Real b) { return _mm512_maskz_max_pd(0xff, a, b); }
EAIK_INLINE Real sqrt(Real x) { return _mm512_maskz_sqrt_pd(0xff, x); }
EAIK_INLINE Real rough_inverse(Real x) { return _mm512_maskz_rcp14_pd(0xff, x); }
EAIK_INLINE Real rsqrt(Real x) {
  // Fourteen bits, then one step of the fourth order.
  const Real y = _mm512_maskz_rsqrt14_pd(0xff, x);
  const Real e = 1.0 - x * y * y;
  return y + y * e * ((0.5 + 0.375 * e) + 0.3125 * (e * e));
}
#else
using Mask = Bits;
EAIK_INLINE Mask less(Real a, Real b) { return a < b; }
EAIK_INLINE Mask at_most(Real a, Real b) { return a <= b; }
#if defined(__AVX2__)
EAIK_INLINE Real select(Mask mask, Real yes, Real no) {
  return _mm256_blendv_pd(no, yes, Real(mask));
}
EAIK_INLINE unsigned bits(Mask mask) { return unsigned(_mm256_movemask_pd(Real(mask))); }
EAIK_INLINE Real min(Real a, Real b) { return _mm256_min_pd(a, b); }
EAIK_INLINE Real max(Real a, Real b) { return _mm256_max_pd(a, b); }
EAIK_INLINE Real sqrt(Real x) { return _mm256_sqrt_pd(x); }
#else
EAIK_INLINE Real select(Mask mask, Real yes, Real no) {
  return Real((mask & Bits(yes)) | (~mask & Bits(no)));
}
#if defined(__SSE2__)
EAIK_INLINE unsigned bits(Mask mask) { return unsigned(_mm_movemask_pd(Real(mask))); }
EAIK_INLINE Real min(Real a, Real b) { return _mm_min_pd(a, b); }
EAIK_INLINE Real max(Real a, Real b) { return _mm_max_pd(a, b); }
EAIK_INLINE Real sqrt(Real x) { return _mm_sqrt_pd(x); }
#else
EAIK_INLINE unsigned bits(Mask mask) { return unsigned((mask[0] & 1) | (mask[1] & 2)); }
EAIK_INLINE Real min(Real a, Real b) { return select(a < b, a, b); }
EAIK_INLINE Real max(Real a, Real b) { return select(a > b, a, b); }
#if defined(__aarch64__)
EAIK_INLINE Real sqrt(Real x) { return vsqrtq_f64(x); }
#else
EAIK_INLINE Real sqrt(Real x) { return Real{__builtin_sqrt(x[0]), __builtin_sqrt(x[1])}; }
#endif
#endif
#endif
EAIK_INLINE Real rough_inverse(Real x) { return 1.0 / x; }
EAIK_INLINE Real rsqrt(Real x) { return 1.0 / sqrt(x); }
#endif

}  // namespace native

#ifdef EAIK_ONE_REGISTER
inline constexpr int kParts = 1;
#else
inline constexpr int kParts = kLanes / native::kWidth;
#endif

#define EAIK_EACH_PART(Result, expression)                                    \
  Result result;                                                              \
  EAIK_UNROLL for (int i = 0; i < kParts; ++i) result.part[i] = (expression); \
  return result

struct Lanes {
  native::Real part[kParts];

  Lanes() = default;
  EAIK_INLINE Lanes(double value) {
    EAIK_UNROLL for (int i = 0; i < kParts; ++i) part[i] = value - native::Real{};
  }
};

struct LaneMask {
  native::Mask part[kParts];
};

using UnalignedReal = double __attribute__((vector_size(8 * native::kWidth), aligned(8)));

EAIK_INLINE Lanes load(const double* from) {
  EAIK_EACH_PART(Lanes, reinterpret_cast<const UnalignedReal*>(from)[i]);
}
EAIK_INLINE void store(const Lanes& lanes, double* to) {
  EAIK_UNROLL for (int i = 0; i < kParts; ++i) {
    reinterpret_cast<UnalignedReal*>(to)[i] = lanes.part[i];
  }
}

// clang-format off
EAIK_INLINE Lanes operator+(Lanes a, Lanes b) { EAIK_EACH_PART(Lanes, a.part[i] + b.part[i]); }
EAIK_INLINE Lanes operator-(Lanes a, Lanes b) { EAIK_EACH_PART(Lanes, a.part[i] - b.part[i]); }
EAIK_INLINE Lanes operator*(Lanes a, Lanes b) { EAIK_EACH_PART(Lanes, a.part[i] * b.part[i]); }
EAIK_INLINE Lanes operator/(Lanes a, Lanes b) { EAIK_EACH_PART(Lanes, a.part[i] / b.part[i]); }
EAIK_INLINE Lanes operator-(Lanes a) { EAIK_EACH_PART(Lanes, -a.part[i]); }
EAIK_INLINE Lanes& operator+=(Lanes& a, Lanes b) { return a = a + b; }
EAIK_INLINE Lanes& operator-=(Lanes& a, Lanes b) { return a = a - b; }
EAIK_INLINE Lanes& operator*=(Lanes& a, Lanes b) { return a = a * b; }
EAIK_INLINE Lanes abs(Lanes a) { EAIK_EACH_PART(Lanes, native::abs(a.part[i])); }
EAIK_INLINE Lanes sqrt(Lanes a) { EAIK_EACH_PART(Lanes, native::sqrt(a.part[i])); }
EAIK_INLINE Lanes rsqrt(Lanes a) { EAIK_EACH_PART(Lanes, native::rsqrt(a.part[i])); }
/// To four digits at least.
EAIK_INLINE Lanes rough_inverse(Lanes a) { EAIK_EACH_PART(Lanes, native::rough_inverse(a.part[i])); }
EAIK_INLINE Lanes min(Lanes a, Lanes b) { EAIK_EACH_PART(Lanes, native::min(a.part[i], b.part[i])); }
EAIK_INLINE Lanes max(Lanes a, Lanes b) { EAIK_EACH_PART(Lanes, native::max(a.part[i], b.part[i])); }
EAIK_INLINE Lanes copysign(Lanes a, Lanes b) { EAIK_EACH_PART(Lanes, native::copysign(a.part[i], b.part[i])); }
EAIK_INLINE Lanes select(LaneMask m, Lanes a, Lanes b) { EAIK_EACH_PART(Lanes, native::select(m.part[i], a.part[i], b.part[i])); }
EAIK_INLINE LaneMask operator<(Lanes a, Lanes b) { EAIK_EACH_PART(LaneMask, native::less(a.part[i], b.part[i])); }
EAIK_INLINE LaneMask operator<=(Lanes a, Lanes b) { EAIK_EACH_PART(LaneMask, native::at_most(a.part[i], b.part[i])); }
EAIK_INLINE LaneMask operator>(Lanes a, Lanes b) { return b < a; }
EAIK_INLINE LaneMask operator>=(Lanes a, Lanes b) { return b <= a; }
// clang-format on

#undef EAIK_EACH_PART

EAIK_INLINE double least_of(Lanes lanes) {
  double v[kLanes] = {};
  store(lanes, v);
  return min(min(min(v[0], v[4]), min(v[1], v[5])), min(min(v[2], v[6]), min(v[3], v[7])));
}

/// The inverse of `bits`.
EAIK_INLINE LaneMask mask_of(unsigned set) {
  LaneMask mask;
  EAIK_UNROLL for (int i = 0; i < kParts; ++i) {
#if defined(__AVX512DQ__)
    mask.part[i] = native::Mask(set);
#else
    native::Bits bit;
    EAIK_UNROLL for (int k = 0; k < native::kWidth; ++k) bit[k] = 1 << (i * native::kWidth + k);
    mask.part[i] = (bit & set) == bit;
#endif
  }
  return mask;
}

EAIK_INLINE unsigned bits(LaneMask mask) {
  unsigned result = 0;
  EAIK_UNROLL for (int i = 0; i < kParts; ++i) {
    result |= native::bits(mask.part[i]) << (i * native::kWidth);
  }
  return result;
}

}  // namespace eaik_ros::core::EAIK_ISA

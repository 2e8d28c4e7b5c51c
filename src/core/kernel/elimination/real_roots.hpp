// The real roots of a Pencil's determinant, with a proof that none is missing.
//
// The determinant is a trigonometric polynomial of degree 8, so the higher harmonics of its samples
// measure the rounding noise. On each arc of the circle it is written in Bernstein form, where the
// coefficients' changes of sign bound the roots. Where the noise hides a sign, as it does in a
// cluster of roots, the determinant is sampled again there. If that fails too, the proof is void.
#pragma once

#include "kernel/elimination/bernstein.hpp"
#include "kernel/elimination/pencil.hpp"

namespace eaik_ros::core::EAIK_ISA {

inline constexpr int kSamples = 24, kHarmonics = 8, kArcs = 16;
inline constexpr double kArcTangent = 0.09849140335716425;  // tan(pi / 32): an arc in x = tan(half)

struct RootTables : BernsteinTables {
  double sample[2][kSamples];
  double fourier[kSamples][2][2 * kLanes];  // [sample][cos, sin][harmonic]
  double arc[kHarmonics + 1][2][kArcs];     // [harmonic][cos, sin][arc], at the arc's middle
  double bernstein[kHarmonics + 1][2][kDegree + 1];

  RootTables() {
    for (int s = 0; s < kSamples; ++s) {
      const auto wave = [&](int k) { return cos_sin(kTurn * (k * s % kSamples) / kSamples); };
      sample[0][s] = wave(1).cos, sample[1][s] = wave(1).sin;
      for (int k = 0; k < 2 * kLanes; ++k) {
        fourier[s][0][k] = wave(k).cos * (k == 0 ? 0.5 : 1), fourier[s][1][k] = wave(k).sin;
      }
    }
    for (int k = 0; k <= kHarmonics; ++k) {
      for (int a = 0; a < kArcs; ++a) {
        const Angle<double> middle = cos_sin(kTurn * (k * a % kArcs) / kArcs + k * kArcPhase);
        arc[k][0][a] = middle.cos, arc[k][1][a] = middle.sin;
      }
      fill_bernstein(k, bernstein[k][0], bernstein[k][1]);
    }
  }

  /// Keeps the usual postures off the ends of the arcs and of their parts.
  static constexpr double kArcPhase = 0.0731;

 private:
  /// (1 + x^2)^8 exp(i k angle) = (1 + i x)^(8 + k) (1 - i x)^(8 - k), one factor at a time.
  static void fill_bernstein(int k, double* re, double* im) {
    re[0] = 1, im[0] = 0;
    for (int n = 1; n <= kDegree; ++n) {
      const double t = n <= kHarmonics + k ? kArcTangent : -kArcTangent;
      re[n] = im[n] = 0;
      for (int j = n; j >= 0; --j) {
        const double here = double(n - j) / n, before = double(j) / n;
        const double last_re = j > 0 ? re[j - 1] : 0, last_im = j > 0 ? im[j - 1] : 0, old = re[j];
        re[j] = here * (re[j] + t * im[j]) + before * (last_re - t * last_im);
        im[j] = here * (im[j] - t * old) + before * (last_im + t * last_re);
      }
    }
  }
};

class RootFinder {
 public:
  RootFinder(const Pencil& pencil, bool persist, Roots& roots)
      : pencil_(pencil), roots_(roots), persist_(persist) {
    roots.count = roots.effort = 0;
    roots.certain = true;
    roots.clustered = false;
    sample();
    for (int first = 0; first < kArcs; first += kLanes) scan_arcs(first);
    if (!persist && !roots.certain) roots.count = 0;
    for (int first = 0; first < roots.count; first += kLanes) refine(first);
  }

 private:
  /// Splits into eighths, down to pieces of 2e-7 radians, or of 8e-4 without persistence.
  static constexpr int kDeepest = 7, kDeepestAtFirst = 3;
  /// Of the determinant's size. With more noise the elimination has degenerated.
  static constexpr double kMostNoise = 1e-3;
  /// Relative. What sampling again and fitting can lose.
  static constexpr double kResampleRounding = 100 * kRounding;

  /// Part of an arc. Its ends are in x = tan(half the angle from `middle`).
  struct Piece {
    double middle, from, width;
  };

  static const RootTables& tables() {
    static const RootTables kTables;
    return kTables;
  }

  void sample() {
    const RootTables& table = tables();
    double value[kSamples];
    for (int s = 0; s < kSamples; s += kLanes) {
      const Angle<Lanes> c{load(table.sample[0] + s), load(table.sample[1] + s)};
      store(ReducedPencil(pencil_, c).determinant(), value + s);
    }
    Lanes sum[4] = {0.0, 0.0, 0.0, 0.0};
    for (int s = 0; s < kSamples; ++s) {
      EAIK_UNROLL for (int i = 0; i < 4; ++i) {
        sum[i] += value[s] * load(table.fourier[s][i / 2] + i % 2 * kLanes);
      }
    }
    for (int i = 0; i < 4; ++i) store(sum[i], harmonic_[i / 2] + i % 2 * kLanes);
    double size = 0, noise = 0;
    for (int k = 0; k <= kSamples / 2; ++k) {
      (k <= kHarmonics ? size : noise) += abs(harmonic_[0][k]) + abs(harmonic_[1][k]);
    }
    noise_ = kRounding * size + 30 * noise;
    if (!(noise_ < kMostNoise * size)) splits_left_ = 0;
  }

  void scan_arcs(int first) {
    const RootTables& table = tables();
    Lanes b[kDegree + 1];
    EAIK_UNROLL for (int j = 0; j <= kDegree / 2; ++j) b[j] = b[kDegree - j] = 0.0;
    // The cosine's coefficients are even about the middle and the sine's odd: sum each once.
    for (int k = 0; k <= kHarmonics; ++k) {
      const Angle<Lanes> middle{load(table.arc[k][0] + first), load(table.arc[k][1] + first)};
      const Angle<Lanes> local = Angle<Lanes>{harmonic_[0][k], harmonic_[1][k]} - middle;
      EAIK_UNROLL for (int j = 0; j < kDegree / 2; ++j) {
        b[j] += local.cos * table.bernstein[k][0][j];
        b[kDegree - j] += local.sin * table.bernstein[k][1][j];
      }
      b[kDegree / 2] += local.cos * table.bernstein[k][0][kDegree / 2];
    }
    EAIK_UNROLL for (int j = 0; j < kDegree / 2; ++j) {
      const Lanes even = b[j], odd = b[kDegree - j];
      b[j] = even + odd, b[kDegree - j] = even - odd;
    }
    const double middle = kTurn * first / kArcs + RootTables::kArcPhase;
    scan(b, {middle, -kArcTangent, 2 * kArcTangent}, noise_, 0);
  }

  /// The lanes hold neighbouring arcs at depth zero, and below that the eighths of one piece.
  void scan(const Bernstein<Lanes>& b, const Piece& first, double noise, int depth) {
    double stored[kDegree + 1][kLanes];
    Lanes least = abs(b[0]);
    unsigned last = bits(b[0] < 0.0), changed = 0, several = 0;
    store(b[0], stored[0]);
    EAIK_UNROLL for (int j = 1; j <= kDegree; ++j) {
      store(b[j], stored[j]);
      least = min(abs(b[j]), least);
      const unsigned negative = bits(b[j] < 0.0);
      several |= changed & (negative ^ last);
      changed |= negative ^ last;
      last = negative;
    }
    const unsigned faint = kAllLanes & ~bits(least > noise);
    for (unsigned rest = changed | faint; rest != 0; rest &= rest - 1) {
      const int lane = __builtin_ctz(rest);
      Piece piece = first;
      (depth == 0 ? piece.middle : piece.from) += lane * (depth == 0 ? kTurn / kArcs : first.width);
      if ((several | faint) >> lane & 1) {
        const bool worthwhile =
            persist_ ? depth < kDeepest : depth < kDeepestAtFirst && roots_.certain;
        if (worthwhile && splits_left_ > 0) {
          Bernstein<double> own;
          for (int j = 0; j <= kDegree; ++j) own[j] = stored[j][lane];
          // A whole arc is too long for eight samples to follow.
          split(own, piece, depth > 0 && (faint >> lane & 1) ? resample(own, piece) : noise, depth);
          continue;
        }
        roots_.certain = false;
        if (!(changed >> lane & 1)) continue;
      }
      roots_.certain &= roots_.count < kMaxRoots;
      if (roots_.count == kMaxRoots) return;
      const int n = roots_.count++;
      middle_[n] = piece.middle, from_[n] = piece.from, width_[n] = piece.width;
      for (int j = 0; j <= kDegree; ++j) isolated_[j][n] = stored[j][lane];
    }
  }

  void split(const Bernstein<double>& b, const Piece& piece, double noise, int depth) {
    --splits_left_;
    ++roots_.effort;
    Bernstein<Lanes> eighths;
    tables().split(b, eighths);
    const int before = roots_.count;
    scan(eighths, {piece.middle, piece.from, piece.width / kLanes}, noise, depth + 1);
    // Roots this near to real may be a double one that rounding in the Pencil has moved off.
    if (depth >= 4 && roots_.count == before) roots_.certain = false;
    roots_.clustered |= depth >= 2;
  }

  /// Returns the noise that is left.
  double resample(Bernstein<double>& b, const Piece& piece) {
    roots_.effort += 3;
    const Lanes x = piece.from + piece.width * load(tables().node), square = x * x;
    const Angle<double> middle = cos_sin(-piece.middle);
    const Angle<Lanes> c = direction(1.0 - square, 2.0 * x) - Angle<Lanes>{middle.cos, middle.sin};
    Lanes weight = 1.0 + square;
    for (int doubling = 0; doubling < 3; ++doubling) weight *= weight;
    const Lanes better = ReducedPencil(pencil_, c).determinant() * weight * (0.5 * kSamples);
    const double missed = tables().correct(b, better);
    double largest = 0;
    for (const double coefficient : b) largest = max(largest, abs(coefficient));
    // Two numbers are a poor estimate of a noise, hence the wide margin.
    return 1e3 * missed + kResampleRounding * largest;
  }

  void refine(int first) {
    const int count = roots_.count - first;
    const unsigned wanted = count < kLanes ? (1u << count) - 1 : kAllLanes;
    static constexpr double kIndex[kLanes] = {0, 1, 2, 3, 4, 5, 6, 7};
    const LaneMask used = load(kIndex) < double(count);
    const auto read = [&](const double* values) {
      return select(used, load(values + first), Lanes(1.0));
    };
    Bernstein<Lanes> b;
    for (int j = 0; j <= kDegree; ++j) b[j] = read(isolated_[j]);
    const Lanes x = read(from_) + read(width_) * only_root(tables(), b, wanted);
    store(read(middle_) + 2.0 * radians(Angle<Lanes>{1.0, x}), roots_.angle + first);
  }

  const Pencil& pencil_;
  Roots& roots_;
  bool persist_;
  int splits_left_ = 48;
  double harmonic_[2][2 * kLanes], noise_;
  double middle_[kMaxRoots], from_[kMaxRoots], width_[kMaxRoots];
  double isolated_[kDegree + 1][kMaxRoots];
};

inline void real_roots(const Pencil& pencil, bool persist, Roots& roots) {
  RootFinder{pencil, persist, roots};
}

}  // namespace eaik_ros::core::EAIK_ISA

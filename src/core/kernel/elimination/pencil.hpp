// The 12 x 12 matrix of a Pencil at one angle in each lane, and the joints that its null vector
// gives.
#pragma once

#include "kernel/elimination/moments.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// Triangularises six rows by `Count` Householder reflections, taking one column at a time so that
/// each is stored only once. Between the diagonal and row `Dense` the first columns are zero.
template <int Count, int Columns, int Dense, class Column>
EAIK_INLINE void triangularise(const Column& fill, Lanes (&m)[6][Columns]) {
  Lanes mirror[Count][6], strength[Count];
  const auto reflect = [&](int k, Lanes(&v)[6]) __attribute__((always_inline)) {
    Lanes along = 0.0;
    EAIK_UNROLL for (int r = 5; r >= k; --r) {
      if (r == k || r >= Dense) along += mirror[k][r] * v[r];
    }
    along *= strength[k];
    EAIK_UNROLL for (int r = k; r < 6; ++r) {
      if (r == k || r >= Dense) v[r] -= along * mirror[k][r];
    }
  };
  EAIK_UNROLL for (int c = 0; c < Count; ++c) {
    Lanes v[6], length2 = kTiny;
    fill(c, v);
    EAIK_UNROLL for (int k = 0; k < c; ++k) reflect(k, v), m[k][c] = v[k];
    EAIK_UNROLL for (int r = c; r < 6; ++r) {
      if (r == c || r >= Dense) length2 += (mirror[c][r] = v[r]) * v[r];
    }
    const Lanes length = copysign(length2 * rsqrt(length2), v[c]);
    mirror[c][c] += length;
    strength[c] = 1.0 / (length * mirror[c][c]);
    m[c][c] = -length;
  }
  _Pragma("GCC unroll 1") for (int c = Count; c < Columns; ++c) {
    Lanes v[6];
    fill(c, v);
    EAIK_UNROLL for (int k = 0; k < Count; ++k) reflect(k, v);
    EAIK_UNROLL for (int r = 0; r < 6; ++r) m[r][c] = v[r];
  }
}

/// The matrix is [A B C 0; 0 A B C] in blocks of 6 x 3, so one reduction of A serves both halves.
class ReducedPencil {
 public:
  __attribute__((noinline)) ReducedPencil(const Pencil& pencil, const Angle<Lanes>& c) {
    const Lanes cos = c.cos, sin = c.sin;
    triangularise<3, 9, 0>(
        [&](int k, Lanes(&v)[6]) __attribute__((always_inline)) {
          const auto term = [&](int t) { return pencil.coefficient[t][k / 3][k % 3]; };
          EAIK_UNROLL for (int r = 0; r < 6; ++r) {
            v[r] = term(0)[r] + cos * term(1)[r] + sin * term(2)[r];
          }
        },
        top_);
    triangularise<3, 9, 3>(
        [&](int k, Lanes(&v)[6]) __attribute__((always_inline)) {
          EAIK_UNROLL for (int r = 0; r < 3; ++r) {
            v[r] = k < r ? Lanes(0.0) : top_[r][k];
            v[r + 3] = k < 6 ? top_[r + 3][k + 3] : Lanes(0.0);
          }
        },
        middle_);
    triangularise<5, 6, 0>(
        [&](int k, Lanes(&v)[6]) __attribute__((always_inline)) {
          EAIK_UNROLL for (int r = 0; r < 3; ++r) {
            v[r] = middle_[r + 3][k + 3], v[r + 3] = top_[r + 3][k + 3];
          }
        },
        bottom_);
  }

  Lanes determinant() const {
    Lanes product = 1.0;
    for (int k = 0; k < 3; ++k) {
      product *= top_[k][k] * middle_[k][k] * (bottom_[k][k] * bottom_[k + 3][k + 3]);
    }
    return product;
  }

  /// Where the matrix is singular: x[3 * i + j] is in proportion to d's tangent^i times e's^j.
  void null_vector(Lanes (&x)[12]) const {
    x[11] = 1.0;
    substitute<5>(bottom_, x + 6);
    substitute<3>(middle_, x + 3);
    substitute<3>(top_, x);
  }

 private:
  template <int Rows, int Columns>
  static EAIK_INLINE void substitute(const Lanes (&m)[6][Columns], Lanes* x) {
    EAIK_UNROLL for (int r = Rows - 1; r >= 0; --r) {
      Lanes sum = 0.0;
      EAIK_UNROLL for (int c = Columns - 1; c > r; --c) sum -= m[r][c] * x[c];
      x[r] = sum * (1.0 / m[r][r]);
    }
  }

  Lanes top_[6][9], middle_[6][9], bottom_[6][6];
};

/// The angle whose half-angle tangent is the ratio of entries `stride` apart, in least squares.
EAIK_INLINE Angle<Lanes> from_powers(const Lanes (&x)[12], int stride, double phase) {
  Lanes cos = 0.0, sin = 0.0;
  EAIK_UNROLL for (int k = 0; k + stride < 12; ++k) {
    if (stride == 1 && k % 3 == 2) continue;
    cos += (x[k] - x[k + stride]) * (x[k] + x[k + stride]);
    sin += x[k] * x[k + stride];
  }
  return direction(cos, 2.0 * sin) - Angle<Lanes>{__builtin_cos(phase), -__builtin_sin(phase)};
}

/// Joint b, from the four measures of axis f that joint a leaves alone. `ahead` is that axis in the
/// moved frame of joint b.
EAIK_INLINE Angle<Lanes> solve_b(const Loop& loop, const Line<Lanes>& ahead) {
  const Line<Lanes> behind = axis_f_behind<Lanes>(loop);
  const Vec<Lanes> up = vec<Lanes>(loop.link[0].rotation[2]);
  const Vec<Lanes> offset = unrotate(loop.link[0], vec<Lanes>(loop.link[0].position));
  const Vec<Lanes>&p = ahead.point, &l = ahead.direction;
  Lanes cc = 0.0, cs = 0.0, ss = 0.0, cv = 0.0, sv = 0.0;
  const auto require = [&](const Vec<Lanes>& normal, const Vec<Lanes>& v, Lanes height) {
    const Lanes c = normal.x * v.x + normal.y * v.y, s = normal.y * v.x - normal.x * v.y;
    height -= normal.z * v.z;
    cc += c * c, cs += c * s, ss += s * s, cv += c * height, sv += s * height;
  };
  require(up, l, behind.direction.z);
  require(up, p, behind.point.z - loop.link[0].position[2]);
  require(offset, l, dot(behind.point, behind.direction) - dot(p, l));
  require(offset, p, 0.5 * (dot(behind.point, behind.point) - dot(p, p) - dot(offset, offset)));
  return direction(ss * cv - cs * sv, cc * sv - cs * cv);
}

inline void back_substitute(const Loop& loop, const Pencil& pencil, const double* angles, int count,
                            Postures& out) {
  double padded[kLanes];
  for (int lane = 0; lane < kLanes; ++lane) padded[lane] = angles[lane < count ? lane : 0];
  Angle<Lanes> joint[6];
  joint[2] = cos_sin(load(padded));
  Lanes x[12];
  ReducedPencil(pencil, joint[2]).null_vector(x);
  joint[3] = from_powers(x, 3, kPhaseD);
  joint[4] = from_powers(x, 1, kPhaseE);

  Line<Lanes> line = axis_f_ahead(loop, joint[3], joint[4]);
  line = {move(loop.link[1], turn(joint[2], line.point)),
          rotate(loop.link[1], turn(joint[2], line.direction))};
  joint[1] = solve_b(loop, line);
  const Vec<Lanes> p = move(loop.link[0], turn(joint[1], line.point));
  const Vec<Lanes> l = rotate(loop.link[0], turn(joint[1], line.direction));
  const Line<Lanes> to = axis_f_behind<Lanes>(loop);
  joint[0] =
      direction(p.x * to.point.x + p.y * to.point.y + l.x * to.direction.x + l.y * to.direction.y,
                p.x * to.point.y - p.y * to.point.x + l.x * to.direction.y - l.y * to.direction.x);

  Vec<Lanes> x_axis = vec<Lanes>(loop.link[5].rotation[0]);
  for (int i = 0; i < 5; ++i) x_axis = unrotate(loop.link[i], unturn(joint[i], x_axis));
  joint[5] = {x_axis.x, x_axis.y};

  out.exists = (1u << count) - 1;
  out.reached = out.near_singular = 0;
  store(0.0, out.error_bound);
  store(0.0, out.virtual_angle);
  store(0.0, out.shortfall);
  for (int i = 0; i < 6; ++i) {
    const Step& step = *loop.step[i];
    Lanes angle = radians(joint[i]) - step.offset;
    angle -= kTurn * nearest_integer(angle * (1 / kTurn));
    if (step.variable != kVirtual) store(angle * (1 / step.gain), out.q[step.variable]);
    if (step.variable == kVirtual)
      store(max(load(out.virtual_angle), abs(angle)), out.virtual_angle);
  }
}

}  // namespace eaik_ros::core::EAIK_ISA

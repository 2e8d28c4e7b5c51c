// Three-vectors of any number type, and the motions that a Step is made of.
#pragma once

#include "kernel/simd/trigonometry.hpp"

namespace eaik_ros::core::EAIK_ISA {

template <class T>
struct Vec {
  T x, y, z;
};

template <class T, class Entry>
EAIK_INLINE Vec<T> vec(const Entry (&v)[3]) {
  return {v[0], v[1], v[2]};
}
template <class T, class AnyRigid>
EAIK_INLINE Vec<T> column(const AnyRigid& frame, int index) {
  return {frame.rotation[0][index], frame.rotation[1][index], frame.rotation[2][index]};
}
template <class T>
EAIK_INLINE Vec<T> operator+(const Vec<T>& a, const Vec<T>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
template <class T>
EAIK_INLINE Vec<T> operator-(const Vec<T>& a, const Vec<T>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
template <class T, class Factor>
EAIK_INLINE Vec<T> operator*(const Vec<T>& a, const Factor& factor) {
  return {a.x * factor, a.y * factor, a.z * factor};
}
template <class T>
EAIK_INLINE T dot(const Vec<T>& a, const Vec<T>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
template <class T>
EAIK_INLINE Vec<T> cross(const Vec<T>& a, const Vec<T>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// About z.
template <class T>
EAIK_INLINE Vec<T> turn(const Angle<T>& a, const Vec<T>& v) {
  return {a.cos * v.x - a.sin * v.y, a.sin * v.x + a.cos * v.y, v.z};
}
template <class T>
EAIK_INLINE Vec<T> unturn(const Angle<T>& a, const Vec<T>& v) {
  return {a.cos * v.x + a.sin * v.y, a.cos * v.y - a.sin * v.x, v.z};
}

/// About x, from the next joint's frame to this step's.
template <class T>
EAIK_INLINE Vec<T> twist(const Step& step, const Vec<T>& v) {
  return {v.x, step.cos_twist * v.y - step.sin_twist * v.z,
          step.sin_twist * v.y + step.cos_twist * v.z};
}
template <class T>
EAIK_INLINE Vec<T> untwist(const Step& step, const Vec<T>& v) {
  return {v.x, step.cos_twist * v.y + step.sin_twist * v.z,
          step.cos_twist * v.z - step.sin_twist * v.y};
}

template <class T>
EAIK_INLINE Vec<T> shift(const Step& step) {
  return vec<T>(step.shift);
}
/// The next joint's axis in this step's moved frame.
template <class T>
EAIK_INLINE Vec<T> next_axis(const Step& step) {
  return {0.0, -step.sin_twist, step.cos_twist};
}

/// A direction or a point in a joint's frame, seen from the next joint once this one has turned.
template <class T>
EAIK_INLINE Vec<T> direction_past(const Step& step, const Angle<T>& angle, const Vec<T>& v) {
  return untwist(step, unturn(angle, v));
}
template <class T>
EAIK_INLINE Vec<T> point_past(const Step& step, const Angle<T>& angle, const Vec<T>& p) {
  return untwist(step, unturn(angle, p) - shift<T>(step));
}

template <class T, class AnyRigid>
EAIK_INLINE Vec<T> rotate(const AnyRigid& frame, const Vec<T>& v) {
  const auto& r = frame.rotation;
  return {r[0][0] * v.x + r[0][1] * v.y + r[0][2] * v.z,
          r[1][0] * v.x + r[1][1] * v.y + r[1][2] * v.z,
          r[2][0] * v.x + r[2][1] * v.y + r[2][2] * v.z};
}
template <class T, class AnyRigid>
EAIK_INLINE Vec<T> unrotate(const AnyRigid& frame, const Vec<T>& v) {
  const auto& r = frame.rotation;
  return {r[0][0] * v.x + r[1][0] * v.y + r[2][0] * v.z,
          r[0][1] * v.x + r[1][1] * v.y + r[2][1] * v.z,
          r[0][2] * v.x + r[1][2] * v.y + r[2][2] * v.z};
}
template <class T, class AnyRigid>
EAIK_INLINE Vec<T> move(const AnyRigid& frame, const Vec<T>& p) {
  return rotate(frame, p) + vec<T>(frame.position);
}
template <class T, class AnyRigid>
EAIK_INLINE Vec<T> unmove(const AnyRigid& frame, const Vec<T>& p) {
  return unrotate(frame, p - vec<T>(frame.position));
}

/// A pose by its origin and its x and z axes.
template <class T>
struct Frame {
  Vec<T> origin, x, z;
};

template <class T>
EAIK_INLINE Frame<T> frame_past(const Step& step, const Angle<T>& angle, const Frame<T>& frame) {
  return {point_past(step, angle, frame.origin), direction_past(step, angle, frame.x),
          direction_past(step, angle, frame.z)};
}

template <class T, class AnyRigid>
EAIK_INLINE Frame<T> frame_past(const Mount& mount, const AnyRigid& pose) {
  const Rigid &base = mount.base_inverse, &tool = mount.tool_inverse;
  const Frame<T> at{vec<T>(tool.position), column<T>(tool, 0), column<T>(tool, 2)};
  const Frame<T> posed =
      mount.inverted ? Frame<T>{unmove(pose, at.origin), unrotate(pose, at.x), unrotate(pose, at.z)}
                     : Frame<T>{move(pose, at.origin), rotate(pose, at.x), rotate(pose, at.z)};
  return {move(base, posed.origin) * mount.inverse_size, rotate(base, posed.x),
          rotate(base, posed.z)};
}

/// Whether a 4x4 matrix is finite, and rigid to within rounding.
template <class AnyRigid, class T>
EAIK_INLINE unsigned is_rigid(const AnyRigid& frame, const T (&bottom)[4]) {
  const Vec<T> x = column<T>(frame, 0), z = column<T>(frame, 2),
               y = cross(z, x) - column<T>(frame, 1);
  const Vec<T> lengths{dot(x, x) - 1.0, dot(z, z) - 1.0, dot(x, z)};
  const Vec<T> zeros = Vec<T>{bottom[0], bottom[1], bottom[2]} + vec<T>(frame.position) * 0.0;
  return bits(dot(y, y) + dot(lengths, lengths) + dot(zeros, zeros) +
                  (bottom[3] - 1.0) * (bottom[3] - 1.0) <
              kRigidError * kRigidError);
}

}  // namespace eaik_ros::core::EAIK_ISA

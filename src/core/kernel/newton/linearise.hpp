// The pose error of a linkage and its Jacobian, for a double or for vector lanes.
#pragma once

#include "kernel/simd/vectors.hpp"

namespace eaik_ros::core::EAIK_ISA {

/// Six-vectors hold a linear part, at the tool, and then an angular one.
template <class T>
struct Linearised {
  T residual[6];
  T squared_position_error, squared_rotation_error;
  T column[kMaxVariables][6];

  EAIK_INLINE T squared_error() const { return squared_position_error + squared_rotation_error; }
};

template <class T>
EAIK_INLINE Vec<T> linear_part(const T (&six)[6]) {
  return {six[0], six[1], six[2]};
}
template <class T>
EAIK_INLINE Vec<T> angular_part(const T (&six)[6]) {
  return {six[3], six[4], six[5]};
}
template <class T>
EAIK_INLINE void assign(T (&six)[6], const Vec<T>& linear, const Vec<T>& angular) {
  six[0] = linear.x, six[1] = linear.y, six[2] = linear.z;
  six[3] = angular.x, six[4] = angular.y, six[5] = angular.z;
}

template <class T>
inline void linearise(const Linkage& linkage, const Goal& goal, const T* q, Linearised<T>& out) {
  Angle<T> angle[kMaxVariables];
  for (int i = 0; i < linkage.step_count; ++i) {
    const Step& step = linkage.steps[i];
    angle[i] = cos_sin(step.slides ? T(step.offset) : step.gain * q[step.variable] + step.offset);
  }

  const Vec<T> zero{0.0, 0.0, 0.0};
  Vec<T> x{1.0, 0.0, 0.0}, y{0.0, 1.0, 0.0}, z{0.0, 0.0, 1.0}, origin = zero;
  Vec<T> axis[kMaxVariables], point[kMaxVariables];
  for (int i = 0; i < linkage.step_count; ++i) {
    const Step& step = linkage.steps[i];
    axis[i] = z * step.gain;
    point[i] = origin;
    if (step.slides) origin = origin + axis[i] * q[step.variable];
    const Vec<T> turned_y = y * angle[i].cos - x * angle[i].sin;
    x = x * angle[i].cos + y * angle[i].sin;
    origin = origin + x * step.shift[0] + turned_y * step.shift[1] + z * step.shift[2];
    y = turned_y * step.cos_twist + z * step.sin_twist;
    z = z * step.cos_twist - turned_y * step.sin_twist;
  }

  const bool coupled = linkage.step_count != linkage.variables;
  for (int j = 0; coupled && j < linkage.variables; ++j) assign(out.column[j], zero, zero);
  for (int i = 0; i < linkage.step_count; ++i) {
    const Step& step = linkage.steps[i];
    T(&column)[6] = out.column[step.variable];
    const Vec<T> linear = step.slides ? axis[i] : cross(axis[i], origin - point[i]);
    const Vec<T> angular = step.slides || goal.position_only ? zero : axis[i];
    if (coupled) {
      assign(column, linear_part(column) + linear, angular_part(column) + angular);
    } else {
      assign(column, linear, angular);
    }
  }

  const Vec<T> offset = vec<T>(goal.target.position) - origin;
  out.squared_position_error = dot(offset, offset);
  if (goal.position_only) {
    out.squared_rotation_error = 0.0;
    assign(out.residual, offset, zero);
    return;
  }
  const Vec<T> dx = column<T>(goal.target, 0) - x, dy = column<T>(goal.target, 1) - y,
               dz = column<T>(goal.target, 2) - z;
  // The chord, not the residual, which vanishes again at half a turn.
  out.squared_rotation_error = 0.5 * (dot(dx, dx) + dot(dy, dy) + dot(dz, dz));
  assign(out.residual, offset, (cross(x, dx) + cross(y, dy) + cross(z, dz)) * 0.5);
}

}  // namespace eaik_ros::core::EAIK_ISA

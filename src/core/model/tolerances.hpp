// The tolerances that several parts share. One that serves a single method stands beside it.
// Plain constants, since the kernels include this header.
#pragma once

namespace eaik_ros::core {

/// Relative. What a few operations on doubles can lose.
inline constexpr double kRounding = 1e-15;

/// Metres or radians. Past this, rounding alone would use up the pose tolerance.
inline constexpr double kLargestValue = 1e4;

/// Entries of a 4x4 matrix. One that is this near to rigid is taken as it is.
inline constexpr double kRigidError = 1e-13;
/// Entries of a rotation times its transpose. Admits one typed to three decimals.
inline constexpr double kRoughestRotation = 2e-3;
/// Entries of a pose's last row. Admits one that was inverted in single precision.
inline constexpr double kRoughestLastRow = 1e-6;

/// Radians. Axes nearer to parallel would meet a thousand times their distance away.
inline constexpr double kLeastMeetingSine = 1e-3;
/// Radians and arm sizes. Up to this an arm is in its class: pi to eight digits stays below it.
inline constexpr double kExactDeviation = 5e-8;
/// Radians and arm sizes. Past this, the ideal arm of a class is no guide to the real one.
inline constexpr double kLargestDeviation = 3e-2;
/// Radians and arm sizes. Further from its class, an arm's singularities are no longer those of the
/// ideal arm; nearer, its elimination is too near to degenerate to be of help.
inline constexpr double kSameSingularities = 1e-3;
/// Arm sizes a radian. A chain this near to losing a motion has continua for any practical purpose.
inline constexpr double kLeastMotion = 1e-6;

/// Radians. What a virtual joint may be off zero beyond its error bound: an arm that is within
/// kExactDeviation of its class leaves it as much.
inline constexpr double kLeastVirtualAngle = 2 * kExactDeviation;
/// Radians. Two postures that differ by no more in any joint are one solution.
inline constexpr double kSamePosture = 1e-6;

}  // namespace eaik_ros::core

// A chain as the steps that the kernels take. Plain data, since they include this header.
#pragma once

namespace eaik_ros::core {

inline constexpr int kMaxVariables = 32;
inline constexpr int kVirtual = -1;  ///< The variable of a joint that only pads a short chain.
inline constexpr double kPi = 3.14159265358979323846;
inline constexpr double kTurn = 2 * kPi;

struct Rigid {
  double rotation[3][3];
  double position[3];
};

/// A motion about or along z, then `shift`, then a twist about x.
/// A turning joint's angle is `gain * q + offset`; a sliding joint turns by `offset` alone.
struct Step {
  double cos_twist, sin_twist;
  double shift[3];
  double gain, offset;
  int variable;
  bool slides;
};

/// Takes a pose to what the steps alone must reach, in units of the arm's size.
struct Mount {
  Rigid base_inverse, tool_inverse;
  double inverse_size;
  bool inverted;  ///< The steps run from tip to base.
};

/// The chain as given, with its locked joints folded in.
struct Linkage {
  const Step* steps;
  int step_count, variables;
  Mount mount;
  double verified;  ///< A pose error below this needs no second look.
};

}  // namespace eaik_ros::core

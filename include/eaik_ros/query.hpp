// What a caller asks of a Solver, and what comes back.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace eaik_ros {

/// A view of one value for each joint. It does not own them.
struct JointValues {
  const double* data = nullptr;
  std::size_t size = 0;

  JointValues() = default;
  JointValues(const double* values, std::size_t count) : data(values), size(count) {}
  JointValues(const std::vector<double>& values) : data(values.data()), size(values.size()) {}

  bool empty() const { return size == 0; }
  const double* begin() const { return data; }
  const double* end() const { return data + size; }
  double operator[](std::size_t joint) const { return data[joint]; }
};

/// The most rows that one query returns. A query that needs more is refused.
inline constexpr std::size_t kMaxSolutions = 1000000;

/// How precise a pose is.
struct Tolerance {
  double position = 0;     ///< metres
  double orientation = 0;  ///< radians
};

struct Query {
  /// Orders the solutions and picks their turns. May lie outside the limits. Empty: all zeros.
  JointValues seed;
  /// How far each joint may be from the seed (MoveIt's consistency limits). Empty: any distance.
  JointValues max_change;
  bool limits = true;
  /// Lists each whole-turn variant inside the limits. A continuous joint stays nearest the seed.
  bool all_turns = false;
  bool position_only = false;
  /// Where there is no solution, gives the least-squares answer near the seed, inside the limits.
  bool approximate = false;
  /// With `approximate`, for servoing: if the seed almost reaches the pose, an approximate answer
  /// beside it is preferred to an exact one on another branch or turn.
  bool avoid_jumps = false;
  /// The step between samples of a redundant arm's free joint. Zero takes no samples: it gives
  /// only the points of the self-motion that are locally nearest the seed.
  double resolution = 0.2;
  /// This pose's own, such as that of single precision. The looser of it and the solver's holds.
  Tolerance tolerance = {};
  /// Fixes the elbow's swivel on a seven-joint arm. See `Solver::arm_angle`.
  std::optional<double> arm_angle = {};
};

enum class Status {
  kSolved,
  kApproximate,
  kUnreachable,    ///< Claimed only by a method that finds every solution.
  kOutsideLimits,  ///< Every solution found passes a limit or `max_change`.
  kNotFound,
};

/// "solved", "approximate", "unreachable", "outside-limits" or "not-found".
const char* to_string(Status status);

/// The joint that keeps the best candidate of a kOutsideLimits query out.
struct Violation {
  int joint = -1;
  double value = 0;
  double limit = 0;
};

struct PoseError {
  double position = 0;     ///< metres
  double orientation = 0;  ///< radians
};

/// Reuse one across queries: once it has grown, a closed-form query allocates nothing.
struct Solutions {
  Status status = Status::kNotFound;
  std::size_t dof = 0;
  /// `size()` rows of `dof` values, nearest first.
  std::vector<double> values;
  /// For each row, whether it stands for a continuum.
  std::vector<char> singular;
  Violation violation;
  /// Metres that the arm is too short by, at the least, where that is why there is no solution.
  double beyond_reach = 0;
  /// Where there is no solution but a posture comes near, the errors of that posture.
  std::optional<PoseError> near_miss = {};

  std::size_t size() const { return singular.size(); }
  bool empty() const { return singular.empty(); }
  JointValues operator[](std::size_t row) const { return {values.data() + row * dof, dof}; }
};

}  // namespace eaik_ros

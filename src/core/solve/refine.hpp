// Newton's method on one joint vector, made for singularities and limits.
#pragma once

#include <optional>

#include "kernel/newton/factors.hpp"
#include "solve/task.hpp"

namespace eaik_ros::core {

/// Arm sizes a radian. Below this pivot a whole radian stays within the pose tolerance.
inline constexpr double kNull = 1e-9;
/// Radians. Past this a second-order model of the arm is no guide.
inline constexpr double kLongestStep = 0.5;
/// Metres or radians. A posture that misses the pose by less may lie in a valley that holds a
/// solution.
inline constexpr double kNearMiss = 1e-3;
inline constexpr double kUnbounded = std::numeric_limits<double>::infinity();

/// Along a posture's weakest direction the error grows as pivot * t + curvature * t^2 / 2.
struct Weakness {
  double pivot, curvature;
  int lost_motions;  ///< How many pivots are below kNull.

  /// Whether solutions may run on from here. At a fold they do not, however weak it is.
  bool flat() const;
  /// How far the pose tolerance lets a solution move.
  double play() const;
};

class Refiner {
 public:
  explicit Refiner(const Task& task) : task_(task), goal_(task.goal()) {}

  const Goal& goal() const { return goal_; }
  /// The larger of the position error in metres and the rotation error.
  double error(const double* q);
  bool reaches(const double* q);
  Weakness weakness(const double* q);

  /// Moves `q` onto a solution, or else to the least error, and tells whether it got there. It
  /// gives up on a solution that lies more than `reach` along a weak direction.
  bool settle(double* q, double reach = kUnbounded) { return settle(q, reach, false, 0); }
  /// The same without leaving the bounds, and without moving the `pinned` variables.
  bool settle_inside(double* q, unsigned pinned = 0) { return settle(q, kUnbounded, true, pinned); }
  /// Beside a fold, writes about where the solution on its other side is.
  bool twin_of(const double* q, double* twin);
  /// For where `settle` stalls on the edge of the workspace, because that edge rises ever so
  /// slightly along a valley of near solutions: follows it upwards.
  bool climb(double* q);
  /// Short steps inside the bounds, which do not stray along a weak direction as Newton's would.
  void approach(double* q);

  // These are in continuum.cpp.

  /// Arm sizes a radian: how fast the tip can move in its worst direction.
  double sixth_pivot(const double* q);

  /// Where joints lie on one line only their sum is fixed. Shares it so that they are nearest the
  /// seed, inside the bounds if they can be, and returns how many freedoms that had.
  int share_coaxial(double* q);
  /// Moves a solution along its continuum, inside the bounds, to where it is nearest the seed.
  void slide(double* q);
  /// Whether other solutions run on from this one.
  bool on_continuum(const double* q);

 private:
  struct Glide;

  bool settle(double* q, double reach, bool bounded, unsigned pinned);
  /// These two are of the posture whose error was taken last.
  const Factors& factors();
  /// The tip's acceleration, as a symmetric form in two sets of joint rates.
  void acceleration(const double* a, const double* b, double (&six)[6]) const;
  double acceleration_along(const double* normal, const double* a, const double* b) const;

  /// Calls `plan` with more and more variables frozen, until its step leaves no bound.
  template <class Plan>
  unsigned plan_inside(const double* q, unsigned frozen, const double* step, const Plan& plan);
  double plan_step(const Factors& factors, double* step) const;
  void plan_glide(const Factors& factors, unsigned frozen, int rank, Glide& glide) const;
  double weakest_slope(const double* q, double* slope);
  double longest_turn(const double* step) const;

  const Task& task_;
  Goal goal_;
  Linearised model_;
  double at_[kMaxVariables], error_ = -1;
  std::optional<Factors> factors_;
};

template <class Plan>
unsigned Refiner::plan_inside(const double* q, unsigned frozen, const double* step,
                              const Plan& plan) {
  const int n = task_.variables;
  while (true) {
    frozen == 0 ? plan(factors(), frozen) : plan(Factors(model_, n, frozen), frozen);
    int blocked = -1;
    double hardest = kNull * norm(step, n);
    for (int j = 0; j < n; ++j) {
      const bool at_bound = q[j] == (step[j] > 0 ? task_.bounds.upper : task_.bounds.lower)[j];
      if (at_bound && !(frozen >> j & 1) && std::abs(step[j]) > hardest) {
        hardest = std::abs(step[j]), blocked = j;
      }
    }
    if (blocked < 0) return frozen;
    frozen |= 1u << blocked;
  }
}

}  // namespace eaik_ros::core

// Turns rough starting points into distinct, verified solutions inside the bounds.
#pragma once

#include "solve/refine.hpp"

namespace eaik_ros::core {

/// Room for a method's rows, `dof` values each. `singular` may be null.
struct Rows {
  double* values;
  char* singular;
  int most;
};

struct Outcome {
  int count = 0;
  Violation violation;  ///< Of the solution that came nearest to being inside, if none is.
};

class SolutionSet {
 public:
  static constexpr int kCapacity = 32;

  explicit SolutionSet(const Task& task) : task_(task), refiner_(task) {}

  Refiner& refiner() { return refiner_; }
  int count() const { return count_; }
  /// Whether a continuum, or nearly one, was found outside the bounds.
  bool met_continuum() const { return met_continuum_; }
  /// How many starts have led to no solution.
  int misses() const { return misses_; }
  /// Of the starts that led to no solution, where the best ended, if that was within kNearMiss.
  const double* near_miss() const { return least_error_ < kNearMiss ? near_miss_ : nullptr; }
  void forget_near_miss() { least_error_ = kUnbounded; }
  /// The least-squares distance of the nearest solution so far; infinite before the first.
  double least_distance() const;
  /// The same by the sum of differences.
  double least_sum() const { return least_sum_; }

  /// The seed itself if it reaches the pose, or else the solution that it leads to.
  void add_seed() { add_from_inside(task_.seed); }
  /// Never leaves the bounds, so it finds the parts of a continuum that the limits cut short.
  void add_from_inside(const double* start);
  /// The same for eight starts, of which the first to arrive counts. Returns the least error.
  double add_from_inside(Postures& starts);
  /// The solution within `reach` that a start leads to, and its twin across a fold. Returns whether
  /// either is inside the bounds, new or not.
  bool add(const double* start, double reach = kUnbounded);
  /// The lanes that exist, and that a few Newton steps bring near a solution.
  void add(Postures& starts, int iterations);
  /// A verified solution that is clear of any singularity. `play` bounds the error of its joints.
  void add_regular(const double* solution, double play);
  /// A verified point of a self-motion, inside the bounds and locally nearest the seed.
  void add_finished(const double* q) { keep(q, 0, Continuum::kYes); }
  /// A start whose solution is expected outside the bounds, to tell why there is none inside.
  void add_outside(const double* start);

  /// Nearest first: by least squares if `least_squares`, otherwise by the sum of differences.
  Outcome write(const Rows& rows, bool least_squares = false);

 private:
  enum class Continuum { kNo, kPerhaps, kYes };
  struct Solution {
    double q[kMaxVariables], squared_distance, pivot;
    Continuum continuum;
  };

  bool seen_before(const double* q);
  bool admit(double* q);
  bool bring_inside(double* q, double play);
  void slide_over_turns(double* q);
  void keep(const double* q, double pivot, Continuum continuum);
  bool same(const Solution& a, const Solution& b);

  static constexpr int kRemembered = 48;

  const Task& task_;
  Refiner refiner_;
  Solution solutions_[kCapacity];
  double seen_[kRemembered][kMaxVariables], near_miss_[kMaxVariables];
  double least_sum_ = kUnbounded, least_error_ = kUnbounded;
  int count_ = 0, seen_count_ = 0, misses_ = 0;
  bool met_continuum_ = false;
  Violation violation_;
};

/// Keeps in `least` whichever passes its limit by less.
void keep_least(const Violation& found, Violation& least);

}  // namespace eaik_ros::core

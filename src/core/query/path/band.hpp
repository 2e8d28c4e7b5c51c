// A stretch of path as an elastic band, which contracts along the self-motion.
#pragma once

#include "query/path/banded.hpp"
#include "query/path/tracker.hpp"

namespace eaik_ros::core::paths {

/// A joint's step s over a length h of path costs its weight times |s| + kEvenness s^2 / h. The
/// square is what spreads a motion over time, where travel alone would as soon make it at once.
inline constexpr double kEvenness = 0.1;
/// A joint of no weight still should not wander.
inline constexpr double kLeastWeight = 1e-3;

/// The postures at some poses of a motion. The first and the last pose are among them.
class Band {
 public:
  /// `seed` is where the arm comes from, as variables, or null.
  Band(Course& course, Tracker& tracker, const Motion& motion, std::vector<std::size_t> poses,
       const double* seed);

  int size() const { return int(knots_.size()); }
  std::size_t pose(int knot) const { return knots_[knot].pose; }
  const double* posture(int knot) const { return &q_[knot * n_]; }
  bool loose(int knot) const { return knots_[knot].loose; }
  bool pinned(int knot) const { return knots_[knot].pinned; }

  /// Holds a knot where the motion has it.
  void pin(int knot) { knots_[knot].pinned = true; }
  /// Keeps a knot from moving again to the side that it is now on.
  void wall_off(int knot);
  /// From the motion as it was given, towards the least cost.
  void contract();

 private:
  struct Knot {
    std::size_t pose;
    double length;  ///< From the knot before.
    bool loose, pinned = false;
    double damping = 0;  ///< Its own, where the self-motion bends sharply.
    std::vector<double> walls = {};
    int freedoms = 0;
    std::size_t basis = 0, fences_end = 0;
  };

  double cost(const std::vector<double>& q) const;
  double weight(int j) const { return std::max(course_.arm.weight[j], kLeastWeight); }
  /// Returns the most freedoms of any knot.
  int linearise();
  void state_problem(int width, double damping);
  void state_step(int knot, int width);
  void state_bounds(int knot, int width);
  /// Writes how variable `j` of a knot moves with each of its freedoms.
  void write_rates(int knot, int j, double sign, double* rates) const;
  /// Sets `trial_` to `share` of the problem's solution, back on the goals.
  bool try_move(double share);

  Course& course_;
  Tracker& tracker_;
  const int n_;
  const double* seed_;
  std::vector<Knot> knots_;
  /// A row of variables for each knot. `room_` bounds the step from the knot before.
  std::vector<double> given_, q_, trial_, room_;
  std::vector<double> bases_;
  std::vector<Fence> fences_;
  BandedProblem problem_;
};

}  // namespace eaik_ros::core::paths

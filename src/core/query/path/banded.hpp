// The least of a convex cost in which each block of unknowns is tied only to the one before.
//
// The cost is a sum of squares and of kinks, max(left (r - at), right (r - at)), of linear forms r.
// A kink states a distance or, steep on one side, a bound. A primal-dual interior-point method
// takes about ten steps however many blocks there are, and each solves a block-tridiagonal system.
#pragma once

#include <vector>

namespace eaik_ros::core::paths {

class BandedProblem {
 public:
  /// Starts anew, with `blocks` times `width` unknowns z.
  void reset(int blocks, int width);
  /// Adds half of `stiffness` times the block's squared length. Each block needs some.
  void damp(int block, double stiffness) { damping_[block] = stiffness; }
  /// Adds the form r = value + a . (z[block - 1], z[block]), and half of `stiffness` times its
  /// square. Returns a, to be filled in.
  double* add_form(int block, double value, double stiffness);
  /// Adds a kink of the last form.
  void add_kink(double at, double left, double right);

  /// Follows the central path from one barrier weight down to another.
  void solve(double first_barrier, double last_barrier);
  const double* solution(int block) const { return &z_[(block + 1) * width_]; }
  /// By how much the solution costs less than zeros do, damping aside.
  double gain() const;

 private:
  struct Form {
    int block, kinks_end;
    double start, value, stiffness, change;
  };
  /// r - at = above - below, and the slope lies between left and right.
  struct Kink {
    double at, left, right;
    double above, below, slope;
    double inverse_left, inverse_right, curvature, change;
  };

  void centre(double barrier);
  template <int Width>
  void find_direction(double barrier);
  template <int Width>
  void solve_tridiagonal();
  /// Returns the share of the full step that was taken.
  double take_step(double barrier);

  int blocks_ = 0, width_ = 0;
  std::vector<Form> forms_;
  std::vector<Kink> kinks_;
  std::vector<double> coefficients_, damping_;
  /// Each of these starts with a spare block, which stands before the first.
  std::vector<double> z_, direction_, diagonal_, below_diagonal_;
};

}  // namespace eaik_ros::core::paths

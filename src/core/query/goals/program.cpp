#include "query/goals/program.hpp"

#include <algorithm>
#include <cmath>

namespace eaik_ros::core {
namespace {

double dot(const double (&a)[kRows], const double (&b)[kRows]) {
  return (a[0] * b[0] + a[2] * b[2] + a[4] * b[4]) + (a[1] * b[1] + a[3] * b[3] + a[5] * b[5]);
}

/// Solves in place by LDL', from the lower triangle. Returns whether that is positive definite.
bool solve_symmetric(double (*matrix)[kMaxVariables], int size, double* vector) {
  double inverse[kMaxVariables];
  for (int i = 0; i < size; ++i) {
    double* row = matrix[i];
    for (int j = 1; j < i; ++j) {
      double entry = row[j];
      for (int k = 0; k < j; ++k) entry -= row[k] * matrix[j][k];
      row[j] = entry;
    }
    double pivot = row[i], rest = vector[i];
    for (int j = 0; j < i; ++j) {
      const double factor = row[j] * inverse[j];
      pivot -= factor * row[j], rest -= factor * vector[j], row[j] = factor;
    }
    if (!(pivot > 0)) return false;
    inverse[i] = 1 / pivot, vector[i] = rest;
  }
  for (int i = size - 1; i >= 0; --i) {
    double entry = vector[i] * inverse[i];
    for (int j = size - 1; j > i; --j) entry -= matrix[j][i] * vector[j];
    vector[i] = entry;
  }
  return true;
}

/// A point of the program, and the face that it lies on. Each row has a slack inside its range,
/// which follows the row unless it rests at an end.
class Face {
 public:
  Face(const Program& program, double damping, int (&side)[kRows], double* step)
      : p_(program), n_(program.variables), damping_(damping), side_(side), step_(step) {
    for (int j = 0; j < n_; ++j) {
      step[j] = 0, base_[j] = p_.gradient[j];
      held_ |= unsigned(p_.lower[j] == 0 || p_.upper[j] == 0) << j;
    }
    for (int r = 0; r < kRows; ++r) {
      if (std::abs(p_.value[r]) >= p_.half_width[r]) side[r] = p_.value[r] < 0 ? -1 : 1;
      at_[r] = p_.value[r], slack_[r] = side[r] != 0 ? side[r] * p_.half_width[r] : at_[r];
    }
  }

  /// The way to the minimum on this face, bounds aside.
  bool aim(double* way) const {
    double matrix[kMaxVariables][kMaxVariables], vector[kMaxVariables], force[kRows];
    int free[kMaxVariables], count = 0;
    forces(force);
    for (int i = 0; i < n_; ++i) {
      way[i] = 0;
      if (held_ >> i & 1) continue;
      double weighed[kRows];
      for (int r = 0; r < kRows; ++r)
        weighed[r] = side_[r] != 0 ? p_.weight[r] * p_.slope[i][r] : 0;
      free[count] = i;
      for (int k = 0; k <= count; ++k) {
        matrix[count][k] = p_.curvature[i][free[k]] + dot(weighed, p_.slope[free[k]]);
      }
      matrix[count][count] += damping_;
      vector[count++] = -base_[i] - dot(force, p_.slope[i]);
    }
    if (!solve_symmetric(matrix, count, vector)) return false;
    for (int k = 0; k < count; ++k) way[free[k]] = vector[k];
    return true;
  }

  /// Returns whether a bound stopped it, which then belongs to the face.
  bool advance(const double* way) {
    double share = 1, change[kRows] = {};
    int joint = -1, row = -1;
    for (int j = 0; j < n_; ++j) {
      const double room = (way[j] > 0 ? p_.upper : p_.lower)[j] - step_[j];
      if (std::abs(room) < share * std::abs(way[j])) share = std::abs(room / way[j]), joint = j;
    }
    for (int j = 0; j < n_; ++j) {
      for (int r = 0; r < kRows; ++r) change[r] += p_.slope[j][r] * way[j];
    }
    for (int r = 0; r < kRows; ++r) {
      if (side_[r] != 0) continue;
      const double rise = at_[r] + change[r] - slack_[r];
      const double room = std::copysign(p_.half_width[r], rise) - slack_[r];
      if (std::abs(room) < share * std::abs(rise)) share = std::abs(room / rise), row = r;
    }
    for (int j = 0; j < n_; ++j) step_[j] += share * way[j];
    for (int r = 0; r < kRows; ++r) {
      if (side_[r] == 0) slack_[r] += share * (at_[r] + change[r] - slack_[r]);
      at_[r] += share * change[r];
    }
    if (row >= 0) {
      side_[row] = slack_[row] < 0 ? -1 : 1, slack_[row] = side_[row] * p_.half_width[row];
    } else if (joint >= 0) {
      step_[joint] = (way[joint] > 0 ? p_.upper : p_.lower)[joint], held_ |= 1u << joint;
    }
    if (held_ != 0 || row >= 0) update_base();
    return row >= 0 || joint >= 0;
  }

  /// At the face's minimum, lets go of the bounds that pull. Returns whether there were any.
  bool release() {
    double force[kRows];
    forces(force);
    const unsigned before = held_;
    for (int j = 0; j < n_; ++j) {
      if (!(held_ >> j & 1)) continue;
      const double uphill = base_[j] + dot(force, p_.slope[j]);
      if (uphill > 0 ? step_[j] > p_.lower[j] : uphill < 0 && step_[j] < p_.upper[j]) {
        held_ &= ~(1u << j);
      }
    }
    bool any = held_ != before;
    for (int r = 0; r < kRows; ++r) {
      if (p_.half_width[r] > 0 && side_[r] * force[r] < 0) side_[r] = 0, any = true;
    }
    if (any && before == 0) update_base();
    return any;
  }

 private:
  void forces(double (&force)[kRows]) const {
    for (int r = 0; r < kRows; ++r) {
      force[r] = side_[r] != 0 ? p_.weight[r] * (at_[r] - slack_[r]) : 0;
    }
  }

  void update_base() {
    for (int i = 0; i < n_; ++i) {
      base_[i] = p_.gradient[i] + damping_ * step_[i];
      for (int j = 0; j < n_; ++j) {
        base_[i] += p_.curvature[std::max(i, j)][std::min(i, j)] * step_[j];
      }
    }
  }

  const Program& p_;
  const int n_;
  const double damping_;
  int (&side_)[kRows];
  double* step_;
  unsigned held_ = 0;
  double at_[kRows], slack_[kRows];
  double base_[kMaxVariables];  ///< Half the gradient here, without the rows' part.
};

}  // namespace

double Program::moved(int row, const double* step) const {
  double at = value[row];
  for (int j = 0; j < variables; ++j) at += slope[j][row] * step[j];
  return at;
}

double Program::excess(int row, double at) const {
  return at - std::min(std::max(at, -half_width[row]), half_width[row]);
}

double Program::largest_turn(const double* step) const {
  double largest = 0;
  for (int j = 0; j < variables; ++j)
    largest = std::max(largest, slides[j] ? 0 : std::abs(step[j]));
  return largest;
}

double Program::gain(const double* step) const {
  double sum = 0;
  for (int r = 0; r < kRows; ++r) {
    const double before = excess(r, value[r]), after = excess(r, moved(r, step));
    sum += weight[r] * (before - after) * (before + after);
  }
  for (int i = 0; i < variables; ++i) {
    double half = gradient[i] + 0.5 * curvature[i][i] * step[i];
    for (int j = 0; j < i; ++j) half += curvature[i][j] * step[j];
    sum -= 2 * half * step[i];
  }
  return sum;
}

bool Program::solve(double damping, int (&side)[kRows], double* step) const {
  Face face(*this, damping, side, step);
  // Each pass goes downhill, so a step that is cut short here is still of use.
  for (int pass = 0; pass < 2 * (variables + kRows); ++pass) {
    double way[kMaxVariables];
    if (!face.aim(way)) return false;
    const bool stopped = face.advance(way);
    if (largest_turn(step) > longest_turn || !(stopped || face.release())) break;
  }
  return true;
}

}  // namespace eaik_ros::core

// The postures that a layer could have, and an even choice among them.
#pragma once

#include <functional>
#include <vector>

#include "kernel/simd/trigonometry.hpp"
#include "model/linkage.hpp"

namespace eaik_ros::core::paths {

/// Distances in which a whole turn counts, except that of a joint without limits.
struct JointSpace {
  bool wraps(int j) const { return endless >> j & 1; }
  double difference(int j, double a, double b) const {
    return wraps(j) ? a - b - kTurn * baseline::nearest_integer((a - b) * (1 / kTurn)) : a - b;
  }
  double squared_distance(const double* a, const double* b) const {
    double sum = 0;
    for (int j = 0; j < variables; ++j) {
      const double step = endless == 0 ? a[j] - b[j] : difference(j, a[j], b[j]);
      sum += step * step;
    }
    return sum;
  }

  int variables;
  unsigned endless = 0;
};

class Candidates {
 public:
  struct Entry {
    double cost;
    int parent;
    std::size_t at;  ///< Of the posture, and then of the heading if it moved sideways.
    bool sideways, loose;
  };

  explicit Candidates(const JointSpace& space) : space_(space) {}

  const Entry& operator[](int index) const { return list_[index]; }
  const double* posture(int index) const { return &values_[list_[index].at]; }

  void clear() { list_.clear(), values_.clear(); }
  /// `heading` is the way that it moved along the self-motion, or null.
  void add(double cost, int parent, const double* q, const double* heading, bool loose);
  /// Cheapest first, as the choices below need.
  void sort();

  /// The cheapest that are `spacing` apart, and further by `grading` times that for each radian of
  /// extra cost. More than `most` if they are too many.
  std::vector<int> thinned(double spacing, double grading, std::size_t most) const;
  /// The same for what is accepted. A refused posture spares its nearest neighbours the question.
  std::vector<int> accepted(double spacing,
                            const std::function<bool(const double*)>& accepts) const;
  /// Adds those that moved sideways and have no other close ahead of them.
  void add_outermost(double spacing, std::size_t most, std::vector<int>& kept) const;

 private:
  const JointSpace& space_;
  std::vector<Entry> list_;
  std::vector<double> values_;
};

}  // namespace eaik_ros::core::paths

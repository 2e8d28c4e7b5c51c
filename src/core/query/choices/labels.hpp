// Which configuration a posture is in.
#pragma once

#include "query/choices/anatomy.hpp"

namespace eaik_ros::core {

class Labels {
 public:
  explicit Labels(const Arm& arm);

  const Anatomy& anatomy() const { return anatomy_; }
  /// At a singularity, where two labels meet, gives front, up or noflip.
  Configuration of(const double* row) const;
  /// Whether the row has the parts that `wanted` sets. At a singularity it has both labels.
  bool matches(const double* row, const Configuration& wanted) const;
  /// Refuses a filter on a part that the arm lacks.
  void check(const Configuration& wanted) const;
  /// The parts that the arm has, and whether two solutions can share a label.
  std::string explain() const;

 private:
  /// Of shoulder, elbow and wrist; one for a part that the arm lacks.
  Vector3d measures(const Frames& frames) const;
  Vector3d corrected_measures(const double* row) const;
  double determinant(const Frames& frames) const;
  std::vector<std::string> parts() const;

  const Arm& arm_;
  Anatomy anatomy_;
  /// The Jacobian's determinant over the product of the measures. Zero if they need no correction.
  double determinant_scale_ = 0;
};

}  // namespace eaik_ros::core

// Everything that is derived from a chain, once.
#pragma once

#include <optional>
#include <vector>

#include "derive/parallelogram.hpp"
#include "derive/slices.hpp"
#include "eaik_ros/solver.hpp"

namespace eaik_ros::core {

static_assert(kMaxVariables == kMaxJoints);

/// How a joint of the chain follows from a joint vector.
struct Drive {
  int column;
  double gain, offset;

  double value(const double* q) const { return gain * q[column] + offset; }
};

/// A joint vector has a column for each independent joint. Those not locked are the variables.
struct Arm {
  Arm(Chain given, SolverOptions chosen);
  Arm(const Arm&) = delete;  // `linkage` and `layout` point into it
  Arm& operator=(const Arm&) = delete;

  const Joint& joint_of_column(int index) const { return chain.joints[column_joint[index]]; }
  std::vector<std::string> column_names() const;
  /// How far from zero a variable may go even without limits.
  double farthest(int variable) const;
  bool coupled() const { return linkage.step_count != variables; }
  /// Whether each pose in reach has a continuum of solutions.
  bool self_moving() const { return mobility < variables; }

  Chain chain;
  SolverOptions options;

  Drive drive[kMaxJoints];
  int dof = 0, column_joint[kMaxJoints];
  double column_lower[kMaxJoints], column_upper[kMaxJoints], held[kMaxJoints];

  int variables = 0, column[kMaxVariables];
  double lower[kMaxVariables], upper[kMaxVariables];
  double weight[kMaxVariables];  ///< In every distance. The largest is one.
  bool periodic[kMaxVariables], slides[kMaxVariables];
  RowLayout layout;

  Axes axes;
  Step steps[kMaxVariables];
  Linkage linkage;
  double length;  ///< From the first axis over each other to the tip, in metres, slides at zero.
  int mobility;

  Method method;
  std::optional<ClosedForm> closed_form;
  std::vector<JointSum> joint_sums;  ///< If the closed form is that of a coupled chain's open one.
  std::vector<Cut> cuts;
  std::vector<Slicer> slicers;

 private:
  void number_joints();
  void choose_variables();
  void weigh_variables();
  void place_axes();
  void choose_method();
  void choose_finite_method();
  void open_parallelograms();
  void choose_free_joints();
};

}  // namespace eaik_ros::core

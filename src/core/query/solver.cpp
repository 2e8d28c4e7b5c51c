#include "eaik_ros/solver.hpp"

#include <algorithm>

#include "model/input.hpp"
#include "query/derived.hpp"

namespace eaik_ros {
Solver::Solver(Chain chain, SolverOptions options)
    : derived_(std::make_shared<const Derived>(std::move(chain), std::move(options))) {}

namespace {

template <class Value>
Solver changed(const Solver& solver, Value SolverOptions::*option, const Value& value) {
  SolverOptions options = solver.options();
  options.*option = value;
  return Solver(solver.chain(), std::move(options));
}

}  // namespace

Solver Solver::relax(const Relaxation& relaxation) const {
  return changed(*this, &SolverOptions::relaxation, relaxation);
}
Solver Solver::with_tolerance(double position, double orientation) const {
  return changed(*this, &SolverOptions::tolerance, {position, orientation});
}
Solver Solver::with_configuration(const Configuration& configuration) const {
  return changed(*this, &SolverOptions::configuration, configuration);
}
Solver Solver::with_weights(const std::vector<double>& weights) const {
  return changed(*this, &SolverOptions::joint_weights, weights);
}
Solver Solver::with_tool(const Pose& transform) const {
  Chain extended = chain();
  extended.tool = extended.tool * core::nearest_rigid(transform.matrix(), "the tool's transform");
  return Solver(std::move(extended), options());
}

const Chain& Solver::chain() const { return derived_->chain; }
const SolverOptions& Solver::options() const { return derived_->options; }
std::size_t Solver::dof() const { return derived_->dof; }
std::vector<std::string> Solver::joint_names() const { return derived_->column_names(); }
JointValues Solver::lower_limits() const { return {derived_->column_lower, dof()}; }
JointValues Solver::upper_limits() const { return {derived_->column_upper, dof()}; }
Method Solver::method() const { return derived_->goals.method(); }
bool Solver::degenerate() const { return derived_->mobility < std::min(derived_->variables, 6); }

void Solver::solve(const Pose& pose, const Query& query, Solutions& found) const {
  derived_->choices.solve(pose, query, found);
}

Solutions Solver::solve(const Pose& pose, const Query& query) const {
  Solutions found;
  solve(pose, query, found);
  return found;
}

Status Solver::nearest(const Pose& pose, const Query& query, double* q) const {
  return derived_->choices.nearest(pose, query, q);
}

}  // namespace eaik_ros

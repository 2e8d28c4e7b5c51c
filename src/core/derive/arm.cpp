#include "derive/arm.hpp"

#include <algorithm>
#include <cmath>

#include "derive/grid.hpp"
#include "derive/mobility.hpp"
#include "derive/padding.hpp"
#include "model/forward.hpp"
#include "model/input.hpp"
#include "model/text.hpp"
#include "model/values.hpp"

namespace eaik_ros::core {
namespace {

/// Metres. A wrist alone has no length to measure by.
constexpr double kLeastSize = 1e-2;

/// A fifth of the tolerance, which also keeps the joints accurate where the arm is weak.
double verified_error(double size, double lever) {
  return 0.2 * kPoseTolerance / std::max(1.0, std::sqrt(size * size + lever * lever));
}

}  // namespace

Arm::Arm(Chain given, SolverOptions chosen) : chain(std::move(given)), options(std::move(chosen)) {
  check_chain(chain);
  number_joints();
  choose_variables();
  weigh_variables();
  place_axes();
  choose_method();
}

std::vector<std::string> Arm::column_names() const {
  std::vector<std::string> names;
  for (int index = 0; index < dof; ++index) names.push_back(joint_of_column(index).name);
  return names;
}

double Arm::farthest(int variable) const {
  return periodic[variable] ? std::numeric_limits<double>::infinity() : kLargestValue;
}

void Arm::number_joints() {
  const int count = static_cast<int>(chain.joints.size());
  for (int i = 0; i < count; ++i) {
    const Joint& joint = chain.joints[i];
    if (joint.mimic) continue;
    column_joint[dof] = i, column_lower[dof] = joint.lower, column_upper[dof] = joint.upper;
    drive[i] = {dof++, 1, 0};
  }
  for (int i = 0; i < count; ++i) {
    const auto& mimic = chain.joints[i].mimic;
    if (!mimic) continue;
    drive[i] = {index_of_joint(mimic->leader, column_names()), mimic->multiplier, mimic->offset};
  }
}

void Arm::choose_variables() {
  std::fill_n(held, dof, 0.0);
  unsigned locked = 0;
  for (const auto& [name, value] : options.locked) {
    const int index = index_of_joint(name, column_names());
    check_lock(name, value, column_lower[index], column_upper[index]);
    held[index] = value;
    locked |= 1u << index;
  }
  for (int index = 0; index < dof; ++index) {
    if (locked >> index & 1) continue;
    lower[variables] = column_lower[index], upper[variables] = column_upper[index];
    slides[variables] = joint_of_column(index).type == JointType::kPrismatic;
    periodic[variables] = !slides[variables];
    column[variables++] = index;
  }
  layout = {column, held, variables, dof};
}

void Arm::weigh_variables() {
  const std::vector<double>& given = options.joint_weights;
  std::fill_n(weight, variables, 1.0);
  if (given.empty()) return;
  check_weights(given, dof);
  double largest = 0;
  for (int j = 0; j < variables; ++j) largest = std::max(largest, given[column[j]]);
  for (int j = 0; j < variables && largest > 0; ++j) weight[j] = given[column[j]] / largest;
}

void Arm::place_axes() {
  axes.list.reserve(chain.joints.size());
  Pose frame = Pose::Identity();
  for (std::size_t i = 0; i < chain.joints.size(); ++i) {
    const Joint& joint = chain.joints[i];
    advance(frame, joint, drive[i].value(held));
    const int variable = int(std::find(column, column + variables, drive[i].column) - column);
    if (variable == variables) continue;
    const bool sliding = joint.type == JointType::kPrismatic;
    axes.list.push_back(
        {frame.linear() * joint.axis, frame.translation(), drive[i].gain, variable, sliding});
    if (joint.mimic && (sliding || drive[i].gain != std::round(drive[i].gain))) {
      periodic[variable] = false;
    }
  }
  axes.tip = frame * chain.tool;
  for (int j = 0; j < variables; ++j) {
    lower[j] = std::max(lower[j], -farthest(j)), upper[j] = std::min(upper[j], farthest(j));
  }

  length = gather_points(axes);
  if (variables > 0) length += (axes.tip.translation() - axes.list.back().point).norm();
  const bool any_slide = std::any_of(slides, slides + variables, [](bool yes) { return yes; });
  const double typical = std::max(length, any_slide ? 1.0 : kLeastSize);
  axes.size = std::ldexp(1.0, std::ilogb(typical));
  linkage = {steps, axes.count(), variables, arrange(axes, axes.tip.translation(), steps),
             verified_error(axes.size, 0)};
  mobility = core::mobility(linkage);
}

void Arm::choose_method() {
  method = Method::kNumerical;
  if (mobility == std::min(variables, 6)) {
    coupled()       ? open_parallelograms()
    : variables > 6 ? choose_free_joints()
                    : choose_finite_method();
  }
  if (!options.free_joints.empty() && method != Method::kRedundant) {
    refuse(
        "free joints were named, but only a redundant arm has any: one with seven or more "
        "unlocked joints that is neither degenerate nor coupled");
  }
}

void Arm::choose_finite_method() {
  method = Method::kClosedForm;
  if (variables == 0) return;
  closed_form = variables == 6 ? match_closed_form(axes) : match_padded(axes);
  if (!closed_form || !closed_form->exact()) {
    method = Method::kAlgebraic;
    cuts = choose_cuts(padded_anyhow(axes));
  } else if (variables == 6 && closed_form->decomposition->slides == 0) {
    // These joints are the chain as given, so the kernel can verify on it, at the last axis.
    SixJoints& joints = closed_form->joints;
    const double lever = joints.mount.inverted
                             ? 2 * length + Vector3d(joints.mount.base_inverse.position).norm()
                             : Vector3d(joints.mount.tool_inverse.position).norm();
    joints.verified = verified_error(axes.size, lever);
  }
}

void Arm::open_parallelograms() {
  const std::optional<OpenChain> open = open_chain_of(axes, variables);
  if (!open) return;
  const int joints = open->axes.count();
  if (joints == 6 && core::mobility(open->axes) < 6) return;
  auto form = joints == 6 ? match_closed_form(open->axes) : match_padded(open->axes);
  if (!form || form->deviation > kSameSingularities) return;
  form->virtual_joints += joints - variables;
  closed_form = form, joint_sums = open->sums;
  method = form->exact() ? Method::kClosedForm : Method::kAlgebraic;
}

void Arm::choose_free_joints() {
  slicers = choose_slicers(axes);
  if (const auto& names = options.free_joints; !names.empty()) {
    std::vector<int> free;
    for (const std::string& name : names) {
      const int index = index_of_joint(name, column_names());
      const int variable = int(std::find(column, column + variables, index) - column);
      if (variable == variables) refuse("joint " + quoted(name) + " is both locked and free");
      if (std::count(free.begin(), free.end(), variable) > 0) {
        refuse("free joint " + quoted(name) + " is named twice");
      }
      free.push_back(variable);
    }
    if (int(free.size()) != variables - 6) {
      refuse("this arm needs " + counted(variables - 6, "free joint") + ", not " +
             std::to_string(free.size()));
    }
    const auto slicer = slicer_for(axes, free);
    if (!slicer) {
      refuse("holding " + joined(names) + " leaves a degenerate chain; choose other free joints");
    }
    slicers.insert(slicers.begin(), *slicer);
  }
  if (slicers.empty()) return;
  method = Method::kRedundant;
  for (Slicer& slicer : slicers) slicer.stored = slices_across_limits(*this, slicer);
}

}  // namespace eaik_ros::core

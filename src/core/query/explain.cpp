// What was derived and what was found, in words.
#include <algorithm>
#include <cmath>

#include "model/text.hpp"
#include "query/derived.hpp"
#include "query/goals/reduction.hpp"

namespace eaik_ros {
namespace {

using core::Arm;
using core::ClosedForm;
using core::counted;
using core::joined;
using core::number;
using core::Reduction;
using core::Region;

const std::string& name_of(const Arm& arm, int variable) {
  return arm.joint_of_column(arm.column[variable]).name;
}

/// The closed form of the arm, or of what its free joints leave.
const ClosedForm* closed_form_of(const Arm& arm) {
  if (arm.method == Method::kRedundant) return std::get_if<ClosedForm>(&arm.slicers[0].typical);
  return arm.closed_form ? &*arm.closed_form : nullptr;
}

std::string class_of(const ClosedForm& form) {
  return (form.exact() ? "" : "almost ") + std::string(form.decomposition->name) +
         (form.joints.mount.inverted ? ", inverted" : "");
}

std::string joint_types(const core::Axes& axes) {
  std::string types;
  for (const core::Axis& axis : axes.list) types += axis.slides ? 'P' : 'R';
  return types;
}

std::string relations(const Arm& arm) {
  std::vector<std::string> meeting, parallel;
  for (int i = 0; i + 1 < arm.axes.count(); ++i) {
    const core::AxisPair pair = relate(arm.axes.list[i], arm.axes.list[i + 1], arm.axes.size);
    const std::string both = std::to_string(i + 1) + "-" + std::to_string(i + 2);
    const auto almost = [&](double deviation, double size, const char* unit) {
      if (deviation <= core::kExactDeviation) return both;
      return both + " (off by " + number(deviation * size, 2) + unit;
    };
    if (pair.sine < core::kLargestDeviation) {
      parallel.push_back(almost(pair.sine, 1, " rad)"));
    } else if (pair.gap < 0.1 * core::kLargestDeviation) {
      meeting.push_back(almost(pair.gap, arm.axes.size, " m)"));
    }
  }
  return "Axes that meet: " + (meeting.empty() ? "none" : joined(meeting)) +
         "\nParallel axes: " + (parallel.empty() ? "none" : joined(parallel));
}

void add_closed_form(const Arm& arm, const ClosedForm& form, std::vector<std::string>& lines) {
  if (!form.exact()) {
    lines.push_back("Distance from the class: " + number(form.deviation, 2) +
                    " (radians, and lengths in units of " + number(arm.axes.size) + " m)");
  }
  std::vector<std::string> order;
  bool renumbered = false;
  for (int i = 0; i < 6; ++i) {
    const int variable = form.joints.steps[i].variable;
    order.push_back(variable == core::kVirtual  ? "(virtual)"
                    : variable >= arm.variables ? "(mimic)"
                                                : name_of(arm, variable));
    renumbered |= variable != i;
  }
  if (renumbered) lines.push_back("Joints 1 to 6 of the class and the steps: " + joined(order));
  lines.push_back(std::string("Steps: ") + form.decomposition->steps);
}

std::string steps_without_closed_form(const Arm& arm) {
  if (arm.variables == 0) return "Steps: compare the pose with the one that the arm is held in";
  if (arm.method == Method::kNumerical) {
    return "Steps: Newton's method from the seed and from fixed starts, which may miss solutions";
  }
  const core::Cut& cut =
      arm.cuts.empty() ? std::get<core::Cut>(arm.slicers[0].typical) : arm.cuts[0];
  return std::string("Steps: Raghavan and Roth's elimination") +
         (cut.bend == 0 ? "" : " on general 6R arms near this one") +
         ", the real roots of its determinant, Newton's method";
}

std::vector<std::string> free_joints_of(const Arm& arm) {
  if (arm.method != Method::kRedundant) return {};
  std::vector<std::string> names;
  for (const int variable : arm.slicers[0].free) names.push_back(name_of(arm, variable));
  return names;
}

std::string class_name_of(const Arm& arm) {
  if (arm.variables == 0) return "every joint locked";
  if (arm.mobility < std::min(arm.variables, 6)) return "degenerate";
  if (arm.coupled()) {
    return arm.closed_form ? "parallelogram, opened to " + class_of(*arm.closed_form)
                           : "coupled joints";
  }
  const ClosedForm* form = closed_form_of(arm);
  const std::string types = joint_types(arm.axes);
  const bool turns_only = types.find('P') == std::string::npos;
  const std::string shape = turns_only ? std::to_string(types.size()) + "R" : types;
  if (form == nullptr) return "general " + shape;
  if (arm.variables == 6) return class_of(*form);
  return shape + (arm.variables < 6 ? " padded to " : " reduced to ") + class_of(*form);
}

void add_method(const Arm& arm, std::vector<std::string>& lines) {
  lines.push_back(std::string("Method: ") + to_string(arm.method));
  if (arm.method == Method::kRedundant) {
    lines.push_back("Free joints: " + joined(free_joints_of(arm)));
  }
  if (const ClosedForm* form = closed_form_of(arm)) {
    add_closed_form(arm, *form, lines);
    if (arm.method == Method::kAlgebraic) {
      lines.back() += "; then Newton's method, or where that is unsafe the general elimination";
    }
  } else {
    lines.push_back(steps_without_closed_form(arm));
  }
}

std::string triple(const Eigen::Vector3d& vector) {
  return "(" + joined({number(vector.x()), number(vector.y()), number(vector.z())}) + ")";
}

std::string goal_of(const Region& region) {
  std::string goal = region.box.isZero(0)
                         ? "a point"
                         : "a point in a box of half-widths " + triple(region.box) + " m";
  if (region.orientation == Region::Orientation::kFree) return goal + ", at any orientation";
  if (region.orientation == Region::Orientation::kFixed) return goal + ", and the orientation";
  goal += ", and the tip's axis " + triple(region.axis) + " at any spin";
  return region.is_cone() ? goal + ", leaning by up to " + number(region.tilt) + " rad" : goal;
}

std::string solutions_of(const Reduction& reduction) {
  if (!reduction.self_moving()) {
    return reduction.is_direct() ? "a finite set, and every one is found" : "a finite set";
  }
  std::vector<std::string> idle;
  core::for_each_lane(reduction.idle_set(),
                      [&](int j) { idle.push_back(name_of(reduction.real(), j)); });
  if (idle.empty() || !reduction.is_direct()) return "a self-motion, nearest the seed first";
  const std::string resting = joined(idle) + " at the seed, since any value will do";
  return reduction.extended()->self_moving()
             ? "a self-motion, nearest the seed first, with " + resting
             : "a finite set, and every one is found, with " + resting;
}

void add_relaxed_method(const Reduction& reduction, std::vector<std::string>& lines) {
  lines.push_back("Goal: " + goal_of(reduction.region()));
  lines.push_back("Solutions: " + solutions_of(reduction));
  if (!reduction.is_direct()) {
    lines.push_back(std::string("Method: ") + to_string(reduction.method()));
    lines.push_back(
        "Steps: descents inside the limits from the seed, from exact solutions and from fixed "
        "starts, which may miss solutions");
    return;
  }
  const Arm& extended = *reduction.extended();
  lines.push_back("Class with " + counted(extended.dof - reduction.real().dof, "virtual joint") +
                  " at the tip: " + class_name_of(extended));
  add_method(extended, lines);
}

/// Whether the position is so far out that it would fit the arm in millimetres.
bool suggests_millimetres(const Arm& arm, const Solutions& found) {
  constexpr double kFar = 20, kMillimetresPerMetre = 1000;
  const Violation& violation = found.violation;
  const double beyond =
      violation.joint >= 0 ? std::abs(violation.value - violation.limit) : found.beyond_reach;
  const double reach = std::max(arm.length, arm.axes.size);
  const double from_base = reach + (arm.variables > 0 ? arm.axes.list[0].point.norm() : 0);
  return beyond > kFar * reach && beyond < kMillimetresPerMetre * from_base;
}

/// The least power of ten that is above `error`.
std::string power_above(double error) {
  return number(std::pow(10, std::floor(std::log10(std::max(error, kPoseTolerance))) + 1));
}

std::string near_miss_of(const PoseError& miss) {
  return " A posture inside the limits comes within " + number(miss.position, 2) + " m and " +
         number(miss.orientation, 2) + " rad; with_tolerance(" + power_above(miss.position) + ", " +
         power_above(miss.orientation) +
         "), or that position_tolerance and orientation_tolerance, accepts it.";
}

std::string reason_of(const Arm& arm, const Solutions& found) {
  if (found.status == Status::kSolved) return "The pose is reached.";
  std::string cause;
  if (const Violation& violation = found.violation; violation.joint >= 0) {
    const Joint& joint = arm.joint_of_column(violation.joint % arm.dof);
    const bool own = violation.limit == joint.lower || violation.limit == joint.upper;
    const std::string side = violation.value > violation.limit ? "upper" : "lower";
    cause = "Joint " + core::quoted(joint.name) + " would be at " + number(violation.value, 6) +
            ", past " + (own ? "its " + side + " limit of " : "the farthest it may move, ") +
            number(violation.limit, 6) + " by " +
            number(std::abs(violation.value - violation.limit)) +
            (joint.type == JointType::kPrismatic ? " m" : " rad");
  } else if (found.beyond_reach > 0) {
    cause = "The pose is at least " + number(found.beyond_reach, 3) + " m out of the arm's reach";
  } else if (found.status == Status::kUnreachable) {
    cause = "No posture reaches the pose, whatever the limits";
  } else {
    cause = "No solution was found";
  }
  if (found.status == Status::kApproximate) {
    cause += ", so this is the least-squares answer";
  } else if (found.near_miss) {
    // A joint far past its limit belongs to another branch than the one that comes near.
    constexpr double kSameBranch = 0.05;  // radians or metres
    if (std::abs(found.violation.value - found.violation.limit) > kSameBranch) {
      cause = "The pose is not reached exactly";
    }
    return cause + "." + near_miss_of(*found.near_miss);
  } else if (found.status == Status::kUnreachable && arm.variables < 6 && found.beyond_reach == 0) {
    cause +=
        "; with " + counted(arm.variables, "joint") + ", try relax, position_only or approximate";
  }
  return cause + (suggests_millimetres(arm, found)
                      ? ". Is the position in millimetres? It must be in metres."
                      : ".");
}

}  // namespace

const char* to_string(Method method) {
  constexpr const char* kNames[] = {"closed-form", "algebraic", "redundant", "numerical"};
  return kNames[static_cast<int>(method)];
}

const char* to_string(Status status) {
  constexpr const char* kNames[] = {"solved", "approximate", "unreachable", "outside-limits",
                                    "not-found"};
  return kNames[static_cast<int>(status)];
}

std::vector<std::string> Solver::free_joints() const { return free_joints_of(*derived_); }

std::string Solver::class_name() const { return class_name_of(*derived_); }

std::string Solver::explain() const {
  const Arm& arm = *derived_;
  std::vector<std::string> moving, locked;
  for (std::size_t i = 0; i < arm.chain.joints.size(); ++i) {
    const Joint& joint = arm.chain.joints[i];
    const int* end = arm.column + arm.variables;
    if (std::find(arm.column, end, arm.drive[i].column) == end) {
      locked.push_back(joint.name + " at " + number(arm.drive[i].value(arm.held), 10));
    } else {
      moving.push_back(std::to_string(moving.size() + 1) + " " + joint.name +
                       (joint.type == JointType::kPrismatic ? " (slides)" : "") +
                       (joint.mimic ? " (mimics " + joint.mimic->leader + ")" : ""));
    }
  }
  std::vector<std::string> lines{"Axes: " + (moving.empty() ? "none" : joined(moving))};
  if (!locked.empty()) lines.push_back("Locked: " + joined(locked));
  lines.push_back(relations(arm));
  lines.push_back("Class: " + class_name());
  if (degenerate()) {
    lines.push_back("The chain is degenerate: its " + counted(arm.variables, "joint") +
                    " can move the tip in only " + counted(arm.mobility, "way"));
  }
  const Reduction* reduction = derived_->goals.reduction();
  reduction ? add_relaxed_method(*reduction, lines) : add_method(arm, lines);
  if (const auto& [position, orientation] = options().tolerance; position + orientation > 0) {
    lines.push_back("Tolerance: " + number(position) + " m and " + number(orientation) + " rad");
  }
  lines.push_back(derived_->choices.explain());
  return joined(lines, "\n");
}

std::vector<Eigen::Vector3d> Solver::remodelled_points() const {
  const std::vector<Pose> at_zero = frames(std::vector<double>(dof()));
  const auto& joints = chain().joints;
  std::vector<core::Axis> axes;
  std::vector<Eigen::Vector3d> points;
  for (std::size_t i = 0; i < joints.size(); ++i) {
    points.push_back(at_zero[i].translation());
    axes.push_back({at_zero[i].linear() * joints[i].axis, points.back(), 1, 0,
                    joints[i].type == JointType::kPrismatic});
  }
  // From the tip, as the classes do. An axis that meets both neighbours goes with the later one.
  std::vector<bool> placed(axes.size());
  for (std::size_t i = axes.size() - 1; i-- > 0;) {
    const core::AxisPair pair = relate(axes[i], axes[i + 1], 1);
    if (!(pair.gap < core::kExactDeviation * derived_->axes.size)) continue;
    const Eigen::Vector3d meeting = axes[i].point + pair.along_first * axes[i].direction;
    if (placed[i + 1] && (points[i + 1] - meeting).norm() > 1e-6) continue;
    points[i] = points[i + 1] = meeting;
    placed[i] = true;
  }
  return points;
}

std::string Solver::reason(const Solutions& found) const {
  return derived_->choices.reason(found, reason_of(*derived_, found));
}

}  // namespace eaik_ros

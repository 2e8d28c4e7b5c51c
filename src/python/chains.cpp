#include "chains.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace eaik_ros::python {
namespace {

constexpr double kDegree = EIGEN_PI / 180;
/// A whole turn, rounded up. Nobody writes a larger angle of a DH table in radians.
constexpr double kLargestInRadians = 6.3;

void warn_of_degrees() {
  constexpr int kCallerOfFromDh = 2;
  const char* text =
      "this DH table has an angle of more than a whole turn, in radians; if its angles are in "
      "degrees, pass degrees=True";
  if (PyErr_WarnEx(PyExc_UserWarning, text, kCallerOfFromDh) != 0) throw py::error_already_set();
}

Joint read_joint(const py::tuple& fields) {
  Joint joint;
  joint.name = read_name(fields[0]);
  joint.type = py::bool_(fields[1]) ? JointType::kPrismatic : JointType::kRevolute;
  joint.origin = read_pose(fields[2], "a joint's origin");
  joint.axis = read_vector(fields[3], "a joint's axis");
  joint.lower = read_number(fields[4], "a limit");
  joint.upper = read_number(fields[5], "a limit");
  if (!fields[6].is_none()) {
    const py::tuple mimic(fields[6]);
    joint.mimic = {read_name(mimic[0]), read_number(mimic[1], "a mimic joint's multiplier"),
                   read_number(mimic[2], "a mimic joint's offset")};
  }
  return joint;
}

std::vector<Joint> read_joints(py::handle joints) {
  std::vector<Joint> list;
  for (const py::handle joint : joints)
    list.push_back(read_joint(py::reinterpret_borrow<py::object>(joint)));
  return list;
}

py::array write_pose(const Pose& pose) {
  double matrix[16];
  to_row_major(pose, matrix);
  return new_array({4, 4}, matrix);
}

/// A turn about `axis` and a shift along it.
Pose screw(int axis, double angle, double shift) {
  Pose pose = Pose::Identity();
  pose(axis, 3) = shift;
  if (angle == 0) return pose;
  const int next = (axis + 1) % 3, last = (axis + 2) % 3;
  pose(next, next) = pose(last, last) = std::cos(angle);
  pose(next, last) = -(pose(last, next) = std::sin(angle));
  return pose;
}

}  // namespace

Chain read_chain(py::handle joints, py::handle tool) {
  return {read_joints(joints), read_pose(tool, "the tool frame")};
}

py::tuple write_chain(const Chain& chain) {
  py::list joints;
  for (const Joint& joint : chain.joints) {
    py::object mimic = py::none();
    if (const auto& m = joint.mimic) mimic = py::make_tuple(m->leader, m->multiplier, m->offset);
    joints.append(py::make_tuple(joint.name, joint.type == JointType::kPrismatic,
                                 write_pose(joint.origin), new_array({3}, joint.axis.data()),
                                 joint.lower, joint.upper, mimic));
  }
  return py::make_tuple(joints, write_pose(chain.tool));
}

Chain read_dh(py::handle alpha, py::handle a, py::handle d, py::handle theta, bool modified,
              py::handle joints, bool degrees, py::handle tool_row) {
  const JointArgument columns[] = {{alpha, "alpha"}, {a, "a"}, {d, "d"}, {theta, "theta"}};
  const JointValues twist = columns[0].values(), length = columns[1].values(),
                    offset = columns[2].values(), angle = columns[3].values();
  const std::size_t count = twist.size;
  if (length.size != count || offset.size != count || (!angle.empty() && angle.size != count)) {
    throw py::value_error("alpha, a, d and theta must each have one value for each joint");
  }
  Chain chain;
  if (!joints.is_none()) chain.joints = read_joints(joints);
  chain.joints.resize(count);
  const double unit = degrees ? kDegree : 1;
  double largest_angle = 0;
  // Returns the row's frame. What is left of a classic row waits in `chain.tool` for the next.
  const auto add_row = [&](const std::array<double, 4>& row, std::size_t index) {
    if (!std::isfinite(row[0] + row[1] + row[2] + row[3])) {
      const std::string owner = index < count ? "joint " + std::to_string(index + 1) : "the tool";
      throw py::value_error("the parameters of " + owner + " are not finite");
    }
    largest_angle = std::max({largest_angle, std::abs(row[0]), std::abs(row[3])});
    const Pose link = screw(0, unit * row[0], row[1]);
    const Pose frame = (modified ? link : chain.tool) * screw(2, unit * row[3], row[2]);
    if (!modified) chain.tool = link;
    return frame;
  };
  for (std::size_t i = 0; i < count; ++i) {
    Joint& joint = chain.joints[i];
    if (joints.is_none()) joint.name.assign("joint").append(std::to_string(i + 1));
    joint.origin = add_row({twist[i], length[i], offset[i], angle.empty() ? 0 : angle[i]}, i);
  }
  if (!tool_row.is_none()) {
    const Numbers row(tool_row, "the tool's row");
    row.require_shape({4}, "(4,): alpha, a, d and theta");
    const double* values = row.data();
    const Pose frame = add_row({values[0], values[1], values[2], values[3]}, count);
    chain.tool = frame * chain.tool;
  }
  if (!degrees && largest_angle > kLargestInRadians) warn_of_degrees();
  return chain;
}

}  // namespace eaik_ros::python

#include "options.hpp"

#include <pybind11/stl.h>

namespace eaik_ros::python {
namespace {

Eigen::Vector3d read_axis(py::handle spin) {
  if (!py::isinstance<py::str>(spin)) return read_vector(spin, "the spin axis");
  const std::string name = py::str(spin.attr("lower")());
  for (int axis = 0; axis < 3; ++axis) {
    const std::string letter(1, "xyz"[axis]);
    if (name == letter) return Eigen::Vector3d::Unit(axis);
    if (name == "-" + letter) return -Eigen::Vector3d::Unit(axis);
  }
  throw py::value_error("the spin axis must be 'x', 'y', 'z' or three numbers, not " +
                        std::string(py::repr(spin)));
}

Eigen::Vector3d read_box(py::handle box) {
  const Numbers widths(box, "the box");
  if (widths.size() == 1) return Eigen::Vector3d::Constant(*widths.data());
  widths.require_shape({3}, "() or (3,)");
  return Eigen::Vector3d(widths.data());
}

py::list write_vector(const Eigen::Vector3d& vector) {
  return py::make_tuple(vector.x(), vector.y(), vector.z());
}

/// Each part of a configuration has two values.
template <class Part>
void read_part(py::handle word, const char* what, std::optional<Part>& part) {
  part.reset();
  if (word.is_none()) return;
  for (const Part value : {Part(0), Part(1)}) {
    if (py::isinstance<py::str>(word) && word.equal(py::str(to_string(value)))) part = value;
  }
  if (part) return;
  throw py::value_error(std::string(what) + " must be '" + to_string(Part(0)) + "', '" +
                        to_string(Part(1)) + "' or None, not " + std::string(py::repr(word)));
}

template <class Part>
py::object write_part(const std::optional<Part>& part) {
  return part ? py::object(py::str(to_string(*part))) : py::none();
}

std::map<std::string, double> read_locked(const py::dict& values) {
  std::map<std::string, double> locked;
  for (const auto& [key, value] : values) {
    const std::string name = read_name(key);
    locked[name] = read_number(value, ("the value of locked joint '" + name + "'").c_str());
  }
  return locked;
}

}  // namespace

Relaxation read_relaxation(py::handle spin, py::handle tilt, py::handle box) {
  Relaxation relaxation;
  if (!spin.is_none()) relaxation.spin_axis = read_axis(spin);
  relaxation.max_tilt = read_number(tilt, "the tilt");
  if (!box.is_none()) relaxation.position_box = read_box(box);
  return relaxation;
}

SolverOptions read_options(const py::dict& changes, SolverOptions options) {
  if (changes.contains("locked")) options.locked = read_locked(changes["locked"]);
  if (changes.contains("free_joints")) {
    options.free_joints.clear();
    for (const py::handle name : changes["free_joints"]) {
      options.free_joints.push_back(read_name(name));
    }
  }
  if (changes.contains("relaxation")) {
    const py::tuple given(changes["relaxation"]);
    options.relaxation = read_relaxation(given[0], given[1], given[2]);
  }
  if (changes.contains("tolerance")) {
    const py::tuple given(changes["tolerance"]);
    options.tolerance = {read_number(given[0], "the position's tolerance"),
                         read_number(given[1], "the orientation's tolerance")};
  }
  if (changes.contains("configuration")) {
    const py::tuple given(changes["configuration"]);
    read_part(given[0], "shoulder", options.configuration.shoulder);
    read_part(given[1], "elbow", options.configuration.elbow);
    read_part(given[2], "wrist", options.configuration.wrist);
  }
  if (changes.contains("joint_weights")) {
    const JointArgument weights(changes["joint_weights"], "the list of weights");
    options.joint_weights.assign(weights.values().begin(), weights.values().end());
  }
  return options;
}

py::dict write_options(const SolverOptions& options) {
  const auto& [axis, tilt, box] = options.relaxation;
  const auto& weights = options.joint_weights;
  py::dict written;
  written["locked"] = options.locked;
  written["free_joints"] = options.free_joints;
  written["relaxation"] =
      py::make_tuple(axis ? py::object(write_vector(*axis)) : py::none(), tilt, write_vector(box));
  written["tolerance"] = py::make_tuple(options.tolerance.position, options.tolerance.orientation);
  written["configuration"] = write_configuration(options.configuration);
  written["joint_weights"] = weights.empty() ? py::none() : py::cast(weights);
  return written;
}

py::tuple write_configuration(const Configuration& configuration) {
  return py::make_tuple(write_part(configuration.shoulder), write_part(configuration.elbow),
                        write_part(configuration.wrist));
}

}  // namespace eaik_ros::python

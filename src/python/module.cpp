// The extension `eaik_ros._core`. Its stub is eaik_ros/_core.pyi.
#include <pybind11/stl.h>

#include "batch.hpp"
#include "chains.hpp"
#include "choices.hpp"
#include "options.hpp"
#include "paths.hpp"
#include "queries.hpp"
#include "trees.hpp"

namespace eaik_ros::python {
namespace {

py::array limits(const Solver& solver) {
  std::vector<double> values;
  for (std::size_t j = 0; j < solver.dof(); ++j) {
    values.insert(values.end(), {solver.lower_limits()[j], solver.upper_limits()[j]});
  }
  return new_array({extent(solver.dof()), 2}, values.data());
}

py::array remodelled_points(const Solver& solver) {
  const auto points = solver.remodelled_points();
  return new_array({extent(points.size()), 3}, points[0].data());
}

py::array fk(const Solver& solver, py::handle q) {
  return for_each_row(solver, q, {4, 4},
                      [&](JointValues row, double* out) { to_row_major(solver.fk(row), out); });
}

py::array frames(const Solver& solver, py::handle q) {
  const py::ssize_t count = extent(solver.chain().joints.size() + 1);
  return for_each_row(solver, q, {count, 4, 4}, [&](JointValues row, double* out) {
    for (const Pose& frame : solver.frames(row)) to_row_major(frame, out), out += 16;
  });
}

py::array errors(const Solver& solver, py::handle q, py::handle pose) {
  const Pose target = read_pose(pose, "the pose");
  return for_each_row(solver, q, {2}, [&](JointValues row, double* out) {
    const PoseError error = solver.error(row, target);
    out[0] = error.position, out[1] = error.orientation;
  });
}

void define(py::module_& module) {
  py::class_<Solver> solver_class(module, "Solver");
  define_queries(solver_class);
  define_paths(solver_class);
  define_choices(module, solver_class);
  solver_class
      .def(py::init([](py::handle joints, py::handle tool, const py::dict& options) {
        return Solver(read_chain(joints, tool), read_options(options));
      }))
      .def("with_options",
           [](const Solver& solver, const py::dict& changes) {
             return Solver(solver.chain(), read_options(changes, solver.options()));
           })
      .def("with_tool",
           [](const Solver& solver, py::handle transform) {
             return solver.with_tool(read_pose(transform, "the tool's transform"));
           })
      .def("chain", [](const Solver& solver) { return write_chain(solver.chain()); })
      .def("options", [](const Solver& solver) { return write_options(solver.options()); })
      .def("free_joints", &Solver::free_joints)
      .def("dof", &Solver::dof)
      .def("joint_names", &Solver::joint_names)
      .def("limits", &limits)
      .def("method", [](const Solver& solver) { return to_string(solver.method()); })
      .def("class_name", &Solver::class_name)
      .def("degenerate", &Solver::degenerate)
      .def("explain", &Solver::explain)
      .def("remodelled_points", &remodelled_points)
      .def("fk", &fk)
      .def("frames", &frames)
      .def("errors", &errors)
      .def("batch", &solve_batch)
      .def("nearest_batch", &nearest_batch);
  define_trees(module);
  module.def("from_dh", [](py::handle alpha, py::handle a, py::handle d, py::handle theta,
                           bool modified, py::handle joints, bool degrees, py::handle tool_row) {
    return Solver(read_dh(alpha, a, d, theta, modified, joints, degrees, tool_row));
  });
  module.attr("__version__") = EAIK_VERSION;
  module.def("instruction_set", &instruction_set);
}

}  // namespace
}  // namespace eaik_ros::python

PYBIND11_MODULE(_core, module) { eaik_ros::python::define(module); }

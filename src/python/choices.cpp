#include "choices.hpp"

#include "callbacks.hpp"
#include "options.hpp"

namespace eaik_ros::python {
namespace {

py::tuple configuration(const Solver& solver, py::handle q) {
  return write_configuration(solver.configuration(JointArgument(q, "the posture").values()));
}

py::array arm_angles(const Solver& solver, py::handle q) {
  return for_each_row(solver, q, {},
                      [&](JointValues row, double* out) { *out = solver.arm_angle(row); });
}

py::object search(const Solver& solver, py::handle pose, py::handle seed, py::handle accept,
                  py::handle cost, py::handle timeout, py::handle all_turns) {
  const JointArgument start(seed, "the seed");
  Query query;
  query.seed = start.values();
  query.all_turns = read_flag(all_turns);
  const Pose goal = read_pose(pose, "the pose", false, &query.tolerance);
  const double seconds = read_number(timeout, "the timeout");
  if (!(seconds >= 0)) throw py::value_error("the timeout must be zero or more seconds");
  const Search rules{read_accept(accept), read_cost(cost), std::chrono::duration<double>(seconds)};
  double q[kMaxJoints];
  if (solver.search(goal, query, rules, q) != SearchOutcome::kAccepted) return py::none();
  return new_array({extent(solver.dof())}, q);
}

}  // namespace

void define_choices(py::module_& module, py::class_<Solver>& solver_class) {
  solver_class.def("configuration", &configuration)
      .def("arm_angles", &arm_angles)
      .def("search", &search);
  module.def("parse_configuration", [](const std::string& words) {
    return write_configuration(parse_configuration(words));
  });
}

}  // namespace eaik_ros::python

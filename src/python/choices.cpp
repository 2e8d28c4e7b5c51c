#include "choices.hpp"

#include "callbacks.hpp"
#include "options.hpp"

namespace eaik_ros::python {
namespace {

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

void define_choices(py::module_&, py::class_<Solver>& solver_class) {
  solver_class.def("search", &search);
}

}  // namespace eaik_ros::python

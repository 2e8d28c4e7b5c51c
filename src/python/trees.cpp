#include "trees.hpp"

#include <pybind11/stl.h>

#include "callbacks.hpp"
#include "chains.hpp"
#include "eaik_ros/tree.hpp"
#include "options.hpp"

namespace eaik_ros::python {
namespace {

/// A tree may have more joints than a JointArgument holds. None gives no values.
std::vector<double> read_values(py::handle source, const char* what) {
  if (source.is_none()) return {};
  const Numbers values(source, what);
  values.require_shape({-1}, "(dof,)");
  return {values.data(), values.data() + values.size()};
}

/// Each tip is (name, joints, tool, relaxation).
Tree build(const py::list& given, const py::dict& options, py::handle weights) {
  std::vector<Tip> tips;
  for (const py::handle each : given) {
    const auto tip = each.cast<py::tuple>();
    const py::tuple free(tip[3]);
    tips.push_back({read_name(tip[0]), read_chain(tip[1], tip[2]),
                    read_relaxation(free[0], free[1], free[2])});
  }
  const SolverOptions read = read_options(options);
  return Tree(std::move(tips),
              {read.locked, read.tolerance, read_values(weights, "the list of weights")});
}

/// What `build` takes.
py::tuple parts(const Tree& tree) {
  py::list tips;
  for (const Tip& tip : tree.tips()) {
    SolverOptions own;
    own.relaxation = tip.relaxation;
    const py::tuple chain = write_chain(tip.chain);
    tips.append(py::make_tuple(tip.name, chain[0], chain[1], write_options(own)["relaxation"]));
  }
  const auto& [locked, tolerance, weights] = tree.options();
  py::dict options;
  options["locked"] = locked;
  options["tolerance"] = py::make_tuple(tolerance.position, tolerance.orientation);
  return py::make_tuple(tips, options, weights.empty() ? py::none() : py::cast(weights));
}

struct Arguments {
  Arguments(py::handle given, py::handle given_seed, py::handle limits, py::handle approximate)
      : seed(read_values(given_seed, "the seed")) {
    const Numbers matrices = read_poses(given);
    for (std::size_t at = 0; at < matrices.size(); at += 16)
      poses.push_back(from_row_major(matrices.data() + at));
    query.seed = seed, query.tolerance = matrices.precision();
    query.limits = read_flag(limits), query.approximate = read_flag(approximate);
  }

  std::vector<double> seed;
  std::vector<Pose> poses;
  Query query;
};

template <class Work>
auto without_gil(const Work& work) {
  const py::gil_scoped_release released;
  return work();
}

py::object row_or_none(bool found, const std::vector<double>& q) {
  return found ? py::object(new_array({extent(q.size())}, q.data())) : py::none();
}

py::tuple ik(const Tree& tree, py::handle poses, py::handle seed, py::handle limits,
             py::handle approximate) {
  const Arguments given(poses, seed, limits, approximate);
  const TreeSolutions found = without_gil([&] { return tree.solve(given.poses, given.query); });
  std::vector<double> errors;
  for (std::size_t row = 0; row < found.size(); ++row) {
    for (const PoseError& error : tree.errors(found[row], given.poses)) {
      errors.insert(errors.end(), {error.position, error.orientation});
    }
  }
  const py::ssize_t rows = extent(found.size());
  return py::make_tuple(new_array({rows, extent(found.dof)}, found.values.data()),
                        to_string(found.status), tree.reason(found), found.tips_at_fault,
                        new_array({rows, extent(given.poses.size()), 2}, errors.data()));
}

py::object nearest(const Tree& tree, py::handle poses, py::handle seed, py::handle limits,
                   py::handle approximate) {
  const Arguments given(poses, seed, limits, approximate);
  std::vector<double> q(tree.dof());
  const Status status =
      without_gil([&] { return tree.nearest(given.poses, given.query, q.data()); });
  return row_or_none(status == Status::kSolved || status == Status::kApproximate, q);
}

py::object search(const Tree& tree, py::handle poses, py::handle seed, py::handle accept,
                  py::handle cost, py::handle timeout) {
  const Arguments given(poses, seed, py::bool_(true), py::bool_(false));
  const std::chrono::duration<double> seconds(read_number(timeout, "the timeout"));
  if (!(seconds.count() >= 0)) throw py::value_error("the timeout must be zero or more seconds");
  const Search rules{read_accept(accept), read_cost(cost), seconds};
  std::vector<double> q(tree.dof());
  const SearchOutcome outcome =
      without_gil([&] { return tree.search(given.poses, given.query, rules, q.data()); });
  return row_or_none(outcome == SearchOutcome::kAccepted, q);
}

py::array fk(const Tree& tree, py::handle q) {
  const Numbers rows(q, "the joint values");
  std::vector<py::ssize_t> shape = rows.leading_shape(tree.dof());
  shape.insert(shape.end(), {extent(tree.tips().size()), 4, 4});
  py::array_t<double> poses(shape);
  double* out = poses.mutable_data();
  for (std::size_t at = 0; at < rows.size(); at += tree.dof()) {
    for (const Pose& pose : tree.fk({rows.data() + at, tree.dof()}))
      to_row_major(pose, out), out += 16;
  }
  return std::move(poses);
}

py::object limits(const Tree& tree) {
  std::vector<double> ends(tree.lower_limits().begin(), tree.lower_limits().end());
  ends.insert(ends.end(), tree.upper_limits().begin(), tree.upper_limits().end());
  return new_array({2, extent(tree.dof())}, ends.data()).attr("T");
}

}  // namespace

void define_trees(py::module_& module) {
  py::class_<Tree>(module, "Tree")
      .def(py::init(&build))
      .def("parts", &parts)
      .def("relax",
           [](const Tree& tree, py::handle tip, py::handle spin, py::handle tilt, py::handle box) {
             return tree.relax(read_name(tip), read_relaxation(spin, tilt, box));
           })
      .def("joint_names", &Tree::joint_names)
      .def("limits", &limits)
      .def("explain", &Tree::explain)
      .def("fk", &fk)
      .def("ik", &ik)
      .def("nearest", &nearest)
      .def("search", &search);
}

}  // namespace eaik_ros::python

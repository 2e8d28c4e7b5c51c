#include "paths.hpp"

#include <algorithm>
#include <chrono>

#include "callbacks.hpp"

namespace eaik_ros::python {
namespace {

using Clock = std::chrono::steady_clock;

/// How often the work takes the interpreter's lock, to report progress and to notice Ctrl-C.
constexpr auto kReportInterval = std::chrono::milliseconds(50);

/// The solver with a tolerance that is no finer than the poses are.
Solver loosened(const Solver& solver, const Tolerance& precision) {
  const Tolerance& own = solver.options().tolerance;
  if (own.position >= precision.position && own.orientation >= precision.orientation) return solver;
  return solver.with_tolerance(std::max(own.position, precision.position),
                               std::max(own.orientation, precision.orientation));
}

std::vector<Pose> as_poses(const Numbers& given) {
  std::vector<Pose> poses;
  poses.reserve(given.size() / 16);
  for (std::size_t at = 0; at < given.size(); at += 16) {
    poses.push_back(from_row_major(given.data() + at));
  }
  return poses;
}

std::vector<double> read_max_step(py::handle source, std::size_t poses, std::size_t dof) {
  const Numbers steps(source, "max_step");
  if (!steps.has_shape({}) && !steps.has_shape({extent(dof)})) {
    const std::size_t rows = std::max<std::size_t>(poses, 1) - 1;
    const std::string wanted = "(), (" + std::to_string(dof) + ",) or (" + std::to_string(rows) +
                               ", " + std::to_string(dof) + ")";
    steps.require_shape({extent(rows), extent(dof)}, wanted.c_str());
  }
  return {steps.data(), steps.data() + steps.size()};
}

std::function<void(std::size_t, std::size_t)> read_progress(py::handle progress) {
  if (!progress.is_none() && !PyCallable_Check(progress.ptr())) {
    throw py::value_error("progress must be a function of (done, total), not " +
                          std::string(py::repr(progress)));
  }
  return [progress, last = Clock::now()](std::size_t done, std::size_t total) mutable {
    if (done < total && Clock::now() - last < kReportInterval) return;
    const py::gil_scoped_acquire acquired;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!progress.is_none()) progress(done, total);
    last = Clock::now();
  };
}

/// Reads the arguments, and calls `plan(solver, poses, seed, rules)` without the interpreter's
/// lock.
template <class Plan>
auto planned(const Solver& solver, py::handle poses, py::handle seed, py::handle max_step,
             py::handle accept, py::handle progress, const Plan& plan) {
  const Numbers given = read_poses(poses);
  const std::vector<Pose> targets = as_poses(given);
  const Solver precise = loosened(solver, given.precision());
  const JointArgument start(seed, "the seed");
  const PathRules rules{read_max_step(max_step, targets.size(), solver.dof()), read_accept(accept),
                        read_progress(progress)};
  const py::gil_scoped_release released;
  return plan(precise, targets, start.values(), rules);
}

py::array as_rows(const std::vector<double>& values, std::size_t dof) {
  return new_array({extent(values.size() / dof), extent(dof)}, values.data());
}

py::array path(const Solver& solver, py::handle poses, py::handle seed, py::handle max_step,
               py::handle accept, py::handle progress) {
  const auto plan = [](const Solver& precise, const auto&... rest) {
    return precise.path(rest...);
  };
  return as_rows(planned(solver, poses, seed, max_step, accept, progress, plan), solver.dof());
}

py::list segments(const Solver& solver, py::handle poses, py::handle seed, py::handle max_step,
                  py::handle accept, py::handle progress) {
  const auto plan = [](const Solver& precise, const auto&... rest) {
    return precise.segments(rest...);
  };
  py::list pieces;
  for (const auto& piece : planned(solver, poses, seed, max_step, accept, progress, plan)) {
    pieces.append(as_rows(piece, solver.dof()));
  }
  return pieces;
}

}  // namespace

void define_paths(py::class_<Solver>& solver_class) {
  const auto define = [&](const char* name, auto function) {
    solver_class.def(name, function, py::arg("poses"), py::arg("seed"), py::arg("max_step"),
                     py::arg("accept") = py::none(), py::arg("progress") = py::none());
  };
  define("path", &path);
  define("segments", &segments);
}

}  // namespace eaik_ros::python

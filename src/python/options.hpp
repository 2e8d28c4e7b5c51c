// A solver's options to and from a dict of built-in types, keyed as the fields of SolverOptions.
#pragma once

#include "arrays.hpp"

namespace eaik_ros::python {

/// The arguments of `Robot.relax`.
Relaxation read_relaxation(py::handle spin, py::handle tilt, py::handle box);

/// `options`, with those that `changes` has replaced.
SolverOptions read_options(const py::dict& changes, SolverOptions options = {});
py::dict write_options(const SolverOptions& options);

/// (shoulder, elbow, wrist), each a word or None.
py::tuple write_configuration(const Configuration& configuration);

}  // namespace eaik_ros::python

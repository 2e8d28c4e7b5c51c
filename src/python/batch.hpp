// Many poses on many threads, without the GIL. A signal such as Ctrl-C stops the work.
#pragma once

#include "arrays.hpp"

namespace eaik_ros::python {

/// Returns (q, count).
py::tuple solve_batch(const Solver& solver, py::handle poses, bool limits, py::handle threads);

/// Returns (n, dof), with rows of NaN. `seeds` is one seed, or one for each pose.
py::array nearest_batch(const Solver& solver, py::handle poses, py::handle seeds, bool limits,
                        py::handle threads);

}  // namespace eaik_ros::python

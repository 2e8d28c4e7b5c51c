// Solver.path and Solver.segments.
#pragma once

#include "arrays.hpp"

namespace eaik_ros::python {

void define_paths(py::class_<Solver>& solver_class);

}  // namespace eaik_ros::python

// Choosing among solutions: configurations, the arm angle, and the search with callbacks.
#pragma once

#include "arrays.hpp"

namespace eaik_ros::python {

void define_choices(py::module_& module, py::class_<Solver>& solver_class);

}  // namespace eaik_ros::python

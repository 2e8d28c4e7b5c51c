// The class `_core.Tree`.
#pragma once

#include "arrays.hpp"

namespace eaik_ros::python {

void define_trees(py::module_& module);

}  // namespace eaik_ros::python

// Python functions of a posture, for the core to call. None gives an empty function.
// They borrow the Python function, take the GIL themselves, and stop on Ctrl-C.
#pragma once

#include <functional>

#include "arrays.hpp"

namespace eaik_ros::python {

std::function<bool(JointValues)> read_accept(py::handle function);
std::function<double(JointValues)> read_cost(py::handle function);

}  // namespace eaik_ros::python

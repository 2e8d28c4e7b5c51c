#include "callbacks.hpp"

namespace eaik_ros::python {
namespace {

template <class Result>
std::function<Result(JointValues)> read_callback(py::handle function, const char* what,
                                                 Result (*read_result)(py::object)) {
  if (function.is_none()) return {};
  if (!PyCallable_Check(function.ptr())) {
    throw py::value_error(std::string(what) + " must be a function of the joint values, not " +
                          std::string(py::repr(function)));
  }
  return [function, read_result](JointValues q) {
    const py::gil_scoped_acquire acquired;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    return read_result(function(new_array({extent(q.size)}, q.data)));
  };
}

}  // namespace

std::function<bool(JointValues)> read_accept(py::handle function) {
  return read_callback<bool>(function, "accept",
                             [](py::object answer) { return bool(py::bool_(answer)); });
}

std::function<double(JointValues)> read_cost(py::handle function) {
  return read_callback<double>(
      function, "cost", [](py::object cost) { return read_number(cost, "what cost returns"); });
}

}  // namespace eaik_ros::python

// Chains to and from Python. A joint is a tuple with the fields of `_model.chain.Joint`.
#pragma once

#include "arrays.hpp"

namespace eaik_ros::python {

Chain read_chain(py::handle joints, py::handle tool);
py::tuple write_chain(const Chain& chain);

/// `joints` may be None; otherwise it gives the names, types and limits. `tool_row` may be None.
Chain read_dh(py::handle alpha, py::handle a, py::handle d, py::handle theta, bool modified,
              py::handle joints, bool degrees, py::handle tool_row);

}  // namespace eaik_ros::python

#include "queries.hpp"

#include <algorithm>

namespace eaik_ros::python {
namespace {

py::object remarks(const Solver& solver, const Solutions& found) {
  const auto& flags = found.singular;
  if (found.status == Status::kSolved && std::find(flags.begin(), flags.end(), 1) == flags.end()) {
    return py::none();
  }
  auto singular = new_vector<bool>(extent(found.size()));
  std::copy(flags.begin(), flags.end(), singular.mutable_data());
  return py::make_tuple(to_string(found.status), solver.reason(found), singular);
}

/// (pose, seed, limits, position_only, approximate, arm_angle), which both queries start with.
struct Arguments {
  explicit Arguments(PyObject* const* given) : seed(given[1], "the seed") {
    query.seed = seed.values();
    query.limits = read_flag(given[2]);
    query.position_only = read_flag(given[3]);
    query.approximate = read_flag(given[4]);
    if (given[5] != Py_None) query.arm_angle = read_number(given[5], "the arm angle");
    pose = read_pose(given[0], "the pose", query.position_only, &query.tolerance);
  }

  JointArgument seed;
  Query query;
  Pose pose;
};

py::object ik(const Solver& solver, PyObject* const* given) {
  Arguments arguments(given);
  arguments.query.all_turns = read_flag(given[6]);
  arguments.query.resolution = read_number(given[7], "the resolution");
  // Taken out while in use, since the garbage collector may run a query of its own.
  static thread_local Solutions spare;
  Solutions found = std::move(spare);
  solver.solve(arguments.pose, arguments.query, found);
  py::tuple result =
      py::make_tuple(new_array({extent(found.size()), extent(found.dof)}, found.values.data()),
                     py::bytes(reinterpret_cast<const char*>(arguments.pose.data()), sizeof(Pose)),
                     remarks(solver, found));
  if (found.size() < 1000) spare = std::move(found);
  return std::move(result);
}

py::object nearest(const Solver& solver, PyObject* const* given) {
  const Arguments arguments(given);
  double q[kMaxJoints];
  const Status status = solver.nearest(arguments.pose, arguments.query, q);
  if (status != Status::kSolved && status != Status::kApproximate) return py::none();
  return new_array({extent(solver.dof())}, q);
}

template <py::object (*Call)(const Solver&, PyObject* const*), Py_ssize_t Count>
PyObject* entry(PyObject* self, PyObject* const* given, Py_ssize_t count) {
  if (count != Count) return PyErr_Format(PyExc_TypeError, "expected %zd arguments", Count);
  try {
    static const auto* const kType = py::detail::get_type_info(typeid(Solver));
    py::detail::type_caster_generic caster(kType);
    if (!caster.load(self, false)) throw py::type_error("expected a Solver");
    return Call(*static_cast<const Solver*>(caster.value), given).release().ptr();
  } catch (py::error_already_set& error) {
    error.restore();
  } catch (const py::builtin_exception& error) {
    error.set_error();
  } catch (const std::invalid_argument& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
  return nullptr;
}

template <py::object (*Call)(const Solver&, PyObject* const*), Py_ssize_t Count>
void define(py::handle type, const char* name) {
  const auto function = reinterpret_cast<void (*)()>(&entry<Call, Count>);
  static PyMethodDef method{name, reinterpret_cast<PyCFunction>(function), METH_FASTCALL, nullptr};
  PyObject* descriptor = PyDescr_NewMethod(reinterpret_cast<PyTypeObject*>(type.ptr()), &method);
  if (descriptor == nullptr) throw py::error_already_set();
  type.attr(name) = py::reinterpret_steal<py::object>(descriptor);
}

}  // namespace

void define_queries(py::handle solver_class) {
  define<ik, 8>(solver_class, "ik");
  define<nearest, 6>(solver_class, "nearest");
}

}  // namespace eaik_ros::python

#include "arrays.hpp"

#include <algorithm>

namespace eaik_ros::python {
namespace {

using Api = py::detail::npy_api;
using RowMajor = Eigen::Matrix<double, 4, 4, Eigen::RowMajor>;

PyObject* float64() {
  static PyObject* const kType = py::dtype::of<double>().release().ptr();
  return kType;
}

bool is_plain(py::handle source) {
  constexpr int kFlags = Api::NPY_ARRAY_C_CONTIGUOUS_ | Api::NPY_ARRAY_ALIGNED_;
  if (!Api::get().PyArray_Check_(source.ptr())) return false;
  const auto* array = py::detail::array_proxy(source.ptr());
  return array->descr == float64() && (array->flags & kFlags) == kFlags;
}

py::array as_doubles(py::handle source, const char* what, bool& single) {
  if (is_plain(source)) return py::reinterpret_borrow<py::array>(source);
  // Read as it is first: a forced cast would take None for NaN, and parse strings.
  const py::array given = py::array::ensure(source);
  const char kind = given ? given.dtype().kind() : '?';
  if (kind != 'f' && kind != 'i' && kind != 'u') {
    throw py::value_error(std::string(what) + " must be an array of real numbers");
  }
  single = given.dtype().equal(py::dtype::of<float>());
  constexpr int kFlags = py::array::c_style | py::array::forcecast | Api::NPY_ARRAY_ALIGNED_;
  return py::array_t<double, kFlags>(given);
}

/// Takes the matrices out of a SciPy RigidTransform, or out of a list of them.
py::object as_matrices(py::handle source) {
  const auto same = [&] { return py::reinterpret_borrow<py::object>(source); };
  if (Api::get().PyArray_Check_(source.ptr())) return same();
  if (!PyList_Check(source.ptr()) && !PyTuple_Check(source.ptr())) {
    return py::hasattr(source, "as_matrix") ? source.attr("as_matrix")() : same();
  }
  if (py::len(source) == 0) return same();
  const py::handle first = PySequence_Fast_GET_ITEM(source.ptr(), 0);
  if (PyList_Check(first.ptr()) || !py::hasattr(first, "as_matrix")) return same();
  py::list matrices;
  for (const py::handle item : source) {
    matrices.append(py::hasattr(item, "as_matrix") ? item.attr("as_matrix")() : item);
  }
  return std::move(matrices);
}

}  // namespace

Numbers::Numbers(py::handle source, const char* what)
    : array_(as_doubles(source, what, single_)), what_(what) {}

bool Numbers::has_shape(std::initializer_list<py::ssize_t> extents) const {
  return std::equal(extents.begin(), extents.end(), array_.shape(), array_.shape() + array_.ndim(),
                    [](py::ssize_t wanted, py::ssize_t is) { return wanted < 0 || wanted == is; });
}

void Numbers::require_shape(std::initializer_list<py::ssize_t> extents, const char* wanted) const {
  if (!has_shape(extents)) refuse_shape(wanted);
}

std::vector<py::ssize_t> Numbers::leading_shape(std::size_t width) const {
  const py::ssize_t last = array_.ndim() - 1;
  if (last < 0 || array_.shape(last) != py::ssize_t(width)) {
    refuse_shape("(..., " + std::to_string(width) + ")");
  }
  return {array_.shape(), array_.shape() + last};
}

void Numbers::append_last_rows() {
  constexpr double kLastRow[] = {0, 0, 0, 1};
  std::vector<py::ssize_t> shape(array_.shape(), array_.shape() + array_.ndim());
  shape[shape.size() - 2] = 4;
  py::array_t<double> full(shape);
  double* out = full.mutable_data();
  for (std::size_t at = 0; at < size(); at += 12) {
    out = std::copy_n(kLastRow, 4, std::copy_n(data() + at, 12, out));
  }
  array_ = std::move(full);
}

void Numbers::refuse_shape(const std::string& wanted) const {
  throw py::value_error(std::string(what_) + " must have shape " + wanted + ", not " +
                        std::string(py::str(array_.attr("shape"))));
}

JointArgument::JointArgument(py::handle source, const char* what) {
  if (source.is_none()) return;
  if (PyList_CheckExact(source.ptr()) || PyTuple_CheckExact(source.ptr())) {
    // Far quicker than through numpy.
    const auto count = static_cast<std::size_t>(PySequence_Fast_GET_SIZE(source.ptr()));
    PyObject** items = PySequence_Fast_ITEMS(source.ptr());
    for (; size_ < std::min<std::size_t>(count, kMaxJoints); ++size_) {
      PyObject* item = items[size_];
      if (!PyFloat_Check(item) && !PyLong_CheckExact(item)) break;
      values_[size_] = PyFloat_AsDouble(item);
    }
    const bool overflowed = PyErr_Occurred() != nullptr;
    PyErr_Clear();
    if (size_ == count && count > 0 && !overflowed) return;
  }
  const Numbers numbers(source, what);
  numbers.require_shape({-1}, "(joints,)");
  size_ = numbers.size();
  if (size_ == 0 || size_ > kMaxJoints) {
    throw py::value_error(std::string(what) + " has " + std::to_string(size_) +
                          " values, but a chain has from 1 joint to the limit of " +
                          std::to_string(kMaxJoints));
  }
  std::copy_n(numbers.data(), size_, values_);
}

bool read_flag(py::handle value) {
  if (value.ptr() == Py_True || value.ptr() == Py_False) return value.ptr() == Py_True;
  // Not by truth value, which would take "False" or a misplaced seed for a yes.
  py::detail::make_caster<bool> flag;
  if (!py::isinstance<py::array>(value) && flag.load(value, true)) return flag;
  throw py::value_error("an option must be True or False, not " + std::string(py::repr(value)));
}

double read_number(py::handle value, const char* what) {
  const double number = PyFloat_AsDouble(value.ptr());
  if (number == -1 && PyErr_Occurred()) {
    PyErr_Clear();
    throw py::value_error(std::string(what) + " must be a number, not " +
                          std::string(py::repr(value)));
  }
  return number;
}

std::string read_name(py::handle name) {
  if (!py::isinstance<py::str>(name)) {
    throw py::value_error("a joint's name must be a string, not " + std::string(py::repr(name)));
  }
  return py::reinterpret_borrow<py::str>(name);
}

Eigen::Vector3d read_vector(py::handle source, const char* what) {
  const Numbers numbers(source, what);
  numbers.require_shape({3}, "(3,)");
  return Eigen::Vector3d(numbers.data());
}

Pose read_pose(py::handle source, const char* what, bool or_position, Tolerance* precision) {
  Numbers numbers(as_matrices(source), what);
  if (precision != nullptr) *precision = numbers.precision();
  if (numbers.has_shape({4, 4})) return from_row_major(numbers.data());
  if (or_position && numbers.has_shape({3})) {
    return Pose(Eigen::Translation3d(Eigen::Vector3d(numbers.data())));
  }
  numbers.require_shape({3, 4}, or_position ? "(4, 4), (3, 4) or (3,)" : "(4, 4) or (3, 4)");
  numbers.append_last_rows();
  return from_row_major(numbers.data());
}

Numbers read_poses(py::handle source) {
  Numbers numbers(as_matrices(source), "poses");
  if (numbers.has_shape({-1, 3, 4})) numbers.append_last_rows();
  if (!numbers.has_shape({0})) numbers.require_shape({-1, 4, 4}, "(n, 4, 4) or (n, 3, 4)");
  return numbers;
}

Pose from_row_major(const double* matrix) {
  Pose pose;
  pose.matrix() = RowMajor::Map(matrix);
  return pose;
}

void to_row_major(const Pose& pose, double* matrix) { RowMajor::Map(matrix) = pose.matrix(); }

py::array new_array(std::initializer_list<py::ssize_t> shape, const double* values) {
  // pybind11's own constructor allocates the shape and the strides, which costs as much as a solve.
  const Api& api = Api::get();
  Py_INCREF(float64());
  PyObject* created = api.PyArray_NewFromDescr_(api.PyArray_Type_, float64(), int(shape.size()),
                                                shape.begin(), nullptr, nullptr, 0, nullptr);
  if (created == nullptr) throw py::error_already_set();
  auto array = py::reinterpret_steal<py::array>(created);
  if (values != nullptr)
    std::copy_n(values, array.size(), static_cast<double*>(array.mutable_data()));
  return array;
}

}  // namespace eaik_ros::python

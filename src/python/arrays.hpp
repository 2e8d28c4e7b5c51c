// Numbers in and out of numpy. What cannot be read raises ValueError, naming the argument.
#pragma once

#include <pybind11/numpy.h>

#include <string>
#include <vector>

#include "eaik_ros/solver.hpp"

namespace eaik_ros::python {

namespace py = pybind11;

/// Metres and radians: some ten roundings of a float32 near one.
inline constexpr Tolerance kSinglePrecision = {1e-6, 1e-6};

/// An argument as contiguous doubles. It is copied only if it is not that already.
class Numbers {
 public:
  Numbers(py::handle source, const char* what);

  const double* data() const { return static_cast<const double*>(array_.data()); }
  std::size_t size() const { return static_cast<std::size_t>(array_.size()); }
  /// How precise a pose of these numbers is: zero unless they came in single precision.
  Tolerance precision() const { return single_ ? kSinglePrecision : Tolerance(); }
  /// A negative extent stands for any.
  bool has_shape(std::initializer_list<py::ssize_t> extents) const;
  void require_shape(std::initializer_list<py::ssize_t> extents, const char* wanted) const;
  /// Refuses an array whose last extent is not `width`, and returns the others.
  std::vector<py::ssize_t> leading_shape(std::size_t width) const;
  /// Makes (..., 3, 4) into (..., 4, 4), with the last row of a pose.
  void append_last_rows();

 private:
  [[noreturn]] void refuse_shape(const std::string& wanted) const;

  bool single_ = false;
  py::array array_;
  const char* what_;
};

/// One value for each joint, from a flat list or array; none from None.
class JointArgument {
 public:
  JointArgument(py::handle source, const char* what);

  JointValues values() const { return {values_, size_}; }

 private:
  double values_[kMaxJoints];
  std::size_t size_ = 0;
};

bool read_flag(py::handle value);
double read_number(py::handle value, const char* what);
std::string read_name(py::handle name);
Eigen::Vector3d read_vector(py::handle source, const char* what);
/// A pose is 4x4, 3x4, or has `as_matrix`, like SciPy's RigidTransform.
Pose read_pose(py::handle source, const char* what, bool or_position = false,
               Tolerance* precision = nullptr);
/// (n, 4, 4), from any of those forms.
Numbers read_poses(py::handle source);
Pose from_row_major(const double* matrix);
void to_row_major(const Pose& pose, double* matrix);

inline py::ssize_t extent(std::size_t size) { return static_cast<py::ssize_t>(size); }

py::array new_array(std::initializer_list<py::ssize_t> shape, const double* values = nullptr);

/// Calls `write(q, out)` for each joint vector, to fill a result of shape (..., *each).
template <class Write>
py::array for_each_row(const Solver& solver, py::handle q, std::vector<py::ssize_t> each,
                       const Write& write) {
  const Numbers rows(q, "the joint values");
  std::vector<py::ssize_t> shape = rows.leading_shape(solver.dof());
  shape.insert(shape.end(), each.begin(), each.end());
  py::array_t<double> result(shape);
  const std::size_t count = rows.size() / solver.dof();
  for (std::size_t i = 0; i < count; ++i) {
    write(JointValues(rows.data() + i * solver.dof(), solver.dof()),
          result.mutable_data() + i * (result.size() / count));
  }
  return std::move(result);
}

template <class T>
py::array_t<T> new_vector(py::ssize_t size) {
  // From a shape, not a size: pybind11 before 2.12 misreads the item size of numpy 2.
  return py::array_t<T>(std::vector{size});
}

}  // namespace eaik_ros::python

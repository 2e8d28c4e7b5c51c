# Generates the service and message types.

find_package(ament_cmake REQUIRED)
find_package(ament_cmake_python REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(sensor_msgs REQUIRED)
find_package(std_msgs REQUIRED)
find_package(trajectory_msgs REQUIRED)

# Humble's generator looks for a Python of its own, and takes any python3.6 on the path first.
if(NOT PYTHON_EXECUTABLE)
  set(PYTHON_EXECUTABLE ${Python3_EXECUTABLE})
endif()

rosidl_generate_interfaces(${PROJECT_NAME}
  msg/IKSolution.msg srv/ComputeAllIK.srv srv/ComputeIKPath.srv
  DEPENDENCIES geometry_msgs sensor_msgs std_msgs trajectory_msgs)
ament_export_dependencies(rosidl_default_runtime)

# CMake refuses to export numpy's include path when .venv lies inside the checkout.
if(TARGET ${PROJECT_NAME}__rosidl_generator_py)
  set_property(TARGET ${PROJECT_NAME}__rosidl_generator_py PROPERTY INTERFACE_INCLUDE_DIRECTORIES "")
endif()

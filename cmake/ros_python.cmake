# Steers find_package(Python3) to the Python that ROS runs on, where there are several.

# As ament does. Otherwise a python3.13 anywhere on the path comes before python3.
set(Python3_FIND_UNVERSIONED_NAMES FIRST)

# That of pyenv or conda may be python3 too, so ask for the version that rclpy is installed for.
set(python_version 3.10)
if(EAIK_WITH_ROS AND NOT Python3_EXECUTABLE)
  string(REPLACE ":" ";" prefixes "$ENV{AMENT_PREFIX_PATH}")
  foreach(prefix IN LISTS prefixes)
    file(GLOB rclpy RELATIVE ${prefix} ${prefix}/lib/python3.*/*-packages/rclpy
      ${prefix}/local/lib/python3.*/*-packages/rclpy)
    if(rclpy MATCHES "python(3\\.[0-9]+)")
      set(python_version ${CMAKE_MATCH_1} EXACT)
      break()
    endif()
  endforeach()
endif()

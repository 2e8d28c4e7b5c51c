file(GLOB sources CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(_core NO_EXTRAS ${sources})
target_link_libraries(_core PRIVATE eaik_ros::core)
set_source_files_properties(module.cpp PROPERTIES
  COMPILE_DEFINITIONS EAIK_VERSION="${PROJECT_VERSION}" SKIP_PRECOMPILE_HEADERS ON)
target_precompile_headers(_core PRIVATE <pybind11/numpy.h> <Eigen/Geometry>)
if(NOT APPLE)
  # The core stays private, so that calls within it are direct.
  target_link_options(_core PRIVATE -Wl,--exclude-libs,ALL)
endif()

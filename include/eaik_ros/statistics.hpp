// Counts for benchmarks.
#pragma once

#include <cstddef>

namespace eaik_ros {

/// How often a query of this thread has fallen back on a numerical search, though its arm's method
/// is not `numerical`.
std::size_t last_resort_count();

}  // namespace eaik_ros

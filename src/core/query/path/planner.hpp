// The least travel through poses with few postures each, by dynamic programming over branches and
// turns.
#pragma once

#include "query/path/stages.hpp"

namespace eaik_ros::core::paths {

/// The motion that goes furthest, and of those the shortest. `accept` is heeded if `asking`; it is
/// then first put to the best motion through `horizon` poses, and to longer ones if that passes.
Motion plan_branches(Course& course, const std::vector<Stage>& stages, const Start& start,
                     bool asking, std::size_t horizon);

}  // namespace eaik_ros::core::paths

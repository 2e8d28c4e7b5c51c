// Where to cut the loop of six joints for the elimination. A special geometry works in few places.
#pragma once

#include <vector>

#include "derive/steps.hpp"

namespace eaik_ros::core {

struct Cut {
  SixJoints joints;
  int first;  ///< The step that is the loop's joint a.
  /// Zero for the chain as given. Otherwise `joints` is a general 6R arm about this near to it,
  /// with each slide replaced by a distant axis, and its solutions are only starting points.
  double bend;
};

/// The cuts that work, best first. Where none does, those of bent arms.
std::vector<Cut> choose_cuts(const Axes& six);

/// Other axes cut in the same place.
Cut recut(const Axes& six, const Cut& like);

/// Up to sixteen joint vectors.
struct Candidates {
  Postures block[2];
  int blocks;
  int effort;      ///< As in Roots.
  bool clustered;  ///< Likewise.
};

/// Returns whether the candidates are certain to be all the solutions of the cut's joints.
bool solve_cut(const Cut& cut, const Rigid& pose, Candidates& found, bool persist = true);

}  // namespace eaik_ros::core

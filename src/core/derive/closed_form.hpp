// Matches six axes to a decomposition, forward or inverted, and remodels them for it.
#pragma once

#include <optional>

#include "derive/steps.hpp"

namespace eaik_ros::core {

struct ClosedForm {
  const Decomposition* decomposition;
  SixJoints joints;
  double deviation;
  int virtual_joints;

  bool exact() const { return deviation <= kExactDeviation; }
  /// Whether it is a faster or safer way than `other`.
  bool beats(const ClosedForm& other) const;
};

/// The best class that the axes are in or near. They must not be degenerate.
std::optional<ClosedForm> match_closed_form(const Axes& six);

/// Other axes in the same class, such as those of the same arm with a joint held elsewhere.
ClosedForm refit(const Axes& six, const ClosedForm& like);

}  // namespace eaik_ros::core

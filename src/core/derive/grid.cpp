#include "derive/grid.hpp"

#include <algorithm>
#include <cmath>

namespace eaik_ros::core {

Span span_of(double lower, double upper, bool slides, bool periodic, double centre, double far) {
  const double width = slides ? 2 * far : periodic ? kTurn : 4 * kTurn;
  if (upper - lower <= width) return {lower, upper};
  const double from = std::max(lower, std::min((slides ? 0 : centre) - width / 2, upper - width));
  return {from, from + width};
}

/// Even steps for the first free joint, and irrational ones that fill the gaps for the others.
double share_of(const Grid& grid, int index, int free_joint) {
  if (free_joint == 0) return grid.first + index * grid.step;
  const double turns =
      0.5 + (index + grid.first / grid.step) * std::sqrt(2.0 + 3 * (free_joint - 1) * free_joint);
  return turns - std::floor(turns);
}

Span usual_span(const Arm& arm, int j) {
  return span_of(arm.lower[j], arm.upper[j], arm.slides[j], arm.periodic[j], 0, kLongestSlide);
}

Grid Grid::usual(const Slicer& slicer) {
  return keeps_lanes(slicer) ? ends(kCells * kStride + 1) : coarse(slicer);
}

bool keeps_lanes(const Slicer& slicer) {
  const auto* form = std::get_if<ClosedForm>(&slicer.typical);
  return slicer.free.size() == 1 && form != nullptr && !form->decomposition->quartic;
}

std::vector<Slice> slices_across_limits(const Arm& arm, const Slicer& slicer) {
  for (const int j : slicer.free) {
    if (arm.slides[j] && !(arm.upper[j] - arm.lower[j] <= kLongestSlide)) return {};
  }
  std::vector<Slice> slices;
  const Grid grid = Grid::usual(slicer);
  for (int index = 0; index < grid.count; ++index) {
    double values[kMaxVariables];
    for (int i = 0; i < int(slicer.free.size()); ++i) {
      values[i] = usual_span(arm, slicer.free[i]).at(share_of(grid, index, i));
    }
    slices.push_back(slicer.at(arm.axes, values));
  }
  return slices;
}

}  // namespace eaik_ros::core

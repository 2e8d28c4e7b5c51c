// The values at which a redundant arm's free joints are held.
#pragma once

#include "derive/arm.hpp"

namespace eaik_ros::core {

/// A slide without limits is sampled as if it were this many metres long.
constexpr double kLongestSlide = 10;

struct Span {
  double from, to;

  double at(double share) const { return from + share * (to - from); }
};

/// All the distinct values of a variable, on the turn nearest `centre`. `far` bounds a slide.
Span span_of(double lower, double upper, bool slides, bool periodic, double centre, double far);

/// A sweep by chords starts with kCells cells, and can halve each until it is 1 / kStride as wide.
inline constexpr int kCells = 20, kStride = 16;

/// Where a sweep's slices lie, as shares of the range of its first free joint.
struct Grid {
  int count;
  double first, step;

  /// The middles of `count` equal cells, or some other `phase` within them.
  static Grid cells(int count, double phase = 0.5) { return {count, phase / count, 1.0 / count}; }
  /// A little past both ends, where the geometry may be special.
  static Grid ends(int count) { return {count, -0.003, 1.007 / (count - 1)}; }
  /// For a sweep that takes every slice.
  static Grid coarse(const Slicer& slicer) { return cells(slicer.free.size() > 1 ? 48 : 12); }
  /// That of the first pass of every query.
  static Grid usual(const Slicer& slicer);
};

/// Whether each branch stays in its lane from one slice to the next.
bool keeps_lanes(const Slicer& slicer);

/// The slices of the usual grid across the limits; none if they depend on the pose.
std::vector<Slice> slices_across_limits(const Arm& arm, const Slicer& slicer);

double share_of(const Grid& grid, int index, int free_joint);
Span usual_span(const Arm& arm, int variable);

}  // namespace eaik_ros::core

// The solver samples a self-motion at even values of one joint, so it leaves a gap wherever that
// joint stands still while others move. Continuation by arc length has no such place.
#include "query/path/samples.hpp"

#include <algorithm>
#include <numeric>

#include "solve/turns.hpp"

namespace eaik_ros::core::paths {
namespace {

/// Radians between the samples of a continuum that `accept` must refuse for a pose to have no
/// posture. Other turns are shown to it too, if that makes no more than kMostLooks postures.
constexpr double kClosestLook = 0.03, kMostLooks = 1024;
/// Of the spacing. A posture this near to a known one adds nothing. It is under one, so that a
/// whole step leaves its own start behind.
constexpr double kCovered = 0.7;
/// Radians or metres. More than any gap in a closed curve; slides without limits can make open
/// ones.
constexpr double kLongestGap = 2 * kTurn;

bool is_covered(const Course& course, const std::vector<double>& rows, const double* q,
                double reach) {
  const int n = course.variables;
  for (std::size_t at = 0; at < rows.size(); at += n) {
    double left = reach * reach;
    for (int j = 0; j < n && left > 0; ++j) {
      const double step = course.task.difference(j, q[j], rows[at + j]);
      left -= step * step;
    }
    if (left > 0) return true;
  }
  return false;
}

/// Appends postures along the curve from one row, until a limit or another row is met.
void continue_from(const Course& course, Tracker& tracker, std::size_t pose, std::size_t row,
                   double step, std::vector<double>& rows) {
  const int n = course.variables;
  const JointBox limits(course.arm);
  double q[kMaxVariables];
  std::copy_n(&rows[row * n], n, q);
  if (!tracker.exact(pose, q)) return;
  std::vector<double> tangent, last;
  for (double gone = 0; gone < kLongestGap; gone += std::abs(step)) {
    tangent.clear();
    if (tracker.offset().append_self_motion(tangent) != 1) return;
    if (std::inner_product(last.begin(), last.end(), tangent.begin(), 0.0) < 0) step = -step;
    last = tangent;
    for (int j = 0; j < n; ++j) q[j] += step * tangent[j];
    if (tracker.settle(pose, limits, false, q) == Tracker::Result::kMissed) return;
    if (is_covered(course, rows, q, kCovered * std::abs(step))) return;
    rows.insert(rows.end(), q, q + n);
  }
}

}  // namespace

std::vector<double> sample_evenly(const Course& course, Tracker& tracker, std::size_t pose,
                                  JointValues seed, double resolution) {
  const Solutions found = course.solve(pose, seed, resolution);
  std::vector<double> rows(found.values.data(), found.values.data() + found.size() * found.dof);
  for (std::size_t row = 0; row < found.size() && tracker.freedoms() == 1; ++row) {
    for (const double step : {resolution, -resolution}) {
      continue_from(course, tracker, pose, row, step, rows);
    }
  }
  return rows;
}

bool accepts_any(Course& course, Tracker& tracker, std::size_t pose) {
  const int n = course.variables;
  const std::vector<double> samples = sample_evenly(course, tracker, pose, {}, kClosestLook);
  // A chain without variables has one posture, which takes no room.
  const std::size_t count = n > 0 ? samples.size() / n : 1;
  for (std::size_t index = 0; index < count; ++index) {
    std::vector<double> rows;
    course.task.append_row(samples.data() + index * n, rows);
    const Turns turns(course.task, rows.data(), 1);
    if (double(count) * turns.variants() <= kMostLooks) turns.append_others(rows);
    for (std::size_t at = 0; at < rows.size(); at += course.arm.dof) {
      double q[kMaxVariables];
      course.task.from_row(&rows[at], q);
      if (course.has_configuration(q) && course.accepts(pose, q)) return true;
    }
  }
  return false;
}

}  // namespace eaik_ros::core::paths

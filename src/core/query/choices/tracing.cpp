#include "query/choices/tracing.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/simd/trigonometry.hpp"

namespace eaik_ros::core {
namespace {

/// Radians along the curve. The shortest is where two curves truly cross.
constexpr double kLongestStep = 0.5, kShortestStep = 1e-5;
/// Of the angle by which the tangent may turn in a step; a cubic then fits the arc closely.
constexpr double kLeastCosine = 0.96;
/// Radians. A correction this short leaves the tangent right, even beside a singularity.
constexpr double kLastCorrection = 2e-5;
constexpr int kMostCorrections = 5;
/// Radians. A point this near to an arc's cubic lies on that arc.
constexpr double kOnArc = 1e-3;
/// Several times the steps of the longest self-motion of a real arm.
constexpr std::size_t kMostArcs = 6000;
/// The ratio of an arc's slopes within which Newton's method finds its one crossing.
constexpr double kSteadySlopes = 2;

struct Node {
  Seven q, tangent;
  double height, slope;  ///< Of the elbow over its plane.
  int orientation;       ///< The same all along a curve, and most often not on the next.
};

struct Arc {
  Node from, to;
  double length;

  /// Hermite's cubic, for `s` from 0 to 1.
  Seven at(double s) const {
    const double r = 1 - s;
    return from.q * (r * r * (1 + 2 * s)) + to.q * (s * s * (1 + 2 * r)) +
           (from.tangent * r - to.tangent * s) * (length * r * s);
  }

  bool holds(const Seven& q) const {
    Seven away;
    for (int j = 0; j < kSeven; ++j) {
      away[j] = q[j] - from.q[j];
      away[j] -= kTurn * baseline::nearest_integer(away[j] * (1 / kTurn));
      if (std::abs(away[j]) > length + kOnArc) return false;
    }
    const Seven chord = to.q - from.q;
    double s = away.dot(chord) / chord.squaredNorm();
    s += (from.q + away - at(s)).dot(chord) / chord.squaredNorm();
    return (from.q + away - at(std::clamp(s, 0.0, 1.0))).norm() < kOnArc;
  }
};

/// The point of the curve across `heading` from `q`.
std::optional<Node> correct(const ElbowPlane& goal, Seven q, const Seven& heading) {
  for (int count = 0; count < kMostCorrections; ++count) {
    ElbowPlane::Linear model = goal.linearise(q);
    const Seven rise = model.jacobian.row(6);
    const double height = -model.residual[6];
    model.jacobian.row(6) = heading, model.residual[6] = 0;
    const Seven step = model.solve(model.residual);
    if (!(step.norm() < kLongestStep)) return std::nullopt;
    q += step;
    if (step.norm() > kLastCorrection) continue;
    Node node{q, {}, height + rise.dot(step), 0, 0};
    node.tangent = model.solve(Seven::Unit(6), &node.orientation).normalized();
    node.slope = rise.dot(node.tangent);
    return node;
  }
  return std::nullopt;
}

/// Appends arcs from `start` on. Tells whether they came round to it again.
bool follow(const ElbowPlane& goal, const Node& start, std::vector<Arc>& arcs) {
  Node here = start;
  Seven bend = Seven::Zero();
  for (double step = 0.5 * kLongestStep, gone = 0; arcs.size() < kMostArcs;) {
    const auto next =
        correct(goal, here.q + step * here.tangent + 0.5 * step * step * bend, here.tangent);
    const double cosine = next ? next->tangent.dot(here.tangent) : 0;
    if (cosine < kLeastCosine || (next->orientation != here.orientation && step > kShortestStep)) {
      if (step <= kShortestStep) return false;
      step *= 0.5;
      continue;
    }
    arcs.push_back({here, *next, (next->q - here.q).norm()});
    if (gone > 4 * kOnArc && here.tangent.dot(start.tangent) > 0 && arcs.back().holds(start.q))
      return true;
    gone += arcs.back().length;
    bend = (next->tangent - here.tangent) / arcs.back().length;
    here = *next;
    // Twice the step turns twice as far, which is four times the cosine's shortfall.
    if (1 - cosine < 0.25 * (1 - kLeastCosine)) step = std::min(1.7 * step, kLongestStep);
  }
  return false;
}

/// Halves the arc until each part is clear of the plane, or crosses it at a steady slope.
void add_crossings(const ElbowPlane& goal, const Arc& arc, std::vector<Seven>& points) {
  const double from = arc.from.height, to = arc.to.height;
  const auto [least, most] = std::minmax({arc.from.slope, arc.to.slope, (to - from) / arc.length});
  const bool steady = least > 0 ? most < kSteadySlopes * least : least > kSteadySlopes * most;
  const double rise = arc.length * std::max(-least, most);
  if (from * to > 0 && (steady || std::min(std::abs(from), std::abs(to)) > rise)) return;
  if (steady) return points.push_back(arc.at(from / (from - to)));
  const bool flat = rise < kPoseTolerance || arc.length < kShortestStep;
  const auto middle =
      flat ? std::nullopt : correct(goal, arc.at(0.5), (arc.to.q - arc.from.q) / arc.length);
  if (!middle) return points.push_back(arc.at(0.5));
  for (const auto& [first, last] : {std::pair(arc.from, *middle), std::pair(*middle, arc.to)}) {
    const double length = (last.q - first.q).norm();
    if (length < 0.9 * arc.length) add_crossings(goal, {first, last, length}, points);
  }
}

}  // namespace

std::vector<Seven> crossings(const ElbowPlane& goal, const std::vector<Seven>& starts) {
  // Any heading will do that is not at right angles to the curve.
  const Seven heading =
      (Seven() << 0.83, 0.31, -0.59, 0.17, 0.97, -0.41, 0.11).finished().normalized();
  std::vector<Arc> arcs;
  std::vector<Seven> points;
  for (const Seven& q : starts) {
    if (std::any_of(arcs.begin(), arcs.end(), [&](const Arc& arc) { return arc.holds(q); }))
      continue;
    const auto start = correct(goal, q, heading);
    if (start && follow(goal, *start, arcs)) continue;
    // At a singularity the solutions need not form a curve, and only Newton's method can go on.
    points.push_back(q);
    if (!start) continue;
    follow(goal, {start->q, -start->tangent, start->height, -start->slope, -start->orientation},
           arcs);
  }
  for (const Arc& arc : arcs) add_crossings(goal, arc, points);
  return points;
}

}  // namespace eaik_ros::core

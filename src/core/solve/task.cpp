#include "solve/task.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "kernel/simd/trigonometry.hpp"
#include "model/input.hpp"
#include "model/scatter.hpp"
#include "model/text.hpp"

namespace eaik_ros::core {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

double excess_of(double value, double lower, double upper) {
  return std::max(value - upper, lower - value);
}

/// A slide before the first turning joint keeps its direction, so it must bring the rest of the arm
/// within reach of the goal. On a long rail or a mobile base that is a small part of its range.
std::optional<Span> span_of_carriage(const Task& task, int j) {
  const auto& axes = task.arm.axes.list;
  if (!task.arm.slides[j] || task.arm.coupled()) return std::nullopt;
  double reach = task.arm.length;
  bool turned = false;
  for (int i = 0; i < task.variables; ++i) {
    turned |= !axes[i].slides;
    if (i == j && turned) return std::nullopt;
    if (i == j || !axes[i].slides) continue;
    const double travel = std::max(-task.bounds.lower[i], task.bounds.upper[i]);
    reach += std::min(travel, kLargestValue) *
             (turned ? 1 : std::abs(axes[i].direction.dot(axes[j].direction)));
  }
  const double centre = axes[j].direction.dot(Vector3d(task.pose.position) - axes[0].point);
  const double lower = task.bounds.lower[j], upper = task.bounds.upper[j];
  if (reach >= kLongestSlide || !(lower <= upper)) return std::nullopt;
  return Span{std::clamp(centre - reach, lower, upper), std::clamp(centre + reach, lower, upper)};
}

}  // namespace

double nearest_turn(double value, double seed, double lower, double upper, double margin) {
  const double centre = std::clamp(seed, lower, upper);
  const double near = value + kTurn * baseline::nearest_integer((centre - value) * (1 / kTurn));
  const double other = near - std::copysign(kTurn, near - centre);
  return excess_of(near, lower, upper) > std::max(margin, excess_of(other, lower, upper)) ? other
                                                                                          : near;
}

Task::Task(const Arm& solved, const Query& query)
    : arm(solved),
      kernel(kernels()),
      variables(arm.variables),
      seeded(!query.seed.empty()),
      position_only(query.position_only),
      bounds{arm.lower, arm.upper, seed, arm.weight, centre_, radius_, arm.periodic, variables} {
  if (seeded) check_seed(query.seed, arm.dof);
  for (int j = 0; j < variables; ++j) seed[j] = seeded ? query.seed[arm.column[j]] : 0;
  if (!query.limits) {
    for (int j = 0; j < variables; ++j) lower_[j] = -(upper_[j] = arm.farthest(j));
    bounds.lower = lower_, bounds.upper = upper_;
  }
  if (!query.max_change.empty()) apply_max_change(query);
  centre_turns();
}

void Task::reseed(const double* q) {
  std::copy_n(q, variables, seed);
  centre_turns();
}

void Task::centre_turns() {
  for (int j = 0; j < variables; ++j) {
    const double lower = bounds.lower[j], upper = bounds.upper[j];
    const bool whole_turn = upper - lower >= kTurn;
    centre_[j] =
        whole_turn ? std::min(std::max(seed[j], lower + kPi), upper - kPi) : 0.5 * (lower + upper);
    const bool clear = seed[j] > lower + 3.15 && seed[j] < upper - 3.15;
    radius_[j] = clear ? kInfinity : std::min(kPi, 0.5 * (upper - lower));
  }
}

void Task::apply_max_change(const Query& query) {
  check_length(query.max_change, arm.dof, "max_change");
  for (int index = 0, j = 0; index < arm.dof; ++index) {
    const double change = query.max_change[index], from = seeded ? query.seed[index] : 0;
    if (!(change >= 0)) refuse("max_change holds " + number(change) + "; none may be below zero");
    const bool moves = j < variables && arm.column[j] == index;
    const double nearest =
        moves ? std::clamp(from, bounds.lower[j], bounds.upper[j]) : arm.held[index];
    if (std::abs(nearest - from) > change) {
      out_of_range = {index, nearest, from + std::copysign(change, nearest - from)};
    }
    j += moves;
  }
  if (out_of_range.joint >= 0) return;
  double change[kMaxVariables];
  from_row(query.max_change.data, change);
  narrow(change);
}

void Task::narrow(const double* change) {
  for (int j = 0; j < variables; ++j) {
    // The caller will subtract the seed, and must not find the bound passed by a rounding.
    double least = seed[j] - change[j], most = seed[j] + change[j];
    if (seed[j] - least > change[j]) least = std::nextafter(least, seed[j]);
    if (most - seed[j] > change[j]) most = std::nextafter(most, seed[j]);
    const double lower = bounds.lower[j], upper = bounds.upper[j];
    lower_[j] = std::clamp(least, lower, upper), upper_[j] = std::clamp(most, lower, upper);
  }
  bounds.lower = lower_, bounds.upper = upper_;
  centre_turns();
}

double Task::beyond_reach() const {
  for (int i = 0; i < arm.linkage.step_count; ++i) {
    if (arm.steps[i].slides) return 0;
  }
  const Vector3d centre = variables > 0 ? arm.axes.list[0].point : arm.axes.tip.translation();
  const double beyond = (Vector3d(pose.position) - centre).norm() - arm.length;
  return beyond > 10 * kPoseTolerance ? beyond : 0;
}

Span Task::span(int j) const {
  if (const auto within_reach = span_of_carriage(*this, j)) return *within_reach;
  const double far =
      arm.slides[j]
          ? 2 * (arm.length + (Vector3d(pose.position) - arm.axes.tip.translation()).norm())
          : 0;
  return span_of(bounds.lower[j], bounds.upper[j], arm.slides[j], arm.periodic[j], seed[j],
                 std::min(far, kLargestValue));
}

void Task::scatter_inside(int index, double* q) const {
  for (int j = 0; j < variables; ++j) q[j] = span(j).at(0.5 + 0.5 * scatter(index, j));
}

bool Task::inside(const double* q) const {
  for (int j = 0; j < variables; ++j) {
    if (!(q[j] >= bounds.lower[j] && q[j] <= bounds.upper[j])) return false;
  }
  return true;
}

void Task::clamp(double* q) const {
  for (int j = 0; j < variables; ++j) q[j] = std::clamp(q[j], bounds.lower[j], bounds.upper[j]);
}

Violation Task::place(double* q, double margin) const {
  Violation worst;
  double most = 0;
  for (int j = 0; j < variables; ++j) {
    const double lower = bounds.lower[j], upper = bounds.upper[j];
    if (arm.periodic[j]) q[j] = nearest_turn(q[j], seed[j], lower, upper, margin);
    const double excess = excess_of(q[j], lower, upper);
    if (excess > most) most = excess, worst = {arm.column[j], q[j], q[j] > upper ? upper : lower};
  }
  return worst;
}

double Task::distance(const double* q) const {
  double sum = 0;
  for (int j = 0; j < variables; ++j) sum += arm.weight[j] * std::abs(q[j] - seed[j]);
  return sum;
}

double Task::squared_distance(const double* q) const {
  double sum = 0;
  for (int j = 0; j < variables; ++j) {
    const double away = arm.weight[j] * (q[j] - seed[j]);
    sum += away * away;
  }
  return sum;
}

double Task::difference(int variable, double a, double b) const {
  if (!arm.periodic[variable]) return a - b;
  return a - b - kTurn * baseline::nearest_integer((a - b) * (1 / kTurn));
}

double Task::gap(const double* a, const double* b) const {
  double largest = 0;
  for (int j = 0; j < variables; ++j)
    largest = std::max(largest, std::abs(difference(j, a[j], b[j])));
  return largest;
}

void Task::to_row(const double* q, double* row) const {
  std::copy_n(arm.held, arm.dof, row);
  for (int j = 0; j < variables; ++j) row[arm.column[j]] = q[j];
}

void Task::append_row(const double* q, std::vector<double>& rows) const {
  rows.resize(rows.size() + arm.dof);
  to_row(q, &rows[rows.size() - arm.dof]);
}

void Task::from_row(const double* row, double* q) const {
  for (int j = 0; j < variables; ++j) q[j] = row[arm.column[j]];
}

Rigid displaced(const Task& task, double size) {
  const Eigen::AngleAxisd turn(size, any_direction(100));
  using Rotation = Eigen::Map<Eigen::Matrix<double, 3, 3, Eigen::RowMajor>>;
  Rigid pose = task.pose;
  Rotation(pose.rotation[0]) = turn.toRotationMatrix() * Rotation(pose.rotation[0]);
  Eigen::Map<Vector3d>(pose.position) += size * task.arm.axes.size * any_direction(200);
  return pose;
}

}  // namespace eaik_ros::core

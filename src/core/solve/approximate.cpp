#include "solve/approximate.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "kernel/newton/factors.hpp"
#include "model/scatter.hpp"

namespace eaik_ros::core {
namespace {

using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, kMaxVariables, 1>;
using Square =
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, kMaxVariables, kMaxVariables>;

/// Levenberg and Marquardt's method, with a joint held while it presses against its bound.
class Descent {
 public:
  explicit Descent(const Task& task) : task_(task), goal_(task.goal()) {}

  /// Returns the cost where it ends.
  double run(Vector& q) {
    task_.clamp(q.data());
    double cost = evaluate(q), damping = 1e-2 + 0.5 * cost;
    bool moved = true;
    for (int iteration = 0; iteration < 300 && cost > 1e-28 && damping < 1e12; ++iteration) {
      // Gauss and Newton's curvature is the safer start, but crawls if much error is left.
      if (moved) form_equations(q, iteration >= 10 && cost > 1e-10);
      Square damped = normal_;
      damped.diagonal().array() += damping;
      const Eigen::LLT<Square> factors(damped);
      if (factors.info() != Eigen::Success) {
        damping *= 4, moved = false;
        continue;
      }
      const Vector step = factors.solve(downhill_);
      if (!(step.squaredNorm() > 1e-20)) break;
      Vector trial = q + step;
      task_.clamp(trial.data());
      const double trial_cost = evaluate(trial);
      const double expected = step.dot(downhill_ + damping * step);
      moved = trial_cost < cost;
      damping *= cost - trial_cost > 0.5 * expected   ? 0.4
                 : cost - trial_cost > 0.2 * expected ? 1
                                                      : 3;
      damping = std::max(damping, 1e-12);
      if (moved) q = trial, cost = trial_cost;
    }
    return cost;
  }

 private:
  double evaluate(const Vector& q) {
    baseline::linearise(task_.arm.linkage, goal_, q.data(), model_);
    const double size = task_.arm.axes.size;
    return model_.squared_position_error * size * size + model_.squared_rotation_error;
  }

  double product(const double (&a)[6], const double (&b)[6]) const {
    using namespace baseline;
    const double size = task_.arm.axes.size;
    return size * size * dot(linear_part(a), linear_part(b)) +
           dot(angular_part(a), angular_part(b));
  }

  /// At `q`, which was evaluated last. Fills the lower triangle.
  void form_equations(const Vector& q, bool true_curvature) {
    constexpr double kDifference = 1e-7;
    const int n = task_.variables;
    normal_.setZero(n, n), downhill_.setZero(n);
    bool held[kMaxVariables];
    for (int j = 0; j < n; ++j) {
      const double pull = product(model_.column[j], model_.residual);
      held[j] = q[j] == (pull > 0 ? task_.bounds.upper : task_.bounds.lower)[j];
      if (!held[j]) downhill_[j] = pull;
    }
    for (int j = 0; j < n; ++j) {
      if (held[j]) continue;
      if (true_curvature) evaluate(q + kDifference * Vector::Unit(n, j));
      for (int k = 0; k <= j; ++k) {
        if (held[k]) continue;
        normal_(j, k) =
            true_curvature
                ? (downhill_[k] - product(model_.column[k], model_.residual)) / kDifference
                : product(model_.column[j], model_.column[k]);
      }
    }
  }

  const Task& task_;
  Goal goal_;
  Linearised model_;
  Square normal_;
  Vector downhill_;
};

}  // namespace

void approximate(const Task& task, double* q) {
  Descent descent(task);
  Vector best = Vector::Map(task.seed, task.variables);
  double least = descent.run(best);
  // With a seed, two small pushes get off a saddle, such as a stretched arm that has to shorten.
  for (int start = 0; start < (task.seeded ? 2 : 24); ++start) {
    Vector other = best;
    for (int j = 0; j < task.variables; ++j)
      other[j] += (start == 0 ? 0.01 : -0.01) * scatter(0, j);
    if (!task.seeded) task.scatter_inside(start, other.data());
    const double cost = descent.run(other);
    if (cost < least * (1 - 1e-6) - 1e-20) least = cost, best = other;
  }
  std::copy_n(best.data(), task.variables, q);
}

}  // namespace eaik_ros::core

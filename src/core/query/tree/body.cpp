// Each step is the least change d, by the joints' weights W, that removes the tips' errors r:
// d = p + W^-2 J' (J W^-2 J' + damping)^-1 (r - J p), where p is a pull towards the seed.
#include "query/tree/body.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/forward.hpp"

namespace eaik_ros::core {
namespace {

/// Metres and radians. Well inside the pose tolerance.
constexpr double kExact = 0.05 * kPoseTolerance;
/// Keeps the equations solvable where the tips ask for more than the joints can do.
constexpr double kLeastDamping = 1e-13;
/// Times the squared error, as in Levenberg and Marquardt's method: at first, and at the most.
constexpr double kFirstDamping = 0.05, kMostDamping = 1e6;
constexpr int kMostSteps = 100;
/// Steps in a row that may gain too little.
constexpr int kPatience = 3;
/// A slide ends after this many strides, or with one that gains less than this share.
constexpr int kMostStrides = 12;
constexpr double kLeastGain = 5e-3;
/// Radians or metres in any joint. Settling undoes much of a longer stride.
constexpr double kLongestStride = 0.5;

using Six = Eigen::Matrix<double, 6, 1>;

/// What a tip must do to meet its goal, and the directions in which that counts.
struct Miss {
  Six residual = Six::Zero();
  Eigen::Matrix3d shifts = Eigen::Matrix3d::Zero(), turns = Eigen::Matrix3d::Zero();  ///< As rows.

  Miss(const Pose& tip, const Pose& goal, const Relaxation& free, bool position_only) {
    const Vector3d away = goal.linear().transpose() * (goal.translation() - tip.translation());
    for (int i = 0; i < 3; ++i) {
      const double half = free.position_box[i];
      if (std::abs(away[i]) < half) continue;
      residual[i] = away[i] - std::copysign(half, away[i]);
      shifts.row(i) = goal.linear().col(i);
    }
    if (position_only) return;
    if (free.spin_axis) {
      const Vector3d axis = free.spin_axis->stableNormalized();
      lean(tip.linear() * axis, goal.linear() * axis, free.max_tilt);
    } else {
      const Eigen::AngleAxisd turn(Eigen::Matrix3d(goal.linear() * tip.linear().transpose()));
      residual.tail<3>() = turn.angle() * turn.axis();
      turns.setIdentity();
    }
  }

  void lean(const Vector3d& axis, const Vector3d& wanted, double max_tilt) {
    Vector3d about = axis.cross(wanted);
    const double angle = std::atan2(about.norm(), axis.dot(wanted));
    if (angle < max_tilt || max_tilt >= kPi) return;
    about -= axis * axis.dot(about);
    about = about.norm() > kRounding ? about.normalized() : axis.unitOrthogonal();
    residual[3] = angle - max_tilt;
    turns.row(0) = about;
    if (max_tilt == 0) turns.row(1) = axis.cross(about);
  }
};

}  // namespace

Body::Body(const Topology& topology, const Group& group, const Wish& wish)
    : topology_(topology),
      group_(group),
      wish_(wish),
      height_(6 * group.tips.size()),
      width_(group.columns.size()),
      variable_(topology.dof()),
      jacobian_(height_ * width_),
      residual_(height_),
      normal_(height_ * height_),
      ease_(width_) {
  for (std::size_t j = 0; j < width_; ++j) variable_[group.columns[j]] = int(j);
}

double Body::distance(const Row& q) const {
  double sum = 0;
  for (const int j : group_.columns)
    sum += std::pow(topology_.weight[j] * (q[j] - wish_.seed[j]), 2);
  return sum;
}

double Body::error(const Row& q, std::size_t member) {
  return std::sqrt(linearise(q, member, false));
}

double Body::error(const Row& q) {
  double sum = 0;
  for (std::size_t member = 0; member < group_.tips.size(); ++member)
    sum += linearise(q, member, false);
  return std::sqrt(sum);
}

bool Body::reaches(const Row& q) const {
  const Tolerance &own = topology_.options.tolerance, &asked = wish_.query.tolerance;
  return std::all_of(group_.tips.begin(), group_.tips.end(), [&](std::size_t tip) {
    const Route& route = topology_.routes[tip];
    const PoseError error = route.limb->goals().error(route.tip(q), wish_.poses[tip]);
    return error.position <= std::max({kPoseTolerance, own.position, asked.position}) &&
           (wish_.query.position_only ||
            error.orientation <= std::max({kPoseTolerance, own.orientation, asked.orientation}));
  });
}

/// Returns the squared error.
double Body::linearise(const Row& q, std::size_t member, bool with_jacobian) {
  const std::size_t tip = group_.tips[member];
  const Route& route = topology_.routes[tip];
  Vector3d axis[kMaxJoints], point[kMaxJoints];
  Pose frame = Pose::Identity();
  for (std::size_t i = 0; i < route.drives.size(); ++i) {
    advance(frame, route.chain.joints[i], route.drives[i].value(q.data()));
    axis[i] = frame.linear() * route.chain.joints[i].axis * route.drives[i].gain;
    point[i] = frame.translation();
  }
  frame = frame * route.chain.tool;
  const Miss miss(frame, wish_.poses[tip], topology_.tips[tip].relaxation,
                  wish_.query.position_only);
  if (!with_jacobian) return miss.residual.squaredNorm();

  Six::Map(&residual_[6 * member]) = miss.residual;
  for (std::size_t i = 0; i < route.drives.size(); ++i) {
    auto rate = Six::Map(column(variable_[route.drives[i].column]) + 6 * member);
    if (route.chain.joints[i].type == JointType::kPrismatic) {
      rate.head<3>() += miss.shifts * axis[i];
    } else {
      rate.head<3>() += miss.shifts * axis[i].cross(frame.translation() - point[i]);
      rate.tail<3>() += miss.turns * axis[i];
    }
  }
  return miss.residual.squaredNorm();
}

double Body::linearise(const Row& q) {
  std::fill(jacobian_.begin(), jacobian_.end(), 0.0);
  double sum = 0;
  for (std::size_t member = 0; member < group_.tips.size(); ++member)
    sum += linearise(q, member, true);
  return std::sqrt(sum);
}

/// Solves `normal_`, of which the lower half is set, for `wanted_`, by Cholesky's method.
bool Body::solve_multipliers() {
  factor_ = normal_, multipliers_ = wanted_;
  for (std::size_t i = 0; i < height_; ++i) {
    double* row = &factor_[i * height_];  // its diagonal entry holds the inverse
    for (std::size_t j = 0; j <= i; ++j) {
      const double* earlier = &factor_[j * height_];
      double sum = row[j];
      for (std::size_t k = 0; k < j; ++k) sum -= row[k] * earlier[k];
      if (j == i && !(sum > 0)) return false;
      row[j] = j < i ? sum * earlier[j] : 1 / std::sqrt(sum);
    }
    for (std::size_t k = 0; k < i; ++k) multipliers_[i] -= row[k] * multipliers_[k];
    multipliers_[i] *= row[i];
  }
  for (std::size_t i = height_; i-- > 0;) {
    const double* row = &factor_[i * height_];
    multipliers_[i] *= row[i];
    for (std::size_t k = 0; k < i; ++k) multipliers_[k] -= row[k] * multipliers_[i];
  }
  return true;
}

/// One step from `q`, where the body must be linearised, with a share `pull` of the way to the
/// seed. A joint that would pass a bound stops on it, and the others make up for that.
bool Body::plan(const Row& q, double pull, bool weighed, double damping, Row& next) {
  const auto& columns = group_.columns;
  const auto add = [&](std::size_t j, double ease, double motion) {
    const double* rate = column(j);
    for (std::size_t i = 0; i < height_; ++i) {
      if (rate[i] == 0) continue;
      wanted_[i] -= rate[i] * motion;
      for (std::size_t k = 0; k <= i; ++k) normal_[i * height_ + k] += ease * rate[i] * rate[k];
    }
  };
  const auto pulled = [&](int at) { return pull * (wish_.seed[at] - q[at]); };
  next = q, wanted_ = residual_;
  std::fill(normal_.begin(), normal_.end(), 0.0);
  double easiest = 1;
  for (std::size_t j = 0; j < width_; ++j) {
    ease_[j] = weighed ? 1 / std::pow(topology_.weight[columns[j]], 2) : 1;
    easiest = std::max(easiest, ease_[j]);
    add(j, ease_[j], pulled(columns[j]));
  }
  for (std::size_t i = 0; i < height_; ++i)
    normal_[i * height_ + i] += damping + kLeastDamping * easiest;

  for (bool stopped = true; stopped;) {
    if (!solve_multipliers()) return false;
    stopped = false;
    for (std::size_t j = 0; j < width_; ++j) {
      if (ease_[j] == 0) continue;
      const int at = columns[j];
      double push = 0;
      for (std::size_t i = 0; i < height_; ++i) push += column(j)[i] * multipliers_[i];
      const double wanted = q[at] + pulled(at) + ease_[j] * push;
      next[at] = std::clamp(wanted, wish_.lower[at], wish_.upper[at]);
      if (next[at] == wanted) continue;
      add(j, -ease_[j], next[at] - q[at] - pulled(at));
      ease_[j] = 0, stopped = true;
    }
  }
  return true;
}

bool Body::settle(Row& q, bool weighed, double gain) {
  double error = linearise(q), damping = kFirstDamping;
  for (int step = 0, slow = 0; error > kExact; ++step) {
    if (step == kMostSteps || slow == kPatience || damping > kMostDamping) return false;
    if (!plan(q, 0, weighed, damping * error * error, trial_)) {
      damping *= 10;
    } else if (const double after = linearise(trial_); after < error) {
      slow = after > (1 - gain) * error ? slow + 1 : 0;
      q.swap(trial_), error = after, damping *= 0.5;
    } else {
      linearise(q);
      damping *= 10;
    }
  }
  return true;
}

void Body::slide(Row& q) {
  Row next;
  double least = distance(q), stride = kLongestStride;
  for (int count = 0; count < kMostStrides && least > 0; ++count) {
    linearise(q);
    if (!plan(q, 1, true, 0, next)) return;
    double longest = 0;
    for (const int j : group_.columns) longest = std::max(longest, std::abs(next[j] - q[j]));
    if (distance(next) > (1 - kLeastGain) * least && distance(next) <= least) return;
    const double share = std::min(1.0, stride / longest);
    for (const int j : group_.columns) {
      next[j] = std::clamp(q[j] + share * (next[j] - q[j]), wish_.lower[j], wish_.upper[j]);
    }
    if (!(settle(next, true, 0.5) && distance(next) < least)) {
      stride = 0.25 * share * longest;
      if (stride < kLeastGain * std::sqrt(least)) return;
      continue;
    }
    q.swap(next);
    const double before = std::exchange(least, distance(q));
    if (least > (1 - kLeastGain) * before) return;
  }
}

}  // namespace eaik_ros::core

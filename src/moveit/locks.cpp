#include "locks.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "log.hpp"

namespace eaik_ros::detail {
namespace {

/// Radians or metres from its lock within which a joint is there: a controller's following error.
constexpr double kFollowingError = 0.01;
/// The longest step that Servo, Pilz or a Cartesian path is usually set to take.
constexpr PoseError kLongestStep{0.05, 0.1};

}  // namespace

Locks::Locks(const GroupLinks& links, const Settings& settings)
    : links_(links), tips_(settings.tips), position_only_(settings.position_only) {
  const auto place = [&names = links.group().getVariableNames()](const std::string& name) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) {
      std::string known;
      for (const std::string& other : names) known += (known.empty() ? "" : ", ") + other;
      throw std::invalid_argument("locked_joints names '" + name + "', which is none of " + known);
    }
    return static_cast<std::size_t>(found - names.begin());
  };
  for (const auto& [name, value] : settings.locked) at_value_.push_back({name, place(name), value});
  for (const auto& name : settings.locked_at_seed) at_seed_.push_back({name, place(name)});
}

Held Locks::at(const std::vector<double>& seed) const {
  Held held;
  for (const Lock& lock : at_value_) held[lock.name] = lock.value;
  for (const Lock& lock : at_seed_) {
    const auto& bounds = links_.group().getParentModel().getVariableBounds(lock.name);
    const double value = seed[lock.variable];
    held[lock.name] = bounds.position_bounded_
                          ? std::clamp(value, bounds.min_position_, bounds.max_position_)
                          : value;
  }
  return held;
}

std::shared_ptr<const Limbs> Locks::applied(const Limbs& limbs, const Held& held) const {
  if (const std::scoped_lock guard(mutex_); last_ && last_->options().locked == held) return last_;
  SolverOptions options = limbs.options();
  if (held.size() != options.locked.size()) options.free_joints.clear();
  options.locked = held;
  auto derived = std::make_shared<const Limbs>(limbs.with_options(options));
  const std::scoped_lock guard(mutex_);
  return last_ = derived;
}

bool Locks::is_step(const std::vector<double>& seed, const Goals& goals) const {
  for (std::size_t tip = 0; tip < tips_.size(); ++tip) {
    const Eigen::Isometry3d step = links_.link_pose(tips_[tip].link, seed).inverse() * goals[tip];
    const auto& [axis, tilt, box] = tips_[tip].relaxation;
    const Eigen::Vector3d along = axis.value_or(Eigen::Vector3d::UnitZ()).normalized();
    const double lean = std::acos(std::clamp(along.dot(step.linear() * along), -1.0, 1.0));
    const double turn = axis ? lean - tilt : Eigen::AngleAxisd(step.linear()).angle();
    if (step.translation().norm() > kLongestStep.position + box.norm() ||
        (!position_only_ && turn > kLongestStep.orientation)) {
      return false;
    }
  }
  return true;
}

bool Locks::would_jump(const std::vector<double>& seed, const Goals& goals) const {
  const auto away = std::find_if(at_value_.begin(), at_value_.end(), [&](const Lock& lock) {
    return std::abs(seed[lock.variable] - lock.value) > kFollowingError;
  });
  if (away == at_value_.end() || !is_step(seed, goals)) return false;
  if (!warned_.exchange(true)) {
    RCLCPP_WARN(logger(),
                "Group '%s' refuses small steps while '%s' is at %g, since the arm would jump to "
                "its lock at %g. Move the joint there first, or leave locked_values out to hold it "
                "where it is",
                links_.group().getName().c_str(), away->name.c_str(), seed[away->variable],
                away->value);
  }
  return true;
}

}  // namespace eaik_ros::detail

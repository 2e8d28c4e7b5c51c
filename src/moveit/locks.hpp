// The joints that a query holds: at the values of the settings, or where the seed has them.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "limbs.hpp"

namespace eaik_ros::detail {

/// Values by variable name.
using Held = std::map<std::string, double>;

/// Any number of threads may share one.
class Locks {
 public:
  /// Throws if the group lacks one of the joints.
  Locks(const GroupLinks& links, const Settings& settings);

  bool follow_seed() const { return !at_seed_.empty(); }
  /// The settings' locks. One that follows the seed stops at its joint's limits.
  Held at(const std::vector<double>& seed) const;
  /// With `held` locked instead. The last are kept, since a path's steps all hold the same values.
  std::shared_ptr<const Limbs> applied(const Limbs& limbs, const Held& held) const;

  /// Whether the goals are a small step from the seed, while a locked joint has far to go. Logs the
  /// first such case.
  bool would_jump(const std::vector<double>& seed, const Goals& goals) const;

 private:
  struct Lock {
    std::string name;
    std::size_t variable = 0;
    double value = 0;
  };

  bool is_step(const std::vector<double>& seed, const Goals& goals) const;

  GroupLinks links_;
  std::vector<TipSettings> tips_;
  bool position_only_;
  std::vector<Lock> at_value_, at_seed_;

  mutable std::atomic<bool> warned_{false};
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Limbs> last_;
};

}  // namespace eaik_ros::detail

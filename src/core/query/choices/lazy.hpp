// A value that few callers need, so that deriving a solver does not pay for it.
#pragma once

#include <memory>
#include <mutex>

namespace eaik_ros::core {

template <class Value>
class Lazy {
 public:
  /// The first call constructs the value from `arguments`. Any thread may call.
  template <class... Arguments>
  const Value& get(const Arguments&... arguments) const {
    std::call_once(once_, [&] { value_ = std::make_unique<const Value>(arguments...); });
    return *value_;
  }

 private:
  mutable std::once_flag once_;
  mutable std::unique_ptr<const Value> value_;
};

}  // namespace eaik_ros::core

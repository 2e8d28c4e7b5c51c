// Pieces of messages.
#pragma once

#include <string>
#include <vector>

namespace eaik_ros::core {

[[noreturn]] void refuse(const std::string& cause);

std::string number(double value, int digits = 4);
std::string quoted(const std::string& name);
std::string joined(const std::vector<std::string>& parts, const std::string& separator = ", ");
/// "1 joint" or "2 joints".
std::string counted(std::size_t count, const std::string& noun);

/// The index of `name`. Refuses a name that is not there, and suggests the nearest.
int index_of_joint(const std::string& name, const std::vector<std::string>& names);

}  // namespace eaik_ros::core

#include "model/text.hpp"

#include <algorithm>
#include <locale>
#include <numeric>
#include <sstream>
#include <stdexcept>

namespace eaik_ros::core {
namespace {

std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter != b[j - 1]);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

void refuse(const std::string& cause) { throw std::invalid_argument(cause); }

std::string number(double value, int digits) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(digits);
  text << value;
  return text.str();
}

std::string quoted(const std::string& name) { return "'" + name + "'"; }

std::string joined(const std::vector<std::string>& parts, const std::string& separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) text += (i > 0 ? separator : "") + parts[i];
  return text;
}

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

int index_of_joint(const std::string& name, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found != names.end()) return static_cast<int>(found - names.begin());

  constexpr std::size_t kLongestCompared = 200;
  const std::string start = name.substr(0, kLongestCompared);
  std::string hint = "the joints are " + joined(names);
  std::size_t least = start.size() / 2 + 1;
  for (const std::string& known : names) {
    const std::size_t distance = edit_distance(start, known.substr(0, kLongestCompared));
    if (distance < least) least = distance, hint = "did you mean " + quoted(known) + "?";
  }
  refuse("the chain has no independent joint " + quoted(name) + "; " + hint);
}

}  // namespace eaik_ros::core

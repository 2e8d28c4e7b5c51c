// Configurations as words.
#include <algorithm>
#include <cctype>
#include <sstream>

#include "eaik_ros/options.hpp"
#include "model/text.hpp"

namespace eaik_ros {
namespace {

/// Whether `word` is one of the part's two labels.
template <class Part>
bool read(const std::string& word, std::optional<Part>& part) {
  for (const Part label : {Part(0), Part(1)}) {
    if (word != to_string(label)) continue;
    if (part && *part != label) {
      core::refuse("a configuration cannot be both " + core::quoted(to_string(*part)) + " and " +
                   core::quoted(word) + "; leave both out to allow either");
    }
    part = label;
    return true;
  }
  return false;
}

}  // namespace

const char* to_string(Configuration::Shoulder shoulder) {
  return shoulder == Configuration::Shoulder::kFront ? "front" : "back";
}
const char* to_string(Configuration::Elbow elbow) {
  return elbow == Configuration::Elbow::kUp ? "up" : "down";
}
const char* to_string(Configuration::Wrist wrist) {
  return wrist == Configuration::Wrist::kNoFlip ? "noflip" : "flip";
}

std::string to_string(const Configuration& configuration) {
  std::vector<std::string> words;
  if (configuration.shoulder) words.push_back(to_string(*configuration.shoulder));
  if (configuration.elbow) words.push_back(to_string(*configuration.elbow));
  if (configuration.wrist) words.push_back(to_string(*configuration.wrist));
  return core::joined(words, " ");
}

Configuration parse_configuration(const std::string& words) {
  std::string plain = words;
  std::transform(plain.begin(), plain.end(), plain.begin(), [](unsigned char letter) {
    return letter == ',' ? ' ' : char(std::tolower(letter));
  });
  std::istringstream stream(plain);
  Configuration parts;
  for (std::string word; stream >> word;) {
    if (read(word, parts.shoulder) || read(word, parts.elbow) || read(word, parts.wrist)) continue;
    core::refuse(core::quoted(word) +
                 " is no part of a configuration; use front or back, up or down, noflip or flip");
  }
  return parts;
}

}  // namespace eaik_ros

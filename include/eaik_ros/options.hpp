// What holds for every query of a Solver.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "eaik_ros/chain.hpp"
#include "eaik_ros/query.hpp"

namespace eaik_ros {

/// What a goal leaves free.
struct Relaxation {
  /// In the tip's frame; any length but zero. Any turn about it will do.
  std::optional<Eigen::Vector3d> spin_axis = {};
  /// Radians by which that axis may lean from the goal's. Pi leaves only the position.
  double max_tilt = 0;
  /// Half-widths in metres, along the goal's axes.
  Eigen::Vector3d position_box = Eigen::Vector3d::Zero();
};

/// Which of a pose's solutions a posture is. An empty part is one that the arm does not have or, in
/// a filter, one that is left open.
struct Configuration {
  enum class Shoulder { kFront, kBack };
  enum class Elbow { kUp, kDown };
  enum class Wrist { kNoFlip, kFlip };

  std::optional<Shoulder> shoulder = {};
  std::optional<Elbow> elbow = {};
  std::optional<Wrist> wrist = {};
};

/// "front" or "back"; "up" or "down"; "noflip" or "flip".
const char* to_string(Configuration::Shoulder shoulder);
const char* to_string(Configuration::Elbow elbow);
const char* to_string(Configuration::Wrist wrist);
/// The parts that are set, such as "front up noflip".
std::string to_string(const Configuration& configuration);
/// Reads such words in any order, apart by spaces or commas. Refuses others.
Configuration parse_configuration(const std::string& words);

struct SolverOptions {
  /// Joints held at a value inside their limits. Joint vectors still have every joint.
  std::map<std::string, double> locked;
  /// The joints that a redundant arm searches, one for each past six. Empty: chosen automatically.
  std::vector<std::string> free_joints;
  Relaxation relaxation = {};
  /// Answers stay exact, unless that would cost the answer or a jump.
  Tolerance tolerance = {};
  /// Keeps only the solutions that have the parts which are set.
  Configuration configuration = {};
  /// One for each joint, none below zero. Every distance counts a joint's motion times its weight.
  /// Empty: all equal.
  std::vector<double> joint_weights = {};
};

}  // namespace eaik_ros

// On an ideal six-joint arm the Jacobian's determinant is a constant times the three measures of
// its anatomy, so each of them changes sign at one kind of singularity, and nowhere else.
#include "query/choices/labels.hpp"

#include <Eigen/LU>
#include <cmath>

#include "model/scatter.hpp"
#include "model/text.hpp"

namespace eaik_ros::core {
namespace {

enum Part { kShoulder, kElbow, kWrist };

/// A measure this small is at its singularity. There a double root is known only to the square
/// root of the rounding, and a description may have rounded its right angles.
constexpr double kAtSingularity = 1e-5;
/// A calibration moves no measure by as much, so a larger one has the right sign.
constexpr double kBesideSingularity = 0.1;
/// Postures among which one is far from every singularity.
constexpr int kTrials = 16;

}  // namespace

Labels::Labels(const Arm& arm) : arm_(arm), anatomy_(arm) {
  const bool whole = anatomy_.shoulder && anatomy_.elbow && anatomy_.wrist;
  const bool near_ideal =
      anatomy_.deviation > kExactDeviation && anatomy_.deviation < kLargestDeviation;
  if (!whole || !near_ideal || arm.dof != 6 || arm.chain.joints.size() != 6) return;
  double largest = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    double row[6];
    for (int j = 0; j < 6; ++j) row[j] = kPi * scatter(trial, j);
    const Frames frames(arm, row);
    const double product = measures(frames).prod();
    if (std::abs(product) <= largest) continue;
    largest = std::abs(product), determinant_scale_ = determinant(frames) / product;
  }
}

Vector3d Labels::measures(const Frames& frames) const {
  const auto measure = [&](const auto& part) { return part ? part->measure(frames) : 1.0; };
  return {measure(anatomy_.shoulder), measure(anatomy_.elbow), measure(anatomy_.wrist)};
}

double Labels::determinant(const Frames& frames) const {
  Eigen::Matrix<double, 6, 6> jacobian;
  for (int j = 0; j < 6; ++j) {
    const Vector3d axis = frames[j].linear() * arm_.chain.joints[j].axis;
    jacobian.col(j) << axis, axis.cross(frames[5].translation() - frames[j].translation());
  }
  return jacobian.determinant();
}

/// A calibrated arm's singularities lie a little off its ideal arm's. Taking the least measure from
/// the true determinant puts the change of label on the true singularity.
Vector3d Labels::corrected_measures(const double* row) const {
  const Frames frames(arm_, row);
  Vector3d values = measures(frames);
  int least;
  if (determinant_scale_ == 0 || values.cwiseAbs().minCoeff(&least) > kBesideSingularity)
    return values;
  const double next = values[(least + 1) % 3], last = values[(least + 2) % 3];
  if (std::min(std::abs(next), std::abs(last)) > anatomy_.deviation + kAtSingularity) {
    values[least] = determinant(frames) / (determinant_scale_ * next * last);
  }
  return values;
}

Configuration Labels::of(const double* row) const {
  using C = Configuration;
  Vector3d values = corrected_measures(row);
  const auto negative = [&](Part part) { return values[part] < -kAtSingularity; };
  C label;
  if (anatomy_.shoulder)
    label.shoulder = negative(kShoulder) ? C::Shoulder::kBack : C::Shoulder::kFront;
  if (anatomy_.elbow) {
    if (anatomy_.elbow->follows_shoulder && negative(kShoulder)) values[kElbow] *= -1;
    label.elbow = negative(kElbow) ? C::Elbow::kDown : C::Elbow::kUp;
  }
  if (anatomy_.wrist) label.wrist = negative(kWrist) ? C::Wrist::kFlip : C::Wrist::kNoFlip;
  return label;
}

bool Labels::matches(const double* row, const Configuration& wanted) const {
  using C = Configuration;
  Vector3d values = corrected_measures(row);
  if (anatomy_.elbow && anatomy_.elbow->follows_shoulder) {
    const bool either = std::abs(values[kShoulder]) <= kAtSingularity;
    values[kElbow] *= either ? 0 : std::copysign(1.0, values[kShoulder]);
  }
  const auto has = [&](Part part, const auto& label, auto positive) {
    return !label || (*label == positive ? values[part] : -values[part]) >= -kAtSingularity;
  };
  return has(kShoulder, wanted.shoulder, C::Shoulder::kFront) &&
         has(kElbow, wanted.elbow, C::Elbow::kUp) && has(kWrist, wanted.wrist, C::Wrist::kNoFlip);
}

std::vector<std::string> Labels::parts() const {
  std::vector<std::string> names;
  if (anatomy_.shoulder) names.push_back("shoulder");
  if (anatomy_.elbow) names.push_back("elbow");
  if (anatomy_.wrist) names.push_back("wrist");
  return names;
}

void Labels::check(const Configuration& wanted) const {
  const auto require = [&](const auto& label, bool present, const std::string& part) {
    if (!label || present) return;
    refuse("this arm's configurations have no " + part + ", so it cannot be kept " +
           quoted(to_string(*label)) + "; " +
           (parts().empty() ? "it has no labels at all" : "choose by " + joined(parts(), " or ")));
  };
  require(wanted.shoulder, anatomy_.shoulder.has_value(), "shoulder");
  require(wanted.elbow, anatomy_.elbow.has_value(), "elbow");
  require(wanted.wrist, anatomy_.wrist.has_value(), "wrist");
}

std::string Labels::explain() const {
  if (parts().empty()) return "Configurations: none";
  const std::string line = "Configurations: " + joined(parts()) + "; ";
  if (arm_.self_moving()) {
    return line + "many solutions share each label" +
           (anatomy_.swivel ? ", and the arm angle chooses among them" : "");
  }
  if (anatomy_.deviation <= kExactDeviation) return line + "each solution has a label of its own";
  if (anatomy_.deviation < kLargestDeviation) {
    return line + "those of the ideal arm, which tell solutions apart except beside a singularity";
  }
  return line + "two solutions can share a label, and a filter then keeps both";
}

}  // namespace eaik_ros::core

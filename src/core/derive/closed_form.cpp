#include "derive/closed_form.hpp"

#include <algorithm>
#include <array>

namespace eaik_ros::core {
namespace {

using Pairs = std::array<AxisPair, 5>;

/// A simpler class is kept unless a later one fits this much better.
constexpr double kClearlyBetter = 0.3;

/// Arm sizes. Branches are flagged that an error of this much, near the pose tolerance, could
/// change.
constexpr double kPoseError = 1e-10;
/// Radians. If an exact arm's own flaw can move a solution further, it is beside a continuum.
constexpr double kLargestDrift = 1e-3;

/// Radians and arm sizes. This near to a simpler class, a quartic has lost half of its digits.
constexpr double kQuarticMargin = 1e-4;

/// Six axes in one direction, as the decompositions want them.
class Candidate {
 public:
  Candidate(const Axes& six, bool inverted)
      : axes_(six.inverted == inverted ? six : inverse_of(six)) {
    auto& list = axes_.list;
    const auto slides = [](const Axis& axis) { return axis.slides; };
    slides_ = static_cast<int>(std::count_if(list.begin(), list.end(), slides));
    // A slide commutes with the joints that are parallel to it, which the fit then checks.
    const auto slide = std::find_if(list.begin(), list.begin() + 4, slides);
    if (slides_ == 1 && slide != list.begin() + 4) std::rotate(list.begin(), slide, slide + 1);
    if (!std::is_partitioned(list.begin(), list.end(), slides)) slides_ = -1;
    for (int i = 0; i < 5; ++i) pairs_[i] = relate(list[i], list[i + 1], axes_.size);
  }

  bool suits(const Decomposition& decomposition) const { return decomposition.slides == slides_; }

  Fit fit(const Decomposition& decomposition) const {
    Fit fit(pairs_.data());
    decomposition.require(fit);
    return fit;
  }

  /// Moves the reference points for good.
  ClosedForm remodel(const Decomposition& decomposition) {
    const Fit fitted = fit(decomposition);
    int virtual_joints = 0;
    for (int i = 0; i < 6; ++i) {
      Axis& axis = axes_.list[i];
      axis.point += axis.direction * (fitted.along[i] * axes_.size);
      virtual_joints += axis.variable == kVirtual;
    }
    ClosedForm form{&decomposition, six_joints_of(axes_), fitted.deviation, virtual_joints};
    const double flaw = 2 * fitted.deviation + kRounding;
    form.joints.noise = flaw + 4 * kRounding;
    form.joints.model_error = flaw + kPoseError;
    form.joints.largest_error = form.exact() ? kLargestDrift * form.joints.model_error / flaw
                                             : std::numeric_limits<double>::infinity();
    return form;
  }

 private:
  Axes axes_;
  Pairs pairs_;
  int slides_;
};

}  // namespace

bool ClosedForm::beats(const ClosedForm& other) const {
  if (exact() && other.exact()) return decomposition < other.decomposition;
  return exact() || (!other.exact() && deviation < kClearlyBetter * other.deviation);
}

std::optional<ClosedForm> match_closed_form(const Axes& six) {
  const Kernels& table = kernels();
  std::optional<Candidate> directions[2];
  Candidate* best_direction = nullptr;
  const Decomposition* best = nullptr;
  double to_beat = kLargestDeviation;
  for (int index = 0; index < table.decomposition_count; ++index) {
    const Decomposition& decomposition = table.decompositions[index];
    for (const bool inverted : {false, true}) {
      auto& candidate = directions[inverted];
      if (!candidate) candidate.emplace(six, inverted != six.inverted);
      if (!candidate->suits(decomposition)) continue;
      const double deviation = candidate->fit(decomposition).deviation;
      if (decomposition.quartic && best != nullptr && to_beat < kClearlyBetter * kQuarticMargin)
        continue;
      if (deviation <= kExactDeviation) return candidate->remodel(decomposition);
      if (deviation >= to_beat) continue;
      best = &decomposition, best_direction = &*candidate, to_beat = kClearlyBetter * deviation;
    }
  }
  if (best == nullptr) return std::nullopt;
  return best_direction->remodel(*best);
}

ClosedForm refit(const Axes& six, const ClosedForm& like) {
  return Candidate(six, like.joints.mount.inverted).remodel(*like.decomposition);
}

}  // namespace eaik_ros::core

#include "derive/slices.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "derive/mobility.hpp"
#include "kernel/newton/factors.hpp"
#include "model/scatter.hpp"

namespace eaik_ros::core {
namespace {

constexpr std::size_t kKept = 3;
/// Covers every choice for up to eleven joints.
constexpr int kMostChoices = 500;

Axes held_anywhere(const Axes& axes, const std::vector<int>& free, int sample) {
  double values[kMaxVariables];
  for (std::size_t i = 0; i < free.size(); ++i) values[i] = 0.9 + 0.4 * scatter(sample, int(i));
  return holding(axes, free, values);
}

/// The share of the Jacobian's volume that the six other joints span, over some postures.
double sweep_of(const Axes& axes, const std::vector<int>& free) {
  constexpr int kSamples = 24;
  Step steps[kMaxVariables];
  const Linkage linkage{steps, axes.count(), axes.count(),
                        arrange(axes, axes.tip.translation(), steps), 0};
  unsigned held = 0;
  for (const int variable : free) held |= 1u << variable;
  double sum = 0;
  for (int sample = 0; sample < kSamples; ++sample) {
    double q[kMaxVariables];
    for (int j = 0; j < axes.count(); ++j) q[j] = 3 * scatter(sample, j);
    Linearised model;
    baseline::linearise(linkage, Goal{}, q, model);
    sum += Factors(model, axes.count(), held).volume() /
           (Factors(model, axes.count()).volume() + baseline::kSmall);
  }
  return sum / kSamples;
}

/// The cut of a slicer without a closed form is left open, since choosing it is slow.
std::optional<Slicer> sketch(const Axes& axes, const std::vector<int>& free) {
  const Axes six = held_anywhere(axes, free, 0);
  if (mobility(six) < 6) return std::nullopt;
  Slicer slicer{free, Cut{}, sweep_of(axes, free)};
  if (auto form = match_closed_form(six)) {
    form->deviation =
        std::max(form->deviation, refit(held_anywhere(axes, free, 1), *form).deviation);
    if (form->deviation < kLargestDeviation) slicer.typical = *form;
  }
  return slicer;
}

void complete(const Axes& axes, Slicer& slicer) {
  if (std::holds_alternative<ClosedForm>(slicer.typical)) return;
  slicer.typical = choose_cuts(held_anywhere(axes, slicer.free, 0)).front();
}

/// Higher is better.
double merit(const Slicer& slicer) {
  const auto* form = std::get_if<ClosedForm>(&slicer.typical);
  if (form == nullptr) return slicer.sweep;
  return slicer.sweep * (form->exact() ? 8 : 4) * (form->decomposition->quartic ? 0.5 : 1);
}

/// The next subset in lexical order.
bool advance(std::vector<int>& chosen, int count) {
  const int size = static_cast<int>(chosen.size());
  for (int i = size - 1; i >= 0; --i) {
    if (chosen[i] == count - size + i) continue;
    std::iota(chosen.begin() + i, chosen.end(), chosen[i] + 1);
    return true;
  }
  return false;
}

}  // namespace

Slice Slicer::at(const Axes& axes, const double* values) const {
  const Axes six = holding(axes, free, values);
  if (const auto* form = std::get_if<ClosedForm>(&typical)) return refit(six, *form);
  return recut(six, std::get<Cut>(typical));
}

std::optional<Slicer> slicer_for(const Axes& axes, const std::vector<int>& free) {
  auto slicer = sketch(axes, free);
  if (slicer) complete(axes, *slicer);
  return slicer;
}

std::vector<Slicer> choose_slicers(const Axes& axes) {
  std::vector<Slicer> slicers;
  std::vector<int> free(axes.count() - 6);
  std::iota(free.begin(), free.end(), 0);
  int tried = 0;
  do {
    if (auto slicer = sketch(axes, free)) slicers.push_back(std::move(*slicer));
  } while (++tried < kMostChoices && advance(free, axes.count()));
  std::stable_sort(slicers.begin(), slicers.end(),
                   [](const Slicer& a, const Slicer& b) { return merit(a) > merit(b); });
  slicers.resize(std::min(slicers.size(), kKept));
  for (Slicer& slicer : slicers) complete(axes, slicer);
  return slicers;
}

}  // namespace eaik_ros::core

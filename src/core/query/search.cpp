// Offers solutions to a caller who may reject them.
#include <algorithm>
#include <cmath>

#include "model/input.hpp"
#include "query/derived.hpp"
#include "solve/methods.hpp"
#include "solve/turns.hpp"

namespace eaik_ros {
namespace {

using Clock = std::chrono::steady_clock;
using core::Task;

/// Bounds the time that one round spends on listing turns.
constexpr double kMostVariants = 20000;

class Offers {
 public:
  Offers(const Task& task, const Search& search, bool all_turns, double* answer)
      : task_(task), search_(search), all_turns_(all_turns), dof_(task.arm.dof), answer_(answer) {}

  bool out_of_time() const { return !(Clock::now() - start_ < search_.timeout); }
  bool skipped_any() const { return skipped_any_; }

  /// Offers one row ahead of all others, which then leave it out.
  bool offer_first(const double* row) {
    first_.assign(row, row + dof_);
    return offer(row);
  }

  /// Offers `branches` whatever the time, and `extras` and other turns until the timeout.
  bool offer_all(const std::vector<double>& branches, const std::vector<double>& extras) {
    std::vector<double> rows = branches;
    add_variants(branches, rows);
    rows.insert(rows.end(), extras.begin(), extras.end());
    add_variants(extras, rows);
    std::vector<std::pair<double, std::size_t>> order;
    for (std::size_t at = 0; at < rows.size(); at += dof_) {
      if (is_first(&rows[at]) || (search_.cost && skip(at >= branches.size()))) continue;
      order.emplace_back(rank(&rows[at]), at);
    }
    std::sort(order.begin(), order.end());
    for (const auto& entry : order) {
      if (!skip(entry.second >= branches.size()) && offer(&rows[entry.second])) return true;
    }
    return false;
  }

 private:
  bool offer(const double* row) {
    if (search_.accept && !search_.accept({row, dof_})) return false;
    std::copy_n(row, dof_, answer_);
    return true;
  }

  bool skip(bool optional) {
    const bool skipped = optional && out_of_time();
    skipped_any_ |= skipped;
    return skipped;
  }

  bool is_first(const double* row) const {
    const auto close = [](double a, double b) { return std::abs(a - b) < core::kSamePosture; };
    return !first_.empty() && std::equal(first_.begin(), first_.end(), row, close);
  }

  double rank(const double* row) const {
    double q[kMaxJoints];
    task_.from_row(row, q);
    const double value = search_.cost ? search_.cost({row, dof_}) : task_.distance(q);
    return std::isnan(value) ? std::numeric_limits<double>::infinity() : value;
  }

  void add_variants(const std::vector<double>& rows, std::vector<double>& to) const {
    for (std::size_t at = 0; all_turns_ && at < rows.size(); at += dof_) {
      for (const double reach : {double(kMaxSolutions), 2.0, 1.0}) {
        const core::Turns turns(task_, &rows[at], reach);
        if (turns.variants() * double(rows.size() / dof_) > kMostVariants) continue;
        turns.append_others(to);
        break;
      }
    }
  }

  const Task& task_;
  const Search& search_;
  bool all_turns_, skipped_any_ = false;
  std::size_t dof_;
  double* answer_;
  Clock::time_point start_ = Clock::now();
  std::vector<double> first_;
};

/// Other points of the continua: those nearest to some other seed, and samples between the last.
std::vector<double> further_points(const Task& task, const Query& query, int round) {
  Task elsewhere(task.arm, query);
  elsewhere.pose = task.pose;
  double seed[kMaxJoints];
  task.scatter_inside(round, seed);
  elsewhere.reseed(seed);
  Solutions found;
  core::solve_spread(elsewhere, query.resolution, std::fmod(0.5 + round * 0.618034, 1.0), found);
  std::vector<double> rows;
  for (std::size_t row = 0; row < found.size(); ++row) {
    double q[kMaxJoints];
    task.from_row(found[row].data, q);
    if (found.singular[row] && task.place(q, 0).joint < 0) task.append_row(q, rows);
  }
  return rows;
}

}  // namespace

SearchOutcome Solver::search(const Pose& pose, const Query& query, const Search& search,
                             double* q) const {
  // The seed is read again after `q` is written, and may be the same memory.
  double answer[kMaxJoints], best[kMaxJoints];
  Task task(*derived_, query);
  Offers offers(task, search, query.all_turns, answer);
  const auto accepted = [&] {
    std::copy_n(answer, dof(), q);
    return SearchOutcome::kAccepted;
  };

  const Status status = nearest(pose, query, best);
  if (status != Status::kSolved && status != Status::kApproximate)
    return SearchOutcome::kNoSolution;
  if (!search.cost || status == Status::kApproximate) {
    if (offers.offer_first(best)) return accepted();
    if (status == Status::kApproximate) return SearchOutcome::kAllRejected;
  }

  task.pose = core::checked_pose(pose);
  Solutions branches;
  core::solve_spread(task, 0, 0.5, branches);
  if (branches.empty()) branches.values.assign(best, best + dof());
  std::vector<double> samples;
  core::add_samples(task, query.resolution, 0.5, samples);
  if (offers.offer_all(branches.values, samples)) return accepted();

  const auto& singular = branches.singular;
  if (std::none_of(singular.begin(), singular.end(), [](char flag) { return flag; })) {
    return offers.skipped_any() ? SearchOutcome::kTimedOut : SearchOutcome::kAllRejected;
  }
  for (int round = 1; !offers.out_of_time(); round = round % (1 << 24) + 1) {
    if (offers.offer_all({}, further_points(task, query, round))) return accepted();
  }
  return SearchOutcome::kTimedOut;
}

}  // namespace eaik_ros

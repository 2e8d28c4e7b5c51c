// Finds ever more solutions for a caller who may reject them.
#include <algorithm>

#include "model/input.hpp"
#include "query/choices/elsewhere.hpp"
#include "query/derived.hpp"
#include "query/offers.hpp"
#include "solve/turns.hpp"

namespace eaik_ros {
namespace {

/// Bounds the time that one round spends on listing turns.
constexpr double kMostVariants = 20000;

/// Appends the other turns of each row, or where those are too many, the nearer ones.
void add_variants(const core::Task& task, std::vector<double>& rows) {
  const std::size_t dof = task.arm.dof, count = rows.size() / dof;
  for (std::size_t row = 0; row < count; ++row) {
    for (const double reach : {double(kMaxSolutions), 2.0, 1.0}) {
      const core::Turns turns(task, &rows[row * dof], reach);
      if (turns.variants() * double(count) > kMostVariants) continue;
      turns.append_others(rows);
      break;
    }
  }
}

/// Appends the rows that stand for a continuum, but for those among the first `known`.
void add_continua(const Solutions& found, std::size_t known, std::vector<double>& rows) {
  for (std::size_t row = 0; row < found.size(); ++row) {
    bool fresh = found.singular[row];
    for (std::size_t other = 0; other < known && fresh; ++other) {
      fresh = !core::same_row(&rows[other * found.dof], found[row].data, found.dof);
    }
    if (fresh) rows.insert(rows.end(), found[row].begin(), found[row].end());
  }
}

}  // namespace

SearchOutcome Solver::search(const Pose& pose, const Query& query, const Search& search,
                             double* q) const {
  core::Task task(*derived_, query);
  core::Offers offers(search, dof(), [&](const double* row) {
    double variables[kMaxJoints];
    task.from_row(row, variables);
    return task.distance(variables);
  });
  const auto offer_all = [&](std::vector<double>& rows, std::size_t sure) {
    if (query.all_turns) add_variants(task, rows);
    return offers.offer_all(rows, sure);
  };

  double best[kMaxJoints];
  const Status status = nearest(pose, query, best);
  if (status != Status::kSolved && status != Status::kApproximate)
    return SearchOutcome::kNoSolution;
  if (!search.cost || status == Status::kApproximate) {
    if (offers.offer_first(best)) return offers.accepted(q);
    if (status == Status::kApproximate) return SearchOutcome::kAllRejected;
  }

  Query branches = query;
  branches.all_turns = branches.approximate = false, branches.resolution = 0;
  Solutions found = solve(pose, branches);
  std::vector<double> rows = found.empty() ? std::vector(best, best + dof()) : found.values;
  const std::size_t sure = rows.size() / dof();
  const bool continuum = std::count(found.singular.begin(), found.singular.end(), true) > 0;
  if (continuum) {
    branches.resolution = query.resolution;
    solve(pose, branches, found);
    add_continua(found, sure, rows);
  }
  if (offer_all(rows, sure)) return offers.accepted(q);
  if (!continuum)
    return offers.skipped_any() ? SearchOutcome::kTimedOut : SearchOutcome::kAllRejected;

  task.pose = core::checked_pose(pose);
  for (int round = 1; !offers.out_of_time(); round = round % (1 << 24) + 1) {
    solve(pose, core::Elsewhere(task, query, round).query(), found);
    core::keep_inside(task, found);
    rows.clear();
    add_continua(found, 0, rows);
    if (offer_all(rows, 0)) return offers.accepted(q);
  }
  return SearchOutcome::kTimedOut;
}

}  // namespace eaik_ros

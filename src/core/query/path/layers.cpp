#include "query/path/layers.hpp"

#include <algorithm>
#include <cmath>

#include "model/scatter.hpp"
#include "query/path/band.hpp"

namespace eaik_ros::core {
namespace {

/// Radians. The furthest move along a self-motion from one layer to the next.
constexpr double kSideways = 0.35;
/// Radians, plus twice the stride. Nodes that are further apart get no edge.
constexpr double kNeighbourhood = 0.45;
constexpr std::size_t kMostEdges = 20;
/// Candidates for each node that a layer may have, and the most that one node gives.
constexpr std::size_t kCandidatesPerNode = 3, kMostSideways = 8;
/// Radians of travel that an exact posture is worth, against one that needs the tolerance.
constexpr double kLooseCost = 0.1;
/// Without a seed the start is free, and only ties go to the posture nearest zero.
constexpr double kUnseeded = 1e-4;
/// More turns than this to either side are never needed, and would not fit in Shifts.
constexpr double kMostShifts = 3e4;
constexpr double kSpacingGrowth = 1.3;

}  // namespace

int Layer::best() const {
  const auto cheaper = [](const Node& a, const Node& b) { return a.cost < b.cost; };
  const auto node = std::min_element(nodes.begin(), nodes.end(), cheaper);
  return node == nodes.end() || node->cost == kEndless ? -1 : int(node - nodes.begin());
}

Grower::Grower(Course& course, Tracker& tracker, const Start& start, const double* anchor)
    : course_(course), tracker_(tracker), start_(start), anchor_(anchor), n_(course.variables) {
  const Arm& arm = course.arm;
  for (int j = 0; j < n_; ++j) {
    seed_[j] = start.seed.empty() ? 0 : start.seed[arm.column[j]];
    weight_[j] = std::max(arm.weight[j], kLeastWeight);
    if (!arm.periodic[j]) continue;
    if (std::isinf(arm.lower[j]) && std::isinf(arm.upper[j])) {
      endless_ |= 1u << j;
    } else if (!anchor && arm.upper[j] - arm.lower[j] > kTurn) {
      winding_.push_back(j);
    }
  }
}

Window Grower::limits_of(const Layer& layer, int node) const {
  Window window(course_.arm);
  const Shifts* shifts = layer.shifts.data() + node * winding_.size();
  for (const int j : winding_) {
    window.lower[j] -= kTurn * shifts->most, window.upper[j] -= kTurn * shifts->least;
    ++shifts;
  }
  return window;
}

void Grower::turns_of(const Layer& layer, int node, double* turns) const {
  std::fill_n(turns, n_, 0.0);
  const Shifts* shifts = layer.shifts.data() + node * winding_.size();
  for (const int j : winding_) turns[j] = shifts++->smallest();
}

double Grower::difference(int j, double a, double b) const {
  return endless(j) ? a - b - kTurn * baseline::nearest_integer((a - b) * (1 / kTurn)) : a - b;
}

double Grower::squared_distance(const double* a, const double* b) const {
  double sum = 0;
  if (endless_ == 0) {
    for (int j = 0; j < n_; ++j) sum += (a[j] - b[j]) * (a[j] - b[j]);
  } else {
    for (int j = 0; j < n_; ++j) sum += std::pow(difference(j, a[j], b[j]), 2);
  }
  return sum;
}

double Grower::move_cost(const Stride& stride, const double* from, const double* to) const {
  double travel = 0, squares = 0;
  for (int j = 0; j < n_; ++j) {
    const double step = std::abs(stride.before ? difference(j, to[j], from[j]) : to[j] - from[j]);
    travel += weight_[j] * step, squares += weight_[j] * step * step;
  }
  if (!stride.before) return travel * (start_.seed.empty() ? kUnseeded : 1);
  return travel + kEvenness * squares / stride.length;
}

double Grower::shift_cost(const Shifts* shifts) const {
  double cost = 0;
  for (const int j : winding_) {
    if (shifts->least > shifts->most) return kEndless;
    cost += weight_[j] * kTurn * std::abs(shifts++->smallest());
  }
  return cost * (start_.seed.empty() ? kUnseeded : 1);
}

void Grower::route(const Layer* before, Layer& layer) const {
  const std::size_t count = winding_.size();
  layer.shifts.resize(layer.nodes.size() * count);
  for (int index = 0, e = 0; index < layer.size(); e = layer.nodes[index++].edges_end) {
    Shifts own[kMaxVariables], both[kMaxVariables];
    for (std::size_t w = 0; w < count; ++w) {
      const int j = winding_[w];
      const auto turns_to = [&](double limit) {
        return std::clamp((limit - layer.q[index * n_ + j]) / kTurn, -kMostShifts, kMostShifts);
      };
      // A node may sit on a limit of another turn, to within a rounding.
      own[w] = {std::int16_t(std::ceil(turns_to(course_.arm.lower[j]) - 10 * kRounding)),
                std::int16_t(std::floor(turns_to(course_.arm.upper[j]) + 10 * kRounding))};
    }
    Layer::Node& node = layer.nodes[index];
    node.cost = kEndless;
    for (; e < node.edges_end && !node.refused; ++e) {
      const int from = layer.edges[e].from;
      if (before && before->nodes[from].cost == kEndless) continue;
      const double travel = layer.edges[e].cost + (before ? before->nodes[from].travel : 0);
      if (travel >= node.cost) continue;
      for (std::size_t w = 0; w < count; ++w) {
        const Shifts& past = before ? before->shifts[from * count + w] : own[w];
        both[w] = {std::max(past.least, own[w].least), std::min(past.most, own[w].most)};
      }
      const double cost = travel + shift_cost(both);
      if (cost >= node.cost) continue;
      node.travel = travel, node.cost = cost, node.edge = e;
      std::copy_n(both, count, layer.shifts.data() + index * count);
    }
  }
}

void Grower::add(double cost, int parent, const double* q, const double* heading, bool loose) {
  if (!course_.has_configuration(q)) return;
  candidates_.push_back({cost + loose * kLooseCost, parent, values_.size(), !!heading, loose});
  values_.insert(values_.end(), q, q + n_);
  if (heading) values_.insert(values_.end(), heading, heading + n_);
}

void Grower::add_children(const Stride& stride, int parent, int sideways_moves) {
  const Layer& before = *stride.before;
  const double* from = &before.q[parent * n_];
  Window window = limits_of(before, parent);
  window.narrow(from, stride.room);
  double q[kMaxVariables];
  std::copy_n(from, n_, q);
  const auto result = tracker_.settle(stride.pose, window, stride.effort.thorough, q);
  if (result == Tracker::Result::kMissed) return;
  add(before.nodes[parent].cost + move_cost(stride, from, q), parent, q, nullptr,
      result != Tracker::Result::kExact);
  if (stride.pose > before.pose + 1) window.narrow(from, stride.room, stride.effort.room_share);
  add_sideways(stride, parent, window, q, sideways_moves);
}

/// In opposite pairs. The first pair goes as far as it may, and the others part of the way.
void Grower::add_sideways(const Stride& stride, int parent, const Window& window, const double* q,
                          int moves) {
  double headings[kMostSideways][kMaxVariables];
  for (int move = 0; move < moves; move += 2) {
    ++draws_;
    for (int j = 0; j < n_; ++j) headings[move + 1][j] = -(headings[move][j] = scatter(draws_, j));
  }
  tracker_.keep_self_motion(window, q, moves, headings);
  for (int move = 0; move < moves; ++move) {
    double *heading = headings[move], norm = 0, reach = kSideways, moved[kMaxVariables];
    for (int j = 0; j < n_; ++j) norm += heading[j] * heading[j];
    if (!(norm > kSamePosture * kSamePosture)) continue;
    norm = 1 / std::sqrt(norm);
    for (int j = 0; j < n_; ++j) {
      heading[j] *= norm;
      const double room = (heading[j] > 0 ? window.upper[j] : window.lower[j]) - q[j];
      if (std::abs(heading[j]) > kSamePosture) reach = std::min(reach, room / heading[j]);
    }
    if (move >= 2) reach *= 0.5 + 0.5 * scatter(draws_, kMaxVariables + move);
    if (!(reach > kSamePosture)) continue;
    for (int j = 0; j < n_; ++j) moved[j] = q[j] + reach * heading[j];
    if (tracker_.settle(stride.pose, window, false, moved) == Tracker::Result::kMissed) continue;
    const double cost = stride.before ? stride.before->nodes[parent].cost : 0;
    const double* from = stride.before ? &stride.before->q[parent * n_] : seed_;
    add(cost + move_cost(stride, from, moved), parent, moved, heading, false);
  }
}

/// Adds a posture on the turns that the cheapest move to it gives, if any move does.
void Grower::link_sample(const Stride& stride, const double* sample, bool loose) {
  const Layer& before = *stride.before;
  double least = kEndless, q[kMaxVariables], best[kMaxVariables];
  int parent = -1;
  for (int node = 0; node < before.size(); ++node) {
    if (before.nodes[node].cost >= least) continue;
    const double* from = &before.q[node * n_];
    int j = 0;
    while (j < n_ && std::abs(course_.task.difference(j, sample[j], from[j])) <= stride.room[j])
      ++j;
    if (j < n_) continue;
    const Window limits = limits_of(before, node);
    for (j = 0; j < n_; ++j) {
      q[j] = course_.arm.periodic[j]
                 ? nearest_turn(sample[j], from[j], limits.lower[j], limits.upper[j], 0)
                 : sample[j];
      if (q[j] < limits.lower[j] || q[j] > limits.upper[j]) break;
      if (std::abs(q[j] - from[j]) > stride.room[j]) break;
    }
    if (j < n_) continue;
    const double cost = before.nodes[node].cost + move_cost(stride, from, q);
    if (cost < least) least = cost, parent = node, std::copy_n(q, n_, best);
  }
  if (parent >= 0) add(least, parent, best, nullptr, loose);
}

void Grower::add_samples(const Stride& stride) {
  double row[kMaxJoints];
  JointValues seed = start_.seed;
  if (stride.before) {
    course_.task.to_row(&stride.before->q[stride.before->best() * n_], row);
    seed = {row, std::size_t(course_.arm.dof)};
  }
  const Solutions found = course_.solve(stride.pose, seed, stride.effort.resolution);
  // A few samples stand for a continuum only once they have spread along it.
  const bool few = !stride.before && found.size() < stride.effort.nodes;
  for (std::size_t index = 0; index < found.size(); ++index) {
    const double* q = found[index].data;
    const bool loose = !tracker_.exact(stride.pose, q);
    if (stride.before) {
      link_sample(stride, q, loose);
    } else {
      add(move_cost(stride, seed_, q), -1, q, nullptr, loose);
      if (few) add_sideways(stride, -1, Window(course_.arm), q, kMostSideways);
    }
  }
}

std::vector<int> Grower::thinned(double spacing, std::size_t most) const {
  std::vector<int> kept;
  for (int index = 0; index < int(candidates_.size()) && kept.size() <= most; ++index) {
    const double* q = &values_[candidates_[index].at];
    // The last kept cost about the same, and so are likeliest to be near.
    const auto near = [&](int other) {
      return squared_distance(q, &values_[candidates_[other].at]) < spacing * spacing;
    };
    if (std::none_of(kept.rbegin(), kept.rend(), near)) kept.push_back(index);
  }
  return kept;
}

/// The same for what `accept` allows. A refused posture spares its nearest neighbours the question.
std::vector<int> Grower::accepted(std::size_t pose, double spacing) {
  std::vector<int> kept, refused;
  for (int index = 0; index < int(candidates_.size()); ++index) {
    const double* q = &values_[candidates_[index].at];
    const auto any_within = [&](const std::vector<int>& others, double distance) {
      return std::any_of(others.begin(), others.end(), [&](int other) {
        return squared_distance(q, &values_[candidates_[other].at]) < distance * distance;
      });
    };
    if (any_within(kept, spacing) || any_within(refused, 0.5 * spacing)) continue;
    const bool inside = course_.task.inside(q);  // if not, its turn is not yet known
    (!inside || course_.accepts(pose, q) ? kept : refused).push_back(index);
  }
  return kept;
}

/// Adds the candidates that moved sideways and have no other close ahead of them.
void Grower::add_outermost(double spacing, std::size_t most, std::vector<int>& kept) const {
  const double reach2 = std::pow(1.5 * std::max(spacing, kSideways / 3), 2);
  const std::vector<int> even = kept;
  for (int index = 0; index < int(candidates_.size()) && kept.size() < most; ++index) {
    if (!candidates_[index].sideways) continue;
    const double *q = &values_[candidates_[index].at], *heading = q + n_;
    const auto lead_of = [&](const Candidate& other) {
      const double* at = &values_[other.at];
      if (squared_distance(at, q) > reach2) return -kEndless;
      double lead = 0;
      for (int j = 0; j < n_; ++j) lead += heading[j] * difference(j, at[j], q[j]);
      return lead;
    };
    const auto stands_for_it = [&](int node) { return lead_of(candidates_[node]) > -kSamePosture; };
    const auto leads = [&](const Candidate& other) { return lead_of(other) > kSamePosture; };
    if (std::any_of(kept.begin(), kept.end(), stands_for_it)) continue;
    if (std::none_of(candidates_.begin(), candidates_.end(), leads)) kept.push_back(index);
  }
}

/// The edge from its parent, the cheapest, and an even choice of the others.
void Grower::connect(const Stride& stride, const Candidate& candidate, Layer& layer) const {
  const double* q = &values_[candidate.at];
  const double extra = candidate.loose * kLooseCost;
  if (!stride.before)
    return layer.edges.push_back({-1, float(move_cost(stride, seed_, q) + extra)});

  const Layer& before = *stride.before;
  const double share = stride.pose > before.pose + 1 ? stride.effort.room_share : 1;
  const std::size_t first = layer.edges.size();
  for (int node = 0; node < before.size(); ++node) {
    const double* from = &before.q[node * n_];
    int j = node == candidate.parent ? n_ : 0;
    while (j < n_ && std::abs(difference(j, q[j], from[j])) <= share * stride.room[j]) ++j;
    if (j < n_ || before.nodes[node].cost == kEndless) continue;
    layer.edges.push_back({node, float(move_cost(stride, from, q) + extra)});
  }
  const std::size_t count = layer.edges.size() - first;
  if (count <= kMostEdges) return;
  const auto total = [&](const Layer::Edge& edge) {
    return before.nodes[edge.from].cost + edge.cost;
  };
  double least = kEndless;
  for (std::size_t e = 0; e < count; ++e) least = std::min(least, total(layer.edges[first + e]));
  std::size_t end = first;
  for (std::size_t e = 0; e < count; ++e) {
    const Layer::Edge edge = layer.edges[first + e];
    const bool chosen = e * kMostEdges % count < kMostEdges;
    if (chosen || edge.from == candidate.parent || total(edge) == least) layer.edges[end++] = edge;
  }
  layer.edges.resize(end);
}

Layer Grower::select(const Stride& stride, bool asking) {
  std::sort(candidates_.begin(), candidates_.end(), [](const Candidate& a, const Candidate& b) {
    return a.cost < b.cost || (a.cost == b.cost && a.at < b.at);
  });
  const std::size_t most = stride.effort.nodes;
  Layer layer;
  layer.pose = stride.pose, layer.loose = stride.effort.thorough;
  layer.spacing = stride.effort.spacing;
  if (const Layer* before = stride.before) {
    const double fullness = double(before->size()) / double(most);
    layer.spacing = std::max(layer.spacing, before->spacing * std::min(fullness + 0.2, 1.0));
  }
  std::vector<int> kept;
  while ((kept = thinned(layer.spacing, most)).size() > most) layer.spacing *= kSpacingGrowth;
  if (asking) kept = accepted(stride.pose, layer.spacing);
  const std::size_t even = kept.size();
  add_outermost(layer.spacing, even + most / 3, kept);

  for (std::size_t index = 0; index < kept.size(); ++index) {
    const Candidate& candidate = candidates_[kept[index]];
    const double* q = &values_[candidate.at];
    if (asking && index >= even && course_.task.inside(q) && !course_.accepts(stride.pose, q))
      continue;
    layer.q.insert(layer.q.end(), q, q + n_);
    connect(stride, candidate, layer);
    layer.nodes.push_back({int(layer.edges.size())});
  }
  layer.q.shrink_to_fit(), layer.edges.shrink_to_fit(), layer.nodes.shrink_to_fit();
  route(stride.before, layer);
  candidates_.clear(), values_.clear();
  return layer;
}

Layer Grower::first_layer(const Effort& effort, bool asking) {
  const Stride stride{nullptr, start_.pose, effort, 0, {}};
  anchor_ ? add(0, -1, anchor_, nullptr, false) : add_samples(stride);
  return select(stride, asking);
}

Layer Grower::next_layer(const Layer& before, std::size_t pose, const Effort& effort, bool asking,
                         bool jumping) {
  Stride stride{&before, pose, effort, course_.length(before.pose, pose), {}};
  course_.smooth_room(before.pose, pose, stride.room);
  for (int j = 0; j < n_; ++j) {
    stride.room[j] = jumping ? course_.jumping_step(pose, j)
                             : std::min(stride.room[j], kNeighbourhood + 3 * stride.length);
  }
  const auto reached = [](const Layer::Node& node) { return node.cost < kEndless; };
  const std::size_t parents = std::count_if(before.nodes.begin(), before.nodes.end(), reached);
  const std::size_t pairs = kCandidatesPerNode * effort.nodes / (2 * parents + effort.nodes);
  const int moves = int(std::clamp<std::size_t>(2 * pairs, 2, kMostSideways));
  for (int node = 0; node < before.size(); ++node) {
    if (reached(before.nodes[node])) add_children(stride, node, moves);
  }
  if (jumping || effort.thorough) add_samples(stride);
  return select(stride, asking);
}

}  // namespace eaik_ros::core

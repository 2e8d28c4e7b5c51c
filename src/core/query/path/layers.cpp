#include "query/path/layers.hpp"

#include <algorithm>
#include <cmath>

#include "model/scatter.hpp"
#include "query/path/band.hpp"
#include "query/path/samples.hpp"

namespace eaik_ros::core::paths {
namespace {

/// Radians. The furthest move along a self-motion over which its tangent is trusted.
constexpr double kSideways = 0.35;
/// Further such moves of a leading node, which take it to the edge of a stride's neighbourhood.
constexpr int kMostFurther = 3;
/// Radians. A guess this near to a known posture would only lead to it again.
constexpr double kSameGuess = 0.045;
/// Radians, plus three times the stride. Nodes that are further apart get no edge.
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
/// The spacing grows by this until the nodes are few enough. It shrinks again after a layer that
/// was less full than kFullEnough.
constexpr double kSpacingGrowth = 1.3, kFullEnough = 0.8;

}  // namespace

int Layer::best() const {
  const auto cheaper = [](const Node& a, const Node& b) { return a.cost < b.cost; };
  const auto node = std::min_element(nodes.begin(), nodes.end(), cheaper);
  return node == nodes.end() || node->cost == kEndless ? -1 : int(node - nodes.begin());
}

Grower::Grower(Course& course, Tracker& tracker, const Start& start, const double* anchor)
    : course_(course),
      tracker_(tracker),
      start_(start),
      anchor_(anchor),
      n_(course.variables),
      space_{n_} {
  const Arm& arm = course.arm;
  for (int j = 0; j < n_; ++j) {
    seed_[j] = start.seed.empty() ? 0 : start.seed[arm.column[j]];
    weight_[j] = std::max(arm.weight[j], kLeastWeight);
    if (!arm.periodic[j]) continue;
    if (std::isinf(arm.lower[j]) && std::isinf(arm.upper[j])) {
      space_.endless |= 1u << j;
    } else if (!anchor && arm.upper[j] - arm.lower[j] > kTurn) {
      winding_.push_back(j);
    }
  }
}

/// Each joint with room for two turns multiplies the places that the arm can get to.
std::size_t Grower::most_nodes(const Effort& effort) const {
  std::size_t doubled = 0;
  for (int j = 0; j < n_; ++j) {
    const double range = course_.arm.upper[j] - course_.arm.lower[j];
    doubled += course_.arm.periodic[j] && !endless(j) && range > 1.5 * kTurn;
  }
  return effort.thorough ? effort.nodes * (2 + std::min<std::size_t>(doubled, 4)) / 2
                         : effort.nodes;
}

JointBox Grower::limits_of(const Layer& layer, int node) const {
  JointBox box(course_.arm);
  const Shifts* shifts = layer.shifts.data() + node * winding_.size();
  for (const int j : winding_) {
    box.lower[j] -= kTurn * shifts->most, box.upper[j] -= kTurn * shifts->least;
    ++shifts;
  }
  return box;
}

void Grower::turns_of(const Layer& layer, int node, double* turns) const {
  std::fill_n(turns, n_, 0.0);
  const Shifts* shifts = layer.shifts.data() + node * winding_.size();
  for (const int j : winding_) turns[j] = shifts++->smallest();
}

double Grower::move_cost(const Stride& stride, const double* from, const double* to) const {
  double travel = 0, squares = 0;
  for (int j = 0; j < n_; ++j) {
    const double step =
        std::abs(stride.before ? space_.difference(j, to[j], from[j]) : to[j] - from[j]);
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
  if (course_.has_configuration(q))
    candidates_.add(cost + loose * kLooseCost, parent, q, heading, loose);
}

void Grower::add_children(const Stride& stride, int parent, int sideways_moves) {
  const Layer& before = *stride.before;
  const double* from = &before.q[parent * n_];
  JointBox box = limits_of(before, parent);
  box.narrow(from, stride.room);
  double q[kMaxVariables];
  std::copy_n(from, n_, q);
  const auto result = tracker_.settle(stride.pose, box, stride.effort.thorough, q);
  if (result == Tracker::Result::kMissed) return add_onward(stride, parent, box, nullptr);
  add(before.nodes[parent].cost + move_cost(stride, from, q), parent, q, nullptr,
      result != Tracker::Result::kExact);
  if (stride.pose > before.pose + 1) box.narrow(from, stride.room, stride.effort.room_share);
  add_sideways(stride, parent, box, q, sideways_moves);
  add_onward(stride, parent, box, q);
}

/// The posture that the arm comes to if it keeps its pace. Newton's method alone turns back at a
/// singularity, where the arm may as well go through.
void Grower::add_onward(const Stride& stride, int parent, const JointBox& box,
                        const double* nearest) {
  const Layer& before = *stride.before;
  if (before.pace.empty()) return;
  const double* from = &before.q[parent * n_];
  double q[kMaxVariables];
  for (int j = 0; j < n_; ++j) q[j] = from[j] + stride.length * before.pace[parent * n_ + j];
  if (nearest && space_.squared_distance(q, nearest) < kSameGuess * kSameGuess) return;
  if (tracker_.settle(stride.pose, box, false, q) == Tracker::Result::kMissed) return;
  add(before.nodes[parent].cost + move_cost(stride, from, q), parent, q, nullptr, false);
}

/// In opposite pairs. The first pair goes as far as it may, and the others part of the way. The
/// ends of a layer go on from there, or they would fall behind what the arm can reach.
void Grower::add_sideways(const Stride& stride, int parent, const JointBox& box, const double* q,
                          int moves) {
  double headings[kMostSideways][kMaxVariables];
  for (int move = 0; move < moves; move += 2) {
    ++draws_;
    for (int j = 0; j < n_; ++j) headings[move + 1][j] = -(headings[move][j] = scatter(draws_, j));
  }
  tracker_.keep_self_motion(box, q, moves, headings);
  for (int move = 0; move < moves; ++move) {
    const double share = move < 2 ? 1 : 0.5 + 0.5 * scatter(draws_, kMaxVariables + move);
    double moved[kMaxVariables];
    std::copy_n(q, n_, moved);
    if (!move_sideways(stride, parent, box, share, headings[move], moved)) continue;
    if (move >= 2 || !leads(stride, parent, headings[move])) continue;
    for (int more = 0; more < kMostFurther; ++more) {
      tracker_.keep_self_motion(box, moved, 1, &headings[move]);
      if (!move_sideways(stride, parent, box, 1, headings[move], moved)) break;
    }
  }
}

/// Adds the posture that `q` comes to along `heading`. Returns whether the box has room for
/// more.
bool Grower::move_sideways(const Stride& stride, int parent, const JointBox& box, double share,
                           double* heading, double* q) {
  double norm = 0, reach = kSideways;
  for (int j = 0; j < n_; ++j) norm += heading[j] * heading[j];
  if (!(norm > kSamePosture * kSamePosture)) return false;
  norm = 1 / std::sqrt(norm);
  for (int j = 0; j < n_; ++j) {
    heading[j] *= norm;
    const double room = (heading[j] > 0 ? box.upper[j] : box.lower[j]) - q[j];
    if (std::abs(heading[j]) > kSamePosture) reach = std::min(reach, room / heading[j]);
  }
  if (!(share * reach > kSamePosture)) return false;
  for (int j = 0; j < n_; ++j) q[j] += share * reach * heading[j];
  if (tracker_.settle(stride.pose, box, false, q) == Tracker::Result::kMissed) return false;
  const double cost = stride.before ? stride.before->nodes[parent].cost : 0;
  const double* from = stride.before ? &stride.before->q[parent * n_] : seed_;
  add(cost + move_cost(stride, from, q), parent, q, heading, false);
  return reach == kSideways;
}

/// Whether a node ends what its layer holds of a curve: no other is close ahead of it.
bool Grower::leads(const Stride& stride, int node, const double* heading) const {
  if (!stride.before || tracker_.freedoms() > 1) return false;
  const Layer& layer = *stride.before;
  // In a crowded layer the dear postures out there would take the place of better ones.
  if (layer.spacing > stride.effort.spacing) return false;
  double ahead[kMaxVariables];
  for (int j = 0; j < n_; ++j) ahead[j] = layer.q[node * n_ + j] + kSideways * heading[j];
  for (int other = 0; other < layer.size(); ++other) {
    if (other == node || layer.nodes[other].cost == kEndless) continue;
    if (space_.squared_distance(ahead, &layer.q[other * n_]) < kSideways * kSideways) return false;
  }
  return true;
}

/// Adds a posture on the turns that the cheapest move to it gives, if any move does.
void Grower::link_sample(const Stride& stride, const double* sample) {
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
    const JointBox limits = limits_of(before, node);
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
  if (parent < 0) return;
  add(least, parent, best, nullptr, course_.tolerant() && !tracker_.exact(stride.pose, best));
}

void Grower::add_samples(const Stride& stride) {
  double row[kMaxJoints];
  course_.task.to_row(&stride.before->q[stride.before->best() * n_], row);
  const Solutions found =
      course_.solve(stride.pose, {row, std::size_t(course_.arm.dof)}, stride.effort.resolution);
  for (std::size_t index = 0; index < found.size(); ++index) link_sample(stride, found[index].data);
}

void Grower::add_starts(const Stride& stride) {
  const std::vector<double> rows =
      sample_evenly(course_, tracker_, stride.pose, start_.seed, stride.effort.resolution);
  // A few samples stand for a continuum only once they have spread along it.
  const bool few = rows.size() < stride.effort.nodes * n_;
  for (std::size_t at = 0; at < rows.size(); at += n_) {
    const double* q = &rows[at];
    const bool loose = !tracker_.exact(stride.pose, q);
    add(move_cost(stride, seed_, q), -1, q, nullptr, loose);
    if (few) add_sideways(stride, -1, JointBox(course_.arm), q, kMostSideways);
  }
}

/// The edge from its parent, the cheapest, and an even choice of the others.
void Grower::connect(const Stride& stride, int index, Layer& layer) const {
  const Candidates::Entry& candidate = candidates_[index];
  const double* q = candidates_.posture(index);
  const double extra = candidate.loose * kLooseCost;
  if (!stride.before)
    return layer.edges.push_back({-1, float(move_cost(stride, seed_, q) + extra)});

  const Layer& before = *stride.before;
  const double share = stride.pose > before.pose + 1 ? stride.effort.room_share : 1;
  const std::size_t first = layer.edges.size();
  for (int node = 0; node < before.size(); ++node) {
    const double* from = &before.q[node * n_];
    int j = node == candidate.parent ? n_ : 0;
    while (j < n_ && std::abs(space_.difference(j, q[j], from[j])) <= share * stride.room[j]) ++j;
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
  candidates_.sort();
  const std::size_t most = most_nodes(stride.effort);
  Layer layer;
  layer.pose = stride.pose, layer.loose = stride.effort.thorough;
  layer.spacing = stride.effort.spacing;
  if (const Layer* before = stride.before) {
    const double fullness = double(before->size()) / double(most);
    layer.spacing =
        std::max(layer.spacing, before->spacing * std::min(fullness + 1 - kFullEnough, 1.0));
  }
  std::vector<int> kept;
  while ((kept = candidates_.thinned(layer.spacing, stride.effort.grading, most)).size() > most) {
    layer.spacing *= kSpacingGrowth;
  }
  // Outside the limits a posture has yet to be given its turn, and cannot be asked about.
  const auto accepts = [&](const double* q) {
    return !asking || !course_.task.inside(q) || course_.accepts(stride.pose, q);
  };
  if (asking) kept = candidates_.accepted(layer.spacing, accepts);
  candidates_.add_outermost(layer.spacing, kept.size() + most / 3, kept);

  for (const int index : kept) {
    const double* q = candidates_.posture(index);
    if (!accepts(q)) continue;
    layer.q.insert(layer.q.end(), q, q + n_);
    connect(stride, index, layer);
    layer.nodes.push_back({int(layer.edges.size())});
  }
  layer.q.shrink_to_fit(), layer.edges.shrink_to_fit(), layer.nodes.shrink_to_fit();
  route(stride.before, layer);
  for (int node = 0; node < layer.size() && stride.before; ++node) {
    const double* from =
        &stride.before->q[layer.edges[std::max(layer.nodes[node].edge, 0)].from * n_];
    for (int j = 0; j < n_; ++j) {
      layer.pace.push_back(
          float(space_.difference(j, layer.q[node * n_ + j], from[j]) / stride.length));
    }
  }
  candidates_.clear();
  return layer;
}

Layer Grower::first_layer(const Effort& effort, bool asking) {
  const Stride stride{nullptr, start_.pose, effort, 0, {}};
  anchor_ ? add(0, -1, anchor_, nullptr, false) : add_starts(stride);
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
  const std::size_t pairs =
      kCandidatesPerNode * most_nodes(effort) / (2 * parents + most_nodes(effort));
  const int moves = int(std::clamp<std::size_t>(2 * pairs, 2, kMostSideways));
  for (int node = 0; node < before.size(); ++node) {
    if (reached(before.nodes[node])) add_children(stride, node, moves);
  }
  // Samples cost time, and would crowd sure nodes out with some that no move reaches after all.
  if (jumping || effort.thorough || before.pace.empty()) add_samples(stride);
  return select(stride, asking);
}

}  // namespace eaik_ros::core::paths

// The postures that a self-moving arm can have at some poses of a path, and the moves between them.
//
// Each layer is grown from the one before: every posture is carried to the next pose, and from
// there moved along the self-motion as far as the limits and the steps allow. Of those the cheapest
// are kept, evenly apart, and also the outermost, so that the set's edges are never lost.
#pragma once

#include <cstdint>

#include "query/path/candidates.hpp"
#include "query/path/tracker.hpp"

namespace eaik_ros::core::paths {

/// How finely the search works.
struct Effort {
  double stride;      ///< Of the path's length, from one layer to the next.
  std::size_t nodes;  ///< In a layer, the outermost aside.
  double spacing;     ///< Radians. Nodes are no closer, however few they are.
  double grading;     ///< The spacing grows by this share for each radian that a route is longer.
  double resolution;  ///< Radians, between samples of a whole self-motion.
  double room_share;  ///< Of what max_step allows over a stride; the poses between need the rest.
  bool thorough;      ///< Uses the tolerance, and asks `accept` early.
};

/// The whole turns that could be added to one joint all along a route, inside its limits.
struct Shifts {
  std::int16_t least, most;

  int smallest() const { return least > 0 ? least : most < 0 ? most : 0; }
};

struct Layer {
  struct Edge {
    int from;
    float cost;  ///< Endless once the move has failed.
  };
  struct Node {
    int edges_end = 0;
    bool refused = false;
    /// The cheapest route here. `cost` adds to its `travel` that of the turns it needs.
    double travel = kEndless, cost = kEndless;
    int edge = -1;
  };

  int size() const { return int(nodes.size()); }
  /// The node with the cheapest route; -1 if none has any.
  int best() const;

  std::size_t pose = 0;
  bool loose = false;
  double spacing = 0;
  std::vector<Node> nodes;
  std::vector<double> q;
  std::vector<float> pace;  ///< Of each variable along the path, on the move that made the node.
  std::vector<Edge> edges;
  std::vector<Shifts> shifts;  ///< For each node and each joint that has more than one turn.
};

class Grower {
 public:
  /// `anchor` is the posture that every route starts from; if null, they start anywhere.
  Grower(Course& course, Tracker& tracker, const Start& start, const double* anchor);

  /// With `asking`, only postures that `accept` allows become nodes.
  Layer first_layer(const Effort& effort, bool asking);
  /// With `jumping`, for the very next pose, a move may be as long as max_step allows.
  Layer next_layer(const Layer& before, std::size_t pose, const Effort& effort, bool asking,
                   bool jumping);

  /// Finds the cheapest route to each node. `before` is null for the first layer.
  void route(const Layer* before, Layer& layer) const;
  /// The whole turns to add to each variable along the route to a node.
  void turns_of(const Layer& layer, int node, double* turns) const;
  bool endless(int variable) const { return space_.wraps(variable); }

 private:
  /// What the layer being grown is to be.
  struct Stride {
    const Layer* before;
    std::size_t pose;
    const Effort& effort;
    double length, room[kMaxVariables];
  };

  std::size_t most_nodes(const Effort& effort) const;
  JointBox limits_of(const Layer& layer, int node) const;
  double move_cost(const Stride& stride, const double* from, const double* to) const;
  double shift_cost(const Shifts* shifts) const;

  void add(double cost, int parent, const double* q, const double* heading, bool loose);
  void add_children(const Stride& stride, int parent, int sideways_moves);
  void add_onward(const Stride& stride, int parent, const JointBox& box, const double* nearest);
  void add_sideways(const Stride& stride, int parent, const JointBox& box, const double* q,
                    int moves);
  bool move_sideways(const Stride& stride, int parent, const JointBox& box, double share,
                     double* heading, double* q);
  bool leads(const Stride& stride, int node, const double* heading) const;
  void add_starts(const Stride& stride);
  void add_samples(const Stride& stride);
  void link_sample(const Stride& stride, const double* sample);

  Layer select(const Stride& stride, bool asking);
  void connect(const Stride& stride, int candidate, Layer& layer) const;

  Course& course_;
  Tracker& tracker_;
  const Start& start_;
  const double* anchor_;
  const int n_;
  double seed_[kMaxVariables], weight_[kMaxVariables];
  JointSpace space_;
  std::vector<int> winding_;  ///< The variables with limits and more than one turn between them.

  Candidates candidates_{space_};
  int draws_ = 0;
};

}  // namespace eaik_ros::core::paths

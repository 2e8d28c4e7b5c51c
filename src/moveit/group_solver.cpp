#include "group_solver.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <sstream>
#include <utility>

#include "callbacks.hpp"

namespace eaik_ros::detail {
namespace {

using moveit_msgs::msg::MoveItErrorCodes;
namespace Errors = kinematics::KinematicErrors;
namespace Methods = kinematics::DiscretizationMethods;

/// Each sample derives a solver, so this bounds a query's time.
constexpr double kMostRandomSamples = 10000;
/// Stands for the seed at start-up. Zero would name a class that holds at zero alone.
constexpr double kOrdinaryJointValue = 0.3;

Pose to_pose(const geometry_msgs::msg::Pose& message, bool position_only) {
  Pose pose = Pose::Identity();
  pose.translation() << message.position.x, message.position.y, message.position.z;
  const auto& given = message.orientation;
  const Eigen::Quaterniond rotation(given.w, given.x, given.y, given.z);
  if (std::isnormal(rotation.squaredNorm())) {
    pose.linear() = rotation.normalized().toRotationMatrix();
  } else if (!position_only) {
    throw std::invalid_argument("the pose's quaternion is zero or not finite");
  }
  return pose;
}

ErrorCode to_code(Status status) {
  const bool answered = status == Status::kSolved || status == Status::kApproximate;
  return answered ? MoveItErrorCodes::SUCCESS : MoveItErrorCodes::NO_IK_SOLUTION;
}

ErrorCode to_code(SearchOutcome outcome) {
  if (outcome == SearchOutcome::kAccepted) return MoveItErrorCodes::SUCCESS;
  if (outcome == SearchOutcome::kTimedOut) return MoveItErrorCodes::TIMED_OUT;
  return MoveItErrorCodes::NO_IK_SOLUTION;
}

/// The finest step of the redundant variables, or zero if one has none.
double finest_step(const std::vector<unsigned int>& redundant, const std::map<int, double>& steps) {
  double finest = std::numeric_limits<double>::max();
  for (const unsigned int variable : redundant) {
    const auto found = steps.find(static_cast<int>(variable));
    if (found == steps.end() || !(found->second > 0)) return 0;
    finest = std::min(finest, found->second);
  }
  return finest;
}

}  // namespace

GroupSolver::GroupSolver(const GroupLinks& links, Settings settings)
    : links_(links),
      settings_(std::move(settings)),
      locks_(std::make_shared<Locks>(links_, settings_)),
      limbs_(std::make_shared<Limbs>(
          links_, settings_,
          locks_->at(Variables(links_.group().getVariableCount(), kOrdinaryJointValue)))),
      variables_(links_.group(), limbs_->joint_names()) {
  if (settings_.joint_weights.empty()) return;
  SolverOptions options = limbs_->options();
  options.joint_weights = variables_.to_weights(settings_.joint_weights);
  limbs_ = std::make_shared<Limbs>(limbs_->with_options(options));
}

std::string GroupSolver::summary() const {
  std::ostringstream text;
  text << limbs_->summary();
  for (const auto& [name, value] : settings_.locked) text << "; holds " << name << " at " << value;
  for (const auto& name : settings_.locked_at_seed) text << "; holds " << name << " at the seed";
  for (const auto& name : variables_.idle()) text << "; " << name << " moves no tip";
  if (settings_.position_only) text << "; position only";
  if (const auto kept = to_string(settings_.configuration); !kept.empty())
    text << "; keeps " << kept;
  return text.str();
}

std::vector<unsigned int> GroupSolver::free_variables() const {
  std::vector<unsigned int> variables;
  for (const std::string& name : limbs_->free_joints()) {
    variables.push_back(static_cast<unsigned int>(links_.group().getVariableGroupIndex(name)));
  }
  return variables;
}

Limbs GroupSolver::searching(const Limbs& limbs, const std::vector<unsigned int>& variables) const {
  SolverOptions options = limbs.options();
  options.free_joints = variables.empty() ? settings_.free_joints : std::vector<std::string>{};
  for (const unsigned int variable : variables) {
    options.free_joints.push_back(variables_.name(variable));
  }
  const auto& wanted = options.free_joints;
  const auto current = limbs.free_joints();
  return std::is_permutation(wanted.begin(), wanted.end(), current.begin(), current.end())
             ? limbs
             : limbs.with_options(options);
}

GroupSolver GroupSolver::with_free_variables(const std::vector<unsigned int>& variables) const {
  GroupSolver changed = *this;
  changed.limbs_ = std::make_shared<Limbs>(searching(*limbs_, variables));
  changed.locks_ = std::make_shared<Locks>(links_, settings_);
  return changed;
}

std::shared_ptr<const Limbs> GroupSolver::holding(const std::vector<unsigned int>& held,
                                                  const Variables& posture) const {
  if (held.empty() && !locks_->follow_seed()) return limbs_;
  Held values = locks_->at(posture);
  for (const unsigned int variable : held) {
    const std::string& name = variables_.name(variable);
    const auto& bounds = links_.group().getParentModel().getVariableBounds(name);
    const double value = posture[variable];
    if (bounds.position_bounded_ &&
        (value < bounds.min_position_ || value > bounds.max_position_)) {
      return nullptr;
    }
    values.emplace(name, value);
  }
  return locks_->applied(*limbs_, values);
}

std::shared_ptr<const Limbs> GroupSolver::holding(const Request& request) const {
  return request.holds() ? holding(request.redundant, request.seed) : holding({}, request.seed);
}

Query GroupSolver::to_query(const Request& request, JointBuffer& seed) const {
  Query query;
  query.seed = variables_.to_joints(request.seed, seed);
  query.position_only = settings_.position_only;
  query.approximate = query.avoid_jumps = request.options.return_approximate_solution;
  return query;
}

Goals GroupSolver::to_goals(const Request& request) const {
  const auto& tips = settings_.tips;
  const std::size_t count = request.poses.size();
  if (count != 1 && count != tips.size()) {
    throw std::invalid_argument("it needs one pose for each of its " + std::to_string(tips.size()) +
                                " tips, not " + std::to_string(count));
  }
  const auto goal = [&](std::size_t tip) -> Pose {
    // As in setFromIK, a tip without a goal stays where it is.
    if (tip >= count) return links_.link_pose(tips[tip].link, request.seed);
    return to_pose(request.poses[tip],
                   settings_.position_only || tips[tip].relaxation.max_tilt >= M_PI);
  };
  Goals goals{goal(0)};
  for (std::size_t tip = 1; tip < tips.size(); ++tip) goals.others.push_back(goal(tip));
  return goals;
}

ErrorCode GroupSolver::search(const Request& request, const Constraints& constraints,
                              Variables& solution) const {
  JointBuffer seed, max_change, answer;
  Query query = to_query(request, seed);
  const Goals goals = to_goals(request);
  if (constraints.consistency_limits) {
    query.max_change = variables_.to_max_change(*constraints.consistency_limits, max_change);
  }
  const auto limbs = holding(request);
  if (!limbs || locks_->would_jump(request.seed, goals)) return MoveItErrorCodes::NO_IK_SOLUTION;

  ErrorCode code;
  if (constraints.has_callback() || constraints.has_cost()) {
    query.all_turns = settings_.all_turns;
    Callbacks callbacks(links_.group(), variables_, request, constraints);
    code = to_code(limbs->search(goals, query, callbacks.search(), answer.data()));
  } else {
    code = to_code(limbs->nearest(goals, query, answer.data()));
  }
  if (code == MoveItErrorCodes::SUCCESS) {
    variables_.to_variables({answer.data(), query.seed.size}, request.seed, solution);
  }
  return code;
}

ErrorCode GroupSolver::nearest(const Request& request, Variables& solution) const {
  if (!settings_.position_only && limbs_->finite()) return search(request, {}, solution);
  // On a continuum, the core's nearest goes by least squares, but MoveIt by the sum of differences.
  std::vector<Variables> solutions;
  if (solve(request, {}, solutions).kinematic_error != Errors::OK ||
      locks_->would_jump(request.seed, to_goals(request))) {
    return MoveItErrorCodes::NO_IK_SOLUTION;
  }
  solution = solutions.front();
  return MoveItErrorCodes::SUCCESS;
}

kinematics::KinematicsResult GroupSolver::solve(const Request& request,
                                                const std::map<int, double>& steps,
                                                std::vector<Variables>& solutions) const {
  JointBuffer seed;
  Query query = to_query(request, seed);
  query.resolution = 0;
  const Goals goals = to_goals(request);
  const auto limbs = holding(request);
  if (!limbs) return {Errors::IK_SEED_OUTSIDE_LIMITS, 0};
  const auto method = request.options.discretization_method;
  double share_solved = 1;

  if (request.holds() || method == Methods::NO_DISCRETIZATION || request.redundant.empty()) {
    append(limbs->solve(goals, query), request.seed, solutions);
  } else if (const double step = finest_step(request.redundant, steps); step == 0) {
    return {Errors::DISCRETIZATION_NOT_INITIALIZED, 0};
  } else if (method == Methods::ALL_DISCRETIZED) {
    query.resolution = step;
    append(searching(*limbs, request.redundant).solve(goals, query), request.seed, solutions);
  } else {
    share_solved = sample_randomly(request, goals, query, step, solutions);
  }
  if (solutions.empty()) return {Errors::NO_SOLUTION, 0};
  return {Errors::OK, share_solved};
}

double GroupSolver::sample_randomly(const Request& request, const Goals& goals, const Query& query,
                                    double step, std::vector<Variables>& solutions) const {
  std::vector<std::uniform_real_distribution<double>> ranges;
  double samples = 1;
  for (const unsigned int variable : request.redundant) {
    const auto& bounds =
        links_.group().getParentModel().getVariableBounds(variables_.name(variable));
    if (bounds.position_bounded_ && std::isfinite(bounds.max_position_ - bounds.min_position_)) {
      ranges.emplace_back(bounds.min_position_, bounds.max_position_);
    } else {
      ranges.emplace_back(request.seed[variable] - M_PI, request.seed[variable] + M_PI);
    }
    samples = std::max(samples, std::ceil((ranges.back().b() - ranges.back().a()) / step));
  }
  samples = std::min(samples, kMostRandomSamples);

  thread_local std::mt19937 random;
  Variables posture = request.seed;
  int solved = 0;
  for (int sample = 0; sample < samples; ++sample) {
    for (std::size_t i = 0; i < ranges.size(); ++i) {
      posture[request.redundant[i]] = ranges[i](random);
    }
    const Solutions found = holding(request.redundant, posture)->solve(goals, query);
    solved += !found.empty();
    append(found, request.seed, solutions);
  }

  const auto& weights = limbs_->options().joint_weights;
  const auto distance = [&](const Variables& row) {
    JointBuffer buffer;
    const JointValues q = variables_.to_joints(row, buffer);
    double sum = 0;
    for (std::size_t i = 0; i < q.size; ++i) {
      sum += std::abs(q[i] - query.seed[i]) * (weights.empty() ? 1 : weights[i]);
    }
    return sum;
  };
  std::sort(solutions.begin(), solutions.end(),
            [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  return solved / samples;
}

void GroupSolver::append(const Solutions& found, const Variables& seed,
                         std::vector<Variables>& solutions) const {
  for (std::size_t row = 0; row < found.size(); ++row) {
    variables_.to_variables(found[row], seed, solutions.emplace_back());
  }
}

}  // namespace eaik_ros::detail

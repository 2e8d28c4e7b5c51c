#include "limbs.hpp"

#include <algorithm>
#include <stdexcept>

namespace eaik_ros::detail {
namespace {

/// What KDL and TRAC-IK accept, so poses that work with them work here.
constexpr Tolerance kUsualTolerance{1e-5, 1e-5};
/// MoveIt's default goal tolerances. OMPL scatters its goals that far, and so off the poses that an
/// arm with fewer than six freedoms can take.
constexpr Tolerance kShortArmTolerance{1e-4, 1e-3};

std::vector<Tip> read_tips(const GroupLinks& links, const Settings& settings) {
  std::vector<Tip> tips;
  for (const auto& [link, relaxation] : settings.tips) {
    tips.push_back({link, links.chain_to(link), relaxation});
  }
  return tips;
}

Tolerance tolerance_of(const Settings& settings, const Tolerance& fallback) {
  return {settings.position_tolerance.value_or(fallback.position),
          settings.orientation_tolerance.value_or(fallback.orientation)};
}

std::variant<Solver, Tree> derive(const std::vector<Tip>& tips, SolverOptions options) {
  if (tips.size() == 1) {
    options.relaxation = tips.front().relaxation;
    return Solver(tips.front().chain, std::move(options));
  }
  if (!options.free_joints.empty() || !to_string(options.configuration).empty()) {
    throw std::invalid_argument("free_joints and configuration are for groups with one tip");
  }
  return Tree(tips, {options.locked, options.tolerance, options.joint_weights});
}

bool has_few_joints(const Tip& tip, const std::map<std::string, double>& locked) {
  const auto moves = [&](const Joint& joint) { return !joint.mimic && !locked.count(joint.name); };
  return std::count_if(tip.chain.joints.begin(), tip.chain.joints.end(), moves) < 6;
}

std::vector<Pose> listed(const Goals& goals) {
  std::vector<Pose> poses{goals.first};
  poses.insert(poses.end(), goals.others.begin(), goals.others.end());
  return poses;
}

}  // namespace

Limbs::Limbs(std::vector<Tip> tips, SolverOptions options)
    : tips_(std::move(tips)), options_(std::move(options)), core_(derive(tips_, options_)) {}

Limbs::Limbs(const GroupLinks& links, const Settings& settings,
             const std::map<std::string, double>& locked)
    : Limbs(read_tips(links, settings), {locked,
                                         settings.free_joints,
                                         {},
                                         tolerance_of(settings, kUsualTolerance),
                                         settings.configuration}) {
  const auto* solver = std::get_if<Solver>(&core_);
  const auto is_short = [&](const Tip& tip) { return has_few_joints(tip, locked); };
  if ((solver && solver->degenerate()) || std::any_of(tips_.begin(), tips_.end(), is_short)) {
    options_.tolerance = tolerance_of(settings, kShortArmTolerance);
    core_ = derive(tips_, options_);
  }
}

Limbs Limbs::with_options(const SolverOptions& options) const { return {tips_, options}; }

std::vector<std::string> Limbs::joint_names() const {
  return std::visit([](const auto& core) { return core.joint_names(); }, core_);
}

std::vector<std::string> Limbs::free_joints() const {
  const auto* solver = std::get_if<Solver>(&core_);
  return solver ? solver->free_joints() : std::vector<std::string>{};
}

bool Limbs::finite() const {
  const auto* solver = std::get_if<Solver>(&core_);
  return solver &&
         (solver->method() == Method::kClosedForm || solver->method() == Method::kAlgebraic);
}

std::string Limbs::summary() const {
  const auto* solver = std::get_if<Solver>(&core_);
  if (!solver) {
    std::string text = std::to_string(tips_.size()) + " tips";
    for (const Tip& tip : tips_) text += ", " + tip.name;
    return text;
  }
  std::string text = solver->class_name() + "; " + to_string(solver->method());
  for (const std::string& name : solver->free_joints()) text += "; searches " + name;
  return text;
}

Status Limbs::nearest(const Goals& goals, const Query& query, double* q) const {
  const auto* solver = std::get_if<Solver>(&core_);
  return solver ? solver->nearest(goals.first, query, q)
                : std::get<Tree>(core_).nearest(listed(goals), query, q);
}

SearchOutcome Limbs::search(const Goals& goals, const Query& query, const Search& search,
                            double* q) const {
  const auto* solver = std::get_if<Solver>(&core_);
  return solver ? solver->search(goals.first, query, search, q)
                : std::get<Tree>(core_).search(listed(goals), query, search, q);
}

Solutions Limbs::solve(const Goals& goals, const Query& query) const {
  if (const auto* solver = std::get_if<Solver>(&core_)) return solver->solve(goals.first, query);
  return std::get<Tree>(core_).solve(listed(goals), query);
}

}  // namespace eaik_ros::detail

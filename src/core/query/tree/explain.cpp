// A tree and its failures, in words.
#include <cmath>

#include "model/text.hpp"
#include "query/tree/derived.hpp"

namespace eaik_ros {
namespace {

using core::counted, core::joined, core::number, core::quoted;

std::string joint_names_of(const core::Topology& topology, const std::vector<int>& columns) {
  std::vector<std::string> names;
  for (const int column : columns) names.push_back(topology.names[column]);
  return joined(names);
}

std::string tip_names_of(const core::Topology& topology, const std::vector<std::size_t>& tips) {
  std::vector<std::string> names;
  for (const std::size_t tip : tips) names.push_back(quoted(topology.tips[tip].name));
  if (names.size() < 2) return joined(names);
  return joined({names.begin(), names.end() - 1}) + " and " + names.back();
}

std::string limb_line(const core::Topology& topology, std::size_t tip) {
  const core::Route& route = topology.routes[tip];
  const core::Limb& limb = *route.limb;
  std::string line = "Tip " + quoted(topology.tips[tip].name) + ": " +
                     counted(limb.columns().size(), "joint") + " of its own";
  if (!limb.columns().empty()) line += std::string(", ") + to_string(limb.goals().method());
  if (limb.goals().relaxed({})) line += ", relaxed";
  if (route.trunk > 0 && limb.too_short({}))
    line += "; so few that its goal binds the shared joints";
  return line;
}

std::string cause_of(const core::Topology& topology, const TreeSolutions& found) {
  const std::string tips = tip_names_of(topology, found.tips_at_fault);
  if (const Violation& violation = found.violation; violation.joint >= 0) {
    return (tips.empty() ? "Joint " : "For tip " + tips + ", joint ") +
           quoted(topology.names.at(violation.joint)) + " would be at " +
           number(violation.value, 6) + ", past its bound of " + number(violation.limit, 6);
  }
  if (found.tips_at_fault.size() > 1) {
    return "Tips " + tips +
           " can each reach their goals, but no posture of the joints that they share was found "
           "that serves all";
  }
  if (found.beyond_reach > 0) {
    return "The goal of tip " + tips + " is at least " + number(found.beyond_reach, 3) +
           " m out of its reach";
  }
  const std::string cause =
      (found.status == Status::kUnreachable ? "No posture reaches the goal of tip "
                                            : "No solution was found for tip ") +
      tips;
  if (!found.near_miss) return cause;
  return cause + "; one comes within " + number(found.near_miss->position, 2) + " m and " +
         number(found.near_miss->orientation, 2) + " rad, which with_tolerance can allow";
}

}  // namespace

std::string Tree::explain() const {
  std::vector<std::string> lines{counted(tips().size(), "tip") + " on " + counted(dof(), "joint")};
  for (const auto& [name, value] : options().locked)
    lines.push_back("Locked: " + name + " at " + number(value));
  for (const core::Group& group : derived_->groups) {
    if (group.trunk.empty()) continue;
    lines.push_back("Searched for " + tip_names_of(*derived_, group.tips) + ": " +
                    joint_names_of(*derived_, group.trunk));
  }
  if (derived_->groups.size() == tips().size())
    lines.push_back("No joint is shared, so each limb is solved on its own");
  for (std::size_t tip = 0; tip < tips().size(); ++tip) lines.push_back(limb_line(*derived_, tip));
  return joined(lines, "\n");
}

std::string Tree::reason(const TreeSolutions& found) const {
  if (found.status == Status::kSolved) return "Every pose is reached.";
  const bool approximate = found.status == Status::kApproximate;
  return cause_of(*derived_, found) +
         (approximate ? ", so this is the least-squares answer." : ".");
}

}  // namespace eaik_ros

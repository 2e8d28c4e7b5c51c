// The parts of a tree's queries that only C++ has.
#include "eaik_ros/tree.hpp"

#include <gtest/gtest.h>

#include <random>

namespace eaik_ros {
namespace {

using Eigen::Vector3d;

Joint turning(const std::string& name, const Vector3d& axis, const Vector3d& offset, double limit) {
  Joint joint;
  joint.name = name, joint.axis = axis, joint.lower = -limit, joint.upper = limit;
  joint.origin.translation() = offset;
  return joint;
}

/// A waist, then `count` joints that turn about z and y by turns. The last can go round twice.
Tip arm(const std::string& name, double side, int count) {
  Chain chain{{turning("waist", Vector3d::UnitZ(), Vector3d::Zero(), 2)}};
  for (int j = 0; j < count; ++j) {
    const Vector3d offset = j == 0 ? Vector3d(0, side, 0.5) : Vector3d(0, 0, j % 2 == 1 ? 0.3 : 0);
    chain.joints.push_back(turning(name + std::to_string(j), Vector3d::Unit(2 - j % 2), offset,
                                   j + 1 < count ? 2.5 : 7));
  }
  chain.tool.translation() = Vector3d(0, 0, 0.1);
  return {name, chain};
}

class TreeTest : public testing::Test {
 protected:
  std::vector<double> around(std::vector<double> q, double spread) {
    for (double& value : q) value += std::uniform_real_distribution(-spread, spread)(random_);
    return q;
  }
  std::vector<double> posture(const Tree& tree) {
    return around(std::vector<double>(tree.dof()), 1.5);
  }

  const Tree two_arms_{{arm("left", 0.2, 7), arm("right", -0.2, 7)}};
  std::mt19937 random_{0};
};

TEST_F(TreeTest, MaxChangeBoundsEveryRowThatIsOffered) {
  const std::vector<double> change(two_arms_.dof(), 0.3);
  for (int trial = 0; trial < 20; ++trial) {
    const auto known = posture(two_arms_), seed = around(known, 0.25);
    const auto poses = two_arms_.fk(known);
    Query query;
    query.seed = seed, query.max_change = change;
    int offered = 0;
    const auto check = [&](JointValues row) {
      for (std::size_t j = 0; j < row.size; ++j) EXPECT_LE(std::abs(row[j] - seed[j]), 0.3);
      for (const PoseError& error : two_arms_.errors(row, poses)) {
        EXPECT_LE(std::max(error.position, error.orientation), kPoseTolerance);
      }
      return ++offered == 5;
    };
    std::vector<double> q(two_arms_.dof());
    EXPECT_EQ(two_arms_.search(poses, query, {check, {}, std::chrono::seconds(10)}, q.data()),
              SearchOutcome::kAccepted);
  }
}

TEST_F(TreeTest, AJointThatMaxChangeLeavesNoValueIsNamed) {
  std::vector<double> seed(two_arms_.dof()), change(two_arms_.dof(), 0.1);
  const auto poses = two_arms_.fk(seed);
  seed[0] = 3;
  Query query;
  query.seed = seed, query.max_change = change;
  const TreeSolutions found = two_arms_.solve(poses, query);
  EXPECT_EQ(found.status, Status::kOutsideLimits);
  EXPECT_NE(two_arms_.reason(found).find("'waist'"), std::string::npos);
}

TEST_F(TreeTest, PositionOnlyFreesEveryTipsOrientation) {
  const Tree fingers({arm("left", 0.2, 4), arm("right", -0.2, 4)});
  for (int trial = 0; trial < 20; ++trial) {
    auto poses = fingers.fk(posture(fingers));
    for (Pose& pose : poses) pose.linear().setIdentity();
    auto q = posture(fingers);
    Query query;
    query.seed = q, query.position_only = true;
    ASSERT_EQ(fingers.nearest(poses, query, q.data()), Status::kSolved);
    for (const PoseError& error : fingers.errors(q, poses))
      EXPECT_LE(error.position, kPoseTolerance);
  }
}

TEST_F(TreeTest, AllTurnsMultipliesTheRows) {
  const Tree apart = Tree({arm("left", 0.2, 5), arm("right", -0.2, 5)}).lock({{"waist", 0}});
  auto q = posture(apart);
  q[0] = 0;
  Query query;
  query.all_turns = true;
  EXPECT_GE(apart.solve(apart.fk(q), query).size(), 4 * apart.solve(apart.fk(q)).size());
}

TEST_F(TreeTest, AJointThatFollowsASharedOneIsSearchedWithIt) {
  std::vector<Tip> tips = two_arms_.tips();
  tips[0].chain.joints[2].mimic = Mimic{"waist", 0.5, 0.1};
  const Tree tree(tips);
  EXPECT_NE(tree.explain().find("waist, left0"), std::string::npos);
  for (int trial = 0; trial < 20; ++trial) {
    const auto poses = tree.fk(posture(tree));
    const TreeSolutions found = tree.solve(poses);
    ASSERT_EQ(found.status, Status::kSolved);
    for (const PoseError& error : tree.errors(found[0], poses))
      EXPECT_LE(error.position, kPoseTolerance);
  }
}

TEST_F(TreeTest, ChainsThatDisagreeOnAJointAreRefused) {
  std::vector<Tip> tips = two_arms_.tips();
  tips[1].chain.joints[0].upper = 1;
  EXPECT_THROW(Tree{tips}, std::invalid_argument);
  EXPECT_THROW(Tree{std::vector<Tip>()}, std::invalid_argument);
}

}  // namespace
}  // namespace eaik_ros

// What only C++ can show of relaxed goals and tolerances.
#include <gtest/gtest.h>

#include "allocations.hpp"
#include "arms.hpp"

namespace eaik_ros::test {
namespace {

TEST(Goals, AllocateNothingOnAClosedFormArm) {
  const Solver plain(ur5());
  const Eigen::Vector3d z = Eigen::Vector3d::UnitZ();
  const Solver leg(ur5(), {{{"joint4", 0.3}, {"joint5", 0.3}, {"joint6", 0.3}}, {}});
  Random random(0);
  for (const Solver& solver : {plain.relax({z}), plain.relax({z, 0.3}), leg.relax({z, 3.1416}),
                               plain.with_tolerance(1e-4, 1e-3), leg.with_tolerance(1e-4, 1e-3)}) {
    Solutions found;
    found.values.reserve(2 * solver.most_solutions() * (solver.dof() + 3));
    found.singular.reserve(2 * solver.most_solutions());
    for (int trial = 0; trial < 20; ++trial) {
      Values seed = random_posture(solver, random);
      const Pose pose = displaced(solver.fk(random_posture(solver, random)), random, 1e-5);
      Query query;
      query.seed = seed;
      const long before = allocations();
      solver.solve(pose, query, found);
      solver.nearest(pose, query, seed.data());
      ASSERT_EQ(allocations() - before, 0) << solver.explain();
    }
  }
}

TEST(Goals, KeepToMaxChange) {
  const Solver plain(ur5());
  const Eigen::Vector3d z = Eigen::Vector3d::UnitZ(), bent(0.6, 0, 0.8);
  const Values posture{0.3, -1, 1.2, -0.6, 0.9, 0.4}, change(6, 0.45), none(6, 0.01);
  Values seed = posture;
  for (double& value : seed) value += 0.4;
  const Pose pose = plain.fk(posture);
  for (const Relaxation& relaxation : {Relaxation{z}, {bent}, {z, 0.3}, {z, 3.1416}}) {
    const Solver solver = plain.relax(relaxation);
    Query query;
    query.seed = seed, query.max_change = change;
    const Solutions found = solver.solve(pose, query);
    ASSERT_FALSE(found.empty()) << solver.explain();
    for (std::size_t row = 0; row < found.size(); ++row) {
      const PoseError error = solver.error(found[row], pose);
      EXPECT_LE(std::max(error.position, error.orientation), kPoseTolerance);
      for (int j = 0; j < 6; ++j) EXPECT_LE(std::abs(found[row][j] - seed[j]), change[j]);
    }
    query.max_change = none;
    EXPECT_EQ(solver.solve(pose, query).status, Status::kOutsideLimits) << solver.explain();
  }
}

TEST(Goals, ReportANearMissAndForgetItOnTheNextQuery) {
  const Solver solver(ur5(), {{{"joint6", 0.3}}, {}});
  const Pose pose = solver.fk(Values{0.3, -1, 1.2, -0.6, 0.9, 0.3});
  const Pose off = Eigen::Translation3d(1e-5, 1e-5, 1e-5) * pose;
  Solutions found = solver.solve(off);
  ASSERT_TRUE(found.empty() && found.near_miss);
  EXPECT_GT(found.near_miss->position + found.near_miss->orientation, 1e-9);
  EXPECT_LT(found.near_miss->position, 2e-5);

  Query query;
  query.tolerance = {2e-5, 2e-5};
  solver.solve(off, query, found);
  EXPECT_EQ(found.status, Status::kSolved);
  EXPECT_FALSE(found.near_miss);

  query.tolerance.position = -1;
  EXPECT_THROW(solver.solve(off, query), std::invalid_argument);
}

}  // namespace
}  // namespace eaik_ros::test

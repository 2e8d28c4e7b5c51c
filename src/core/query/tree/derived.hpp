// What a Tree holds.
#pragma once

#include "query/tree/topology.hpp"

struct eaik_ros::Tree::Derived : core::Topology {
  using Topology::Topology;
};

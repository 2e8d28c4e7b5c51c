// What a Tree holds.
#pragma once

#include "query/tree/skeleton.hpp"

struct eaik_ros::Tree::Derived : core::Skeleton {
  using Skeleton::Skeleton;
};

arm:
  kinematics_solver: eaik_ros/EaikKinematicsPlugin

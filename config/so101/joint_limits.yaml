# Positions and speeds are in the URDF. These accelerations are the demo's own choice.
default_velocity_scaling_factor: 0.5
default_acceleration_scaling_factor: 0.5
joint_limits:
  shoulder_pan: {has_acceleration_limits: true, max_acceleration: 10.0}
  shoulder_lift: {has_acceleration_limits: true, max_acceleration: 10.0}
  elbow_flex: {has_acceleration_limits: true, max_acceleration: 10.0}
  wrist_flex: {has_acceleration_limits: true, max_acceleration: 10.0}
  wrist_roll: {has_acceleration_limits: true, max_acceleration: 10.0}

# For the Pilz planner, in metres, radians and seconds. They are the demo's own choice.
cartesian_limits:
  max_trans_vel: 0.5
  max_trans_acc: 1.0
  max_trans_dec: -1.0
  max_rot_vel: 1.0

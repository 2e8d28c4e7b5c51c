# Where the demo's Servo differs from MoveIt's defaults. The launch file adds the group.
publish_period: 0.02
command_in_type: speed_units
command_out_topic: demo_controller/joint_trajectory
is_primary_planning_scene_monitor: false  # move_group is
use_smoothing: false  # a simulated arm needs none
self_collision_proximity_threshold: 0.005  # at the default, the UR5's own links slow it

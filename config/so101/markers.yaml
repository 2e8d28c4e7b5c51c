# Parameters of the node solution_markers. Five joints cannot choose the gripper's roll as well.
start_positions: [-1.2, 0.1, 0.0, 1.4708, 0.0]
spin_axis: z
scale: 0.45

<?xml version="1.0"?>
<!-- The SO-101 of The Robot Studio, from its published dimensions and joint ranges. Its zero posture,
     joint names and tool frame are the maker's. The jaw is left out, and the shapes are approximate. -->
<robot name="so101">
  <joint name="shoulder_pan" type="revolute">
    <parent link="base_link"/>
    <child link="shoulder_link"/>
    <origin xyz="0.038835 0 0.0624"/>
    <axis xyz="0 0 -1"/>
    <limit lower="-1.91986" upper="1.91986" velocity="4.7" effort="2.9"/>
  </joint>
  <joint name="shoulder_lift" type="revolute">
    <parent link="shoulder_link"/>
    <child link="upper_arm_link"/>
    <origin xyz="0.0304 0 0.0542"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.74533" upper="1.74533" velocity="4.7" effort="2.9"/>
  </joint>
  <joint name="elbow_flex" type="revolute">
    <parent link="upper_arm_link"/>
    <child link="lower_arm_link"/>
    <origin xyz="0.028 0 0.11257"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.69" upper="1.69" velocity="4.7" effort="2.9"/>
  </joint>
  <joint name="wrist_flex" type="revolute">
    <parent link="lower_arm_link"/>
    <child link="wrist_link"/>
    <origin xyz="0.1349 0 0.0052"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.65806" upper="1.65806" velocity="4.7" effort="2.9"/>
  </joint>
  <joint name="wrist_roll" type="revolute">
    <parent link="wrist_link"/>
    <child link="gripper_link"/>
    <origin xyz="0.0611 -0.00018 0" rpy="0.04868 0 0"/>
    <axis xyz="-1 0 0"/>
    <limit lower="-2.74385" upper="2.84121" velocity="4.7" effort="2.9"/>
  </joint>
  <joint name="gripper_frame_joint" type="fixed">
    <parent link="gripper_link"/>
    <child link="gripper_frame_link"/>
    <origin xyz="0.098127 -0.00022 -0.0079" rpy="0 1.5707963267948966 0"/>
  </joint>

  <material name="plastic"><color rgba="0.93 0.93 0.9 1"/></material>
  <material name="servo"><color rgba="0.14 0.14 0.16 1"/></material>

  <link name="base_link">
    <visual>
      <origin xyz="0.018 0 0.008"/>
      <geometry><box size="0.085 0.1 0.016"/></geometry>
      <material name="plastic"/>
    </visual>
    <visual>
      <origin xyz="0.018 0 0.039"/>
      <geometry><box size="0.06 0.045 0.046"/></geometry>
      <material name="plastic"/>
    </visual>
    <collision>
      <origin xyz="0.018 0 0.008"/>
      <geometry><box size="0.085 0.1 0.016"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.018 0 0.039"/>
      <geometry><box size="0.06 0.045 0.046"/></geometry>
    </collision>
  </link>
  <link name="shoulder_link">
    <visual>
      <origin xyz="0.012 0 0.017"/>
      <geometry><box size="0.05 0.042 0.034"/></geometry>
      <material name="plastic"/>
    </visual>
    <visual>
      <origin xyz="0.0304 0 0.045"/>
      <geometry><box size="0.025 0.038 0.045"/></geometry>
      <material name="servo"/>
    </visual>
    <collision>
      <origin xyz="0.012 0 0.017"/>
      <geometry><box size="0.05 0.042 0.034"/></geometry>
    </collision>
  </link>
  <link name="upper_arm_link">
    <visual>
      <origin xyz="0 0 0.056"/>
      <geometry><box size="0.022 0.05 0.13"/></geometry>
      <material name="plastic"/>
    </visual>
    <visual>
      <origin xyz="0.018 0 0.11257"/>
      <geometry><box size="0.045 0.038 0.025"/></geometry>
      <material name="servo"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.056"/>
      <geometry><box size="0.022 0.05 0.13"/></geometry>
    </collision>
  </link>
  <link name="lower_arm_link">
    <visual>
      <origin xyz="0.05 0 0.003"/>
      <geometry><box size="0.115 0.048 0.022"/></geometry>
      <material name="plastic"/>
    </visual>
    <visual>
      <origin xyz="0.124 0 0.0052"/>
      <geometry><box size="0.045 0.038 0.025"/></geometry>
      <material name="servo"/>
    </visual>
    <collision>
      <origin xyz="0.05 0 0.003"/>
      <geometry><box size="0.115 0.048 0.022"/></geometry>
    </collision>
  </link>
  <link name="wrist_link">
    <visual>
      <origin xyz="0.016 0 0"/>
      <geometry><box size="0.045 0.046 0.022"/></geometry>
      <material name="plastic"/>
    </visual>
    <visual>
      <origin xyz="0.045 0 0"/>
      <geometry><box size="0.03 0.04 0.025"/></geometry>
      <material name="servo"/>
    </visual>
    <collision>
      <origin xyz="0.016 0 0"/>
      <geometry><box size="0.045 0.046 0.022"/></geometry>
    </collision>
  </link>
  <link name="gripper_link">
    <visual>
      <origin xyz="0.02 0 0"/>
      <geometry><box size="0.036 0.04 0.04"/></geometry>
      <material name="plastic"/>
    </visual>
    <visual>
      <origin xyz="0.069 0 -0.013"/>
      <geometry><box size="0.062 0.016 0.01"/></geometry>
      <material name="plastic"/>
    </visual>
    <visual>
      <origin xyz="0.066 0 0.016"/>
      <geometry><box size="0.06 0.014 0.008"/></geometry>
      <material name="plastic"/>
    </visual>
    <collision>
      <origin xyz="0.02 0 0"/>
      <geometry><box size="0.036 0.04 0.04"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.069 0 -0.013"/>
      <geometry><box size="0.062 0.016 0.01"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.066 0 0.016"/>
      <geometry><box size="0.06 0.014 0.008"/></geometry>
    </collision>
  </link>
  <link name="gripper_frame_link"/>
</robot>

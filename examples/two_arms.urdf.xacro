<?xml version="1.0"?>
<!-- A made-up robot for the manual: a base that drives, a waist, two arms and a head. -->
<robot name="two_arms" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:macro name="hinge" params="name parent xyz axis range:=3 rpy:='0 0 0'">
    <link name="${name}_link"/>
    <joint name="${name}" type="revolute">
      <parent link="${parent}"/>
      <child link="${name}_link"/>
      <origin xyz="${xyz}" rpy="${rpy}"/>
      <axis xyz="${axis}"/>
      <limit lower="${-range}" upper="${range}" effort="50" velocity="2"/>
    </joint>
  </xacro:macro>

  <xacro:macro name="tip" params="name parent xyz rpy:='0 0 0'">
    <link name="${name}"/>
    <joint name="${name}_mount" type="fixed">
      <parent link="${parent}"/>
      <child link="${name}"/>
      <origin xyz="${xyz}" rpy="${rpy}"/>
    </joint>
  </xacro:macro>

  <xacro:macro name="arm" params="side sign">
    <xacro:hinge name="${side}_1" parent="waist_link" xyz="0 ${0.2 * sign} 0.4" axis="0 0 1"
                 rpy="${-sign * pi / 4} 0 0"/>
    <xacro:hinge name="${side}_2" parent="${side}_1_link" xyz="0 0 0.1" axis="0 1 0" range="2"/>
    <xacro:hinge name="${side}_3" parent="${side}_2_link" xyz="0 0 0.35" axis="0 1 0" range="2.6"/>
    <xacro:hinge name="${side}_4" parent="${side}_3_link" xyz="0 0 0.3" axis="0 0 1"/>
    <xacro:hinge name="${side}_5" parent="${side}_4_link" xyz="0 0 0" axis="0 1 0" range="2"/>
    <xacro:hinge name="${side}_6" parent="${side}_5_link" xyz="0 0 0" axis="0 0 1"/>
    <xacro:tip name="${side}_hand" parent="${side}_6_link" xyz="0 0 0.1"/>
  </xacro:macro>

  <link name="floor"/>
  <link name="pelvis"/>
  <joint name="drive" type="planar">
    <parent link="floor"/>
    <child link="pelvis"/>
    <axis xyz="0 0 1"/>
  </joint>
  <xacro:hinge name="waist" parent="pelvis" xyz="0 0 0.6" axis="0 0 1" range="2"/>
  <xacro:arm side="left" sign="1"/>
  <xacro:arm side="right" sign="-1"/>
  <xacro:hinge name="pan" parent="waist_link" xyz="0 0 0.6" axis="0 0 1" range="1.5"/>
  <xacro:hinge name="nod" parent="pan_link" xyz="0 0 0.05" axis="0 1 0" range="1"/>
  <xacro:tip name="camera" parent="nod_link" xyz="0.08 0 0" rpy="0 ${pi / 2} 0"/>
</robot>

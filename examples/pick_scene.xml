<!-- A six-joint arm with a gripper, and a can to move. -->
<mujoco model="pick">
  <option integrator="implicitfast" cone="elliptic" impratio="10" noslip_iterations="3"/>
  <default>
    <default class="arm">
      <joint range="-170 170" armature="0.1"/>
      <geom type="capsule" size="0.03" contype="0" conaffinity="0"/>
      <position kp="3000" kv="150"/>
    </default>
    <default class="finger">
      <joint type="slide" range="0 0.04" armature="0.1"/>
      <geom type="box" size="0.02 0.004 0.025" contype="1" conaffinity="0" condim="4"
            solref="0.005 1" priority="1"/>
    </default>
  </default>
  <worldbody>
    <light pos="0 0 2"/>
    <geom type="plane" size="1 1 0.1"/>
    <body name="column" childclass="arm">
      <joint name="waist" axis="0 0 1"/>
      <geom fromto="0 0 0 0 0 0.25"/>
      <body name="upper_arm" pos="0 0 0.25">
        <joint name="shoulder" axis="0 1 0" range="-100 100"/>
        <geom fromto="0 0 0 0 0 0.35"/>
        <body name="forearm" pos="0 0 0.35">
          <joint name="elbow" axis="0 1 0"/>
          <geom fromto="0 0 0 0 0 0.3"/>
          <body name="hand" pos="0 0 0.3">
            <joint name="roll" axis="0 0 1"/>
            <joint name="pitch" axis="0 1 0" range="-120 120"/>
            <joint name="twist" axis="0 0 1"/>
            <geom fromto="0 0 0 0 0 0.06"/>
            <site name="tcp" pos="0 0 0.13"/>
            <body name="left_finger" pos="0 0.004 0.12" childclass="finger">
              <joint name="left" axis="0 1 0"/>
              <geom/>
            </body>
            <body name="right_finger" pos="0 -0.004 0.12" childclass="finger">
              <joint name="right" axis="0 -1 0"/>
              <geom/>
            </body>
          </body>
        </body>
      </body>
    </body>
    <body name="can" pos="0.4 -0.2 0.03">
      <freejoint/>
      <geom type="cylinder" size="0.02 0.03" rgba="0.9 0.3 0.2 1"/>
    </body>
  </worldbody>
  <equality>
    <joint joint1="right" joint2="left"/>
  </equality>
  <actuator>
    <position class="arm" name="waist" joint="waist"/>
    <position class="arm" name="shoulder" joint="shoulder"/>
    <position class="arm" name="elbow" joint="elbow"/>
    <position class="arm" name="roll" joint="roll"/>
    <position class="arm" name="pitch" joint="pitch"/>
    <position class="arm" name="twist" joint="twist"/>
    <position name="grip" joint="left" kp="200" kv="15"/>
  </actuator>
</mujoco>

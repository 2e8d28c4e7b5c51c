"""Two UR5s with fingers on a lifting torso, beside a table."""

import re

from harness import UR5

_UR5_BODY = UR5[UR5.index(">", UR5.index("<robot")) + 1 : UR5.rindex("</robot>")]
_LIMIT = '<limit lower="0" upper="0.5" effort="1" velocity="1"/>'


def _attach(child, parent, xyz, rpy="0 0 0", kind="fixed"):
    return f"""<joint name="to_{child}" type="{kind}">
      <parent link="{parent}"/><child link="{child}"/>
      <origin xyz="{xyz}" rpy="{rpy}"/><axis xyz="0 0 1"/>{_LIMIT}
    </joint>"""


def _arm(side, y):
    name = r'(<(?:joint|link|material) name="|<(?:parent|child) link=")'
    return (
        re.sub(name, rf"\1{side}_", _UR5_BODY)
        + _attach(f"{side}_base_link", "torso", f"0 {y} 0", "0.2 0 0")
        + f'<link name="{side}_finger"/>'
        + _attach(f"{side}_finger", f"{side}_tool0", "0 0 0.1", kind="prismatic")
    )


URDF = f"""<robot name="two_arms">
  <link name="floor"/><link name="torso"/><link name="table"/>
  {_attach("torso", "floor", "0 0 1", kind="prismatic")}
  {_attach("table", "floor", "0.5 0 0.7", "0 0 1")}
  {_arm("left", 0.3)}{_arm("right", -0.3)}
</robot>"""

_RIGHT_JOINTS = re.findall(r'<joint name="(right_\w+_joint)"', URDF)
SRDF = f"""<robot name="two_arms">
  <virtual_joint name="anchor" type="fixed" parent_frame="world" child_link="floor"/>
  <group name="left"><chain base_link="left_base_link" tip_link="left_tool0"/></group>
  <group name="right">{"".join(f'<joint name="{name}"/>' for name in _RIGHT_JOINTS)}</group>
  <group name="left_and_torso">
    <joint name="anchor"/><link name="torso"/><group name="left"/>
  </group>
  <group name="both"><group name="left"/><group name="right"/><group name="both"/></group>
  <group name="upper_body"><link name="torso"/><group name="left"/><group name="right"/></group>
  <group name="rigid"><link name="table"/></group>
</robot>"""

MOBILE_SRDF = """<robot name="two_arms">
  <virtual_joint name="drive" type="planar" parent_frame="odom" child_link="floor"/>
  <group name="left"><chain base_link="left_base_link" tip_link="left_tool0"/></group>
  <group name="driving"><joint name="drive"/><link name="torso"/><group name="left"/></group>
  <group name="outdated"><joint name="gone"/><group name="left"/></group>
</robot>"""


def with_soft_limits(urdf, joint, lower, upper):
    soft = (
        f'<safety_controller soft_lower_limit="{lower}" soft_upper_limit="{upper}" k_velocity="1"/>'
    )
    return re.sub(rf'<joint name="{joint}" type="\w+">', rf"\g<0>{soft}", urdf)

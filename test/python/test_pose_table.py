"""CSV files of poses, as people and spreadsheets write them."""

import numpy as np
import pytest

from eaik_ros.cli._pose_table import read_poses

POSE = [[0, -1, 0, 0.5], [1, 0, 0, -0.25], [0, 0, 1, 1], [0, 0, 0, 1]]
HEADER, ROW = "x,y,z,roll,pitch,yaw", "0.5,-0.25,1,0,0,90"

SAME = {
    "plain": f"{HEADER}\n{ROW}\n",
    "no header": ROW,
    "quaternion": "0.5,-0.25,1,0,0,1,1",
    "columns in any order": "name,qw,qx,qy,qz,z,y,x,speed\nhome,1,0,0,1,1,-0.25,0.5,3",
    "title, comments and empty rows": f"Cell 3\r\n\r\n{HEADER}\r\n,,,,,\r\n# a\r\n{ROW},\r\n",
    "semicolons and decimal commas": "sep=;\nx;y;z;roll;pitch;yaw\n0,5;-0,25;1;0;0;90",
    "decimal commas without a header": "0,5;-0,25;1;0;0;90",
    "a label like a comment": f"#poses\nname,{HEADER}\n#1,{ROW}",
    "tabs": f"{HEADER}\n{ROW}".replace(",", "\t"),
    "numpy": f"# {HEADER}\n{ROW}".replace(",", "  "),
    "padding and quotes": 'X, Y, Z, "Roll", Pitch , YAW\n "0.5", \N{MINUS SIGN}0.25 , 1, 0, 0, 9e1',
    "units": f"x [mm],y (cm),z [m],roll,pitch,yaw [rad]\n500,-25,1,0,0,{np.pi / 2}",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_pose(tmp_path, form, encoding):
    path = tmp_path / "poses.csv"
    path.write_bytes(SAME[form].encode(encoding))
    np.testing.assert_allclose(read_poses(path, degrees=True), [POSE], atol=1e-15)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no poses"),
        (HEADER, "no poses"),
        ("1,2,3,4", "neither a header nor"),
        ("a,b,c\n1,2,3", "neither a header nor"),
        (f"{HEADER}\n{ROW}\n1,2,3", "line 3: there are 3 values for 6"),
        (f"{HEADER}\n0,5,0,25,1,0,0,90", "line 2: there are 8 values for 6"),
        (f"{HEADER}\n1,2,,0,0,0", "line 2: '' is not.*column 'z'"),
        (f"{HEADER}\n{ROW}\n```", "line 3: there is one value for 6"),
        (f"{HEADER}\n1,2,nan,0,0,0", "line 2: 'nan'"),
        ("x,y,z\n1,2,3\n#N/A,#N/A,#N/A", "line 3: '#N/A'"),
        ("x;y;z\n1,000;0.5;0", "line 2: '1,000'"),
        ("1,2,3,0,0,0,0", "line 1: the quaternion is zero"),
        ("x,y,z,rx,ry,rz\n1,2,3,0,0,0", "'rx', 'ry', 'rz' are not understood"),
        ("x,y,z,qx,qy,qz\n1,2,3,0,0,0", "one column 'qw'"),
        ("x,x,y,z\n1,2,3,4", "one column 'x', and has 2"),
        ("x,y,z,yaw,qw\n1,2,3,0,1", "both"),
        ("x [in],y,z\n1,2,3", "unit 'in'"),
    ],
)
def test_an_unclear_table_is_refused(tmp_path, text, cause):
    path = tmp_path / "poses.csv"
    path.write_text(text)
    with pytest.raises(ValueError, match=cause):
        read_poses(path, degrees=False)

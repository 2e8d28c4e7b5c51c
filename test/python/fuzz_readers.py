"""Fuzzes a reader with atheris: it must answer rightly, or raise a `ValueError`.

Usage: python fuzz_readers.py csv|xml|yaml [libFuzzer's options, such as -max_total_time=600]
"""

import contextlib
import random
import re
import sys
import tempfile
import warnings
from pathlib import Path

import atheris
import numpy as np
from sample_arms import joint, urdf

with atheris.instrument_imports(include=["eaik_ros"]):
    from eaik_ros._readers import Description, DescriptionWarning
    from eaik_ros._readers.markup import xml_text
    from eaik_ros.cli._pose_table import read_poses
    from eaik_ros.locks._kinematics_yaml import write_lock


def read_csv(path):
    with contextlib.suppress(ValueError):
        for pose in read_poses(path, degrees=False):
            assert np.isfinite(pose).all()


def read_xml(path):
    with contextlib.suppress(ValueError):
        Description.from_xml(xml_text(path.read_bytes()), soft_limits=True).chain()


def edit_yaml(path):
    before = path.read_bytes()
    try:
        write_lock(path, "arm", {"joint": 0.5})
    except ValueError:
        assert path.read_bytes() == before
        return
    once = path.read_bytes()
    write_lock(path, "arm", {"joint": 0.5})
    assert path.read_bytes() == once


ARM = urdf(
    joint("base", "a", extra='<safety_controller soft_lower_limit="-1"/>'),
    joint("a", "b", "planar", axis="0 0 1"),
    joint("b", "c", "prismatic"),
    joint("c", "tool0", extra='<mimic joint="to_a" multiplier="2"/>'),
)
TABLES = [
    "x,y,z,qx,qy,qz,qw\n0.1,0.2,0.3,0,0,0,1\n",
    'Title\nsep=;\n"X [mm]";y;z;roll (deg);pitch;yaw;time\r\n1,5;2;3;90;0;0;1\r\n',
    "# x y z\n1e-1 .2 -3.\n# note\n",
    "time,target-POS_X,target-POS_Y,target-POS_Z\n0,1,2,3\n",
]
DOCUMENTS = [
    ARM,
    '<?xml version="1.0" encoding="latin-1"?><!DOCTYPE robot [<!ENTITY a "1"><!ENTITY b "&a;">'
    f'<!ATTLIST a b CDATA "&b;">]><!-- c -->{ARM.replace("0.3", "&b;")}',
]
SETTINGS = [
    "# top\narm:  # a\n  kinematics_solver: kdl\n  free_joints:\n    - a  # b\n  t: 0.5\nb: 1\n",
    "/**:\n  ros__parameters:\n    robot_description_kinematics:\n      arm: {free_joints: [a]}\n",
    "%YAML 1.1\n---\na: &x\n  k: !!str |\n    t\narm:\n  <<: *x\n  ? locked_values\n  : 'v'\n...\n",
]
TARGETS = {"csv": (read_csv, TABLES), "xml": (read_xml, DOCUMENTS), "yaml": (edit_yaml, SETTINGS)}
WORD = re.compile(rb"</?\w+|[\w.+-]+|.", re.DOTALL)
ODD_WORDS = [
    *b"0 -1 1e308 -1e308 1e-320 1e999 nan inf 1.3 fixed floating continuous ball slide ~".split(),
    *rb'"\UFFFFFFFF" &#0; &#xD800; idna rot13 undefined utf-7 &x *x !! >- |+ [{a}] ? {} []'.split(),
    *(b"", b"\t", b"\r", b"\0", b"\n  ", *(mark.encode() for mark in "\x85\u2028\ufeff\u2212")),
]


def mutator(samples):
    """Half of the changes are to whole words, since a changed byte seldom gets past the parser."""
    known = WORD.findall("".join(samples).encode())

    def mutate(data, max_size, seed):
        chance, words = random.Random(seed), WORD.findall(data)
        if not words or chance.random() < 0.5:
            return atheris.Mutate(data, max_size)
        at = chance.randrange(len(words))
        words[at : at + chance.randrange(2)] = [chance.choice(chance.choice([known, ODD_WORDS]))]
        return b"".join(words)[:max_size]

    return mutate


def main(name, *options):
    read, samples = TARGETS[name]
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", DescriptionWarning)
    with tempfile.TemporaryDirectory() as folder:
        corpus, path = Path(folder, "corpus"), Path(folder, "input")
        corpus.mkdir()
        for index, sample in enumerate(samples):
            (corpus / f"{index}").write_text(sample)
            (corpus / f"{index}-wide").write_text(sample, encoding="utf-16")

        def attempt(data):
            path.write_bytes(data)
            read(path)

        arguments = [sys.argv[0], str(corpus), "-timeout=20", *options]
        atheris.Setup(arguments, attempt, custom_mutator=mutator(samples))
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])

"""A plain weave of perfect wire in openEMS, to set beside `cell`. Run by hand; it needs Debian's python3-openems.

    python3 spec/bench/openems_screen.py CELLS_PER_PITCH

The pitch is 1 mm and the wire 0.34 mm. The planes through the wires' axes are mirrors, so a quarter of the repeat
between electric and magnetic walls stands for the whole screen.
"""
import math
import os
import sys
import tempfile
import time

import numpy as np
from CSXCAD import ContinuousStructure
from openEMS import openEMS

PITCH, DIAMETER = 1.0, 0.34  # mm
FREQUENCIES = [5e9, 10e9]
DURATION = 0.3e-9  # s: the pulse and its tail


def centre_line():
    """Peirce's path from the top of one crossing to the bottom of the next, and a little past both."""
    angle = math.asin(2 * DIAMETER / math.hypot(PITCH, DIAMETER)) - math.atan(DIAMETER / PITCH)
    turn = np.linspace(-angle, angle, 21)
    along, height = DIAMETER * np.sin(turn), DIAMETER * (np.cos(turn) - 0.5)
    return np.concatenate([along, PITCH + along]), np.concatenate([height, -height])


def depths(step):
    """Even through the screen, and growing beyond it."""
    lines, size = list(np.arange(0, DIAMETER + 2 * step, step)), step
    while lines[-1] < 5 * PITCH:
        size = min(1.25 * size, PITCH / 5)
        lines.append(lines[-1] + size)
    return np.array([-z for z in lines[:0:-1]] + lines)


def passed(cells, with_screen):
    """The spectrum of the field behind the screen. Without one, a few cells across will do."""
    step = PITCH / cells
    across = cells if with_screen else 4
    z = depths(step)
    solver = openEMS(NrTS=int(DURATION * 299792458e3 * math.sqrt(3) / step), EndCriteria=0)
    solver.SetGaussExcite(0, 30e9)
    solver.SetBoundaryCond(["PEC", "PEC", "PMC", "PMC", "PML_8", "PML_8"])
    structure = ContinuousStructure()
    solver.SetCSX(structure)
    grid = structure.GetGrid()
    grid.SetDeltaUnit(1e-3)
    grid.SetLines("x", step * np.arange(across + 1))
    grid.SetLines("y", step * (np.arange(across + 2) - 0.5))  # a magnetic wall lies between the outer two lines
    grid.SetLines("z", z)
    if with_screen:
        metal, (along, height) = structure.AddMetal("wire"), centre_line()
        for place, sign in (0, 1), (PITCH, -1):
            metal.AddWire([along, np.full_like(along, place), sign * height], radius=DIAMETER / 2)
            metal.AddWire([np.full_like(along, place), along, -sign * height], radius=DIAMETER / 2)
    width = across * step
    structure.AddExcitation("wave", 0, [1, 0, 0]).AddBox([0, -step, z[-12]], [width, width + step, z[-12]])
    structure.AddProbe("behind", 0).AddBox([0, 1.5 * step, z[11]], [width, 1.5 * step, z[11]])
    with tempfile.TemporaryDirectory() as folder:
        solver.Run(folder, verbose=0, numThreads=1)
        t, voltage = np.loadtxt("behind", comments="%", unpack=True)
        os.chdir("..")  # Run has moved into the folder
    return np.array([np.sum(voltage * np.exp(-2j * math.pi * f * t)) * (t[1] - t[0]) for f in FREQUENCIES]) / width


cells = int(sys.argv[1])
incident = passed(cells, False)
start = time.process_time()
se = 20 * np.log10(abs(incident / passed(cells, True)))
print(f"{cells} cells per pitch, {time.process_time() - start:.0f} s:",
      ", ".join(f"{value:.2f} dB at {f / 1e9:g} GHz" for f, value in zip(FREQUENCIES, se)))

"""Fits the two constants of csrc/textile/flat_lines.c, and prints them with the largest error that is left.

The values are exact solutions, by a stream function on a periodic grid, for a film without thickness: a pitch of 1 mm
at 1 GHz. Nothing here is a measurement.
"""
import numpy as np
from scipy.optimize import least_squares

WIDTH = np.array([0.02, 0.1, 0.2, 0.4, 0.6, 0.8])  # over the pitch
SE = {  # by the film's ohms per square
    0.03: [32.11, 38.15, 42.74, 51.40, 61.96, 73.67],
    0.1: [29.22, 37.28, 41.88, 50.10, 58.65, 64.35],
    0.3: [22.32, 34.03, 39.20, 46.33, 51.94, 55.09],
}
Z0, REACTANCE = 376.7303, 2 * np.pi * 1e9 * 4e-7 * np.pi * 1e-3  # ωμ0·pitch
OPENING, CORNER = 1 - WIDTH, 0.5 - np.log(2) / np.pi
SQUARES = 1 / WIDTH - CORNER * (1 - WIDTH ** (1 / CORNER))
INDUCTANCE = -np.log(np.sin(np.pi * WIDTH / 2)) / (2 * np.pi) * OPENING * (1.319 - 0.319 * OPENING**2)


def errors(constants):
    spread, crowding = constants
    found = []
    for ohms, se in SE.items():
        inner = 1j * REACTANCE * spread * OPENING**2
        impedance = ohms * SQUARES + 1j * REACTANCE * INDUCTANCE + 1 / (1 / inner + WIDTH / (crowding * ohms * OPENING))
        found.extend(20 * np.log10(np.abs(1 + Z0 / 2 / impedance)) - se)
    return found


best = least_squares(errors, [0.02, 1])
print("SPREAD %.4g, CROWDING %.3g; largest error %.2f dB" % (*best.x, np.abs(best.fun).max()))

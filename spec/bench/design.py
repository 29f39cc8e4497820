"""SciPy's differential evolution on a graded absorber.

Arguments: the layers' permittivities from the lit side, such as 3.03-0.177j.
Prints the way of calling it, the processor time and the margin over -10 dB, for each of some seeds.
"""
import sys
import time

import numpy as np
from scipy.optimize import differential_evolution

INDEX = np.sqrt(np.array([complex(text) for text in sys.argv[1:]]))
WAVENUMBER = 2 * np.pi * np.linspace(4e9, 18e9, 57) / 299792458
ROUND_TRIP = -2j * INDEX[:, None] * WAVENUMBER
ABOVE = np.concatenate([[1], INDEX[:-1]])
FRESNEL = (ABOVE - INDEX) / (ABOVE + INDEX)


def worst_reflection(thickness):
    """In dB, for thicknesses of the shape (layers) or (layers, population)."""
    reflection = -1
    for k in reversed(range(len(INDEX))):
        delayed = reflection * np.exp(np.multiply.outer(thickness[k], ROUND_TRIP[k]))
        reflection = (FRESNEL[k] + delayed) / (1 + FRESNEL[k] * delayed)
    return 10 * np.log10((reflection.real**2 + reflection.imag**2).max(axis=-1))


# "usual" takes one design a call, as SciPy does unless told otherwise. "vectorised" takes the whole population.
WAYS = {"usual": ({}, range(1, 4)), "vectorised": ({"vectorized": True, "updating": "deferred"}, range(1, 6))}

for way, (options, seeds) in WAYS.items():
    for seed in seeds:
        start = time.process_time()
        # The population's spread of 0.001 of 12 dB is what an answer to 0.03 dB needs.
        found = differential_evolution(worst_reflection, [(1e-4, 5e-3)] * len(INDEX), seed=seed, tol=1e-3, polish=False,
                                       **options)
        print(way, time.process_time() - start, -10 - found.fun)

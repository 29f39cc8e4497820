"""The cases of run.lua in vectorised NumPy and SciPy, Numba and scikit-rf.

Usage: peers.py POINTS [CASE...]; cases that are named are run in NumPy alone.
Prints a line for each: the case, the peer, its best time in seconds, and se at eleven even places.
"""
import cmath
import contextlib
import math
import sys
import time

import numpy as np
from scipy.special import ive

C, MU0 = 299792458.0, 4e-7 * math.pi
EPS0, Z0 = 1 / (MU0 * C * C), MU0 * C
POINTS, NAMED = int(sys.argv[1]), sys.argv[2:]
F = np.geomspace(3e7, 1.5e9, POINTS)

# thickness, conductivity, eps_r, mu_r
LAYERS = np.array([[295e-6, 17100, 1, 1], [2e-3, 0, 1.2, 1], [1e-6, 1.4e7, 1, 100], [1e-3, 0.01, 4.4, 1], [500e-6, 1000, 1, 1]])


def stack(f):
    jw = 2j * np.pi * f
    e, h = 1.0, 1 / Z0
    for thickness, sigma, eps_r, mu_r in LAYERS[::-1]:
        series = jw * (MU0 * mu_r)
        gamma = np.sqrt(series * (sigma + jw * (EPS0 * eps_r)))
        z = series / gamma
        grow = np.exp(gamma * thickness)
        decay = 1 / grow
        cosh, sinh = 0.5 * (grow + decay), 0.5 * (grow - decay)
        e, h = cosh * e + z * sinh * h, sinh / z * e + cosh * h
    return 20 * np.log10(np.abs(e + Z0 * h) / 2)


def foil(f, sigma=17100.0, thickness=295e-6):
    jw = 2j * np.pi * f
    gamma = np.sqrt(jw * MU0 * (sigma + jw * EPS0))
    z = jw * MU0 / gamma
    total = (Z0 + z) ** 2 - (Z0 - z) ** 2 * np.exp(-2 * thickness * gamma)
    return 20 * np.log10(np.abs(total / (4 * Z0 * z))) + 20 / math.log(10) * thickness * gamma.real


def woven(f, sigma=17100.0, thickness=295e-6, aperture=517e-6, count=89):
    root = np.sqrt(f)
    inverse_skin = math.sqrt(math.pi * MU0 * sigma) * root
    z, depth = (1 + 1j) / sigma * inverse_skin, thickness * inverse_skin
    echoes = 1 - ((Z0 - z) / (Z0 + z)) ** 2 * np.exp(-2 * (1 + 1j) * depth)
    solid = 20 * np.log10(np.abs(Z0 * echoes / (4 * z))) + 20 / math.log(10) * depth
    holes = 20 * np.log10(C / (2 * math.sqrt(math.pi * count) * aperture) / f) + (depth > 7) * (27.2 * thickness / aperture)
    weight = np.exp(-math.exp(-3) * math.sqrt(sigma * count * MU0 / 8) * aperture * root)
    return weight * solid + (1 - weight) * holes


def skin_ratio(f, radius, sigma, mu_r):
    z = (1 + 1j) * radius * np.sqrt(math.pi * MU0 * mu_r * sigma * f)
    return z * ive(0, z) / ive(1, z)


def mesh(f, pitch=1e-3, radius=50e-6, sigma=5.8e7):
    inductance = -MU0 * pitch / (2 * math.pi) * math.log(1 - math.exp(-2 * math.pi * radius / pitch))
    sheet = skin_ratio(f, radius, sigma, 1) * (pitch / (2 * math.pi * radius**2 * sigma)) + 2j * math.pi * inductance * f
    return 20 * np.log10(np.abs(1 + Z0 / 2 / sheet))


def grid(f, pitch=4e-3, radius=135e-6, sigma=7700.0, mu_r=7.36, wall_distance=1.0):
    h, q = skin_ratio(f, radius, sigma, mu_r), 1j * math.pi * MU0 * sigma * radius**2 * f
    p = (math.pi * radius / pitch) ** 2 * (h - 1 - mu_r) / (h - 1 + mu_r)
    inductance = -math.log(2 * math.sinh(math.pi * radius / pitch))
    return 20 * np.log10(np.abs((h / 2 + q * (math.pi * wall_distance / pitch + inductance - p)) / (h / 2 + q * (inductance + p))))


def numba_stack():
    import numba

    @numba.njit(parallel=True, fastmath=True)
    def kernel(f, layers):
        se = np.empty(len(f))
        for i in numba.prange(len(f)):
            jw, e, h = 2j * math.pi * f[i], 1 + 0j, 1 / Z0 + 0j
            for k in range(len(layers) - 1, -1, -1):
                series = jw * (MU0 * layers[k, 3])
                gamma = cmath.sqrt(series * (layers[k, 1] + jw * (EPS0 * layers[k, 2])))
                z, grow = series / gamma, cmath.exp(gamma * layers[k, 0])
                cosh, sinh = 0.5 * (grow + 1 / grow), 0.5 * (grow - 1 / grow)
                e, h = cosh * e + z * sinh * h, sinh / z * e + cosh * h
            se[i] = 20 * math.log10(abs(e + Z0 * h) / 2)
        return se

    return lambda f: kernel(f, LAYERS)


def skrf_stack():
    with contextlib.redirect_stdout(sys.stderr):  # it greets on import
        import skrf

    def cascade(f):
        band, jw, whole = skrf.Frequency.from_f(f, unit="hz"), 2j * np.pi * f, None
        for thickness, sigma, eps_r, mu_r in LAYERS:
            gamma = np.sqrt(jw * MU0 * mu_r * (sigma + jw * EPS0 * eps_r))
            z, cosh, sinh = jw * MU0 * mu_r / gamma, np.cosh(gamma * thickness), np.sinh(gamma * thickness)
            chain = np.array([[cosh, z * sinh], [sinh / z, cosh]]).transpose(2, 0, 1)
            line = skrf.Network(frequency=band, s=skrf.network.a2s(chain, Z0), z0=Z0)
            whole = line if whole is None else whole**line
        return -20 * np.log10(np.abs(whole.s[:, 1, 0]))

    return cascade


def report(case, peer, function, f, repeats=5):
    best = math.inf
    for _ in range(repeats):
        start = time.perf_counter()
        se = function(f)
        best = min(best, time.perf_counter() - start)
    print(case, peer, best, *(repr(float(se[k * (len(f) - 1) // 10])) for k in range(11)), flush=True)


for function in (stack, foil, woven, mesh, grid):
    if function.__name__ in NAMED or not NAMED:
        report(function.__name__, "NumPy/SciPy", function, F)
if NAMED:
    sys.exit()
report("grating", "NumPy/SciPy", lambda f: mesh(f, radius=0.2e-3), np.geomspace(3e7, 1.5e9, 1000), 200)
for peer, build, repeats in (("Numba", numba_stack, 8), ("scikit-rf", skrf_stack, 1)):
    try:
        report("stack", peer, build(), F, repeats)
    except ImportError:
        print(f"{peer} is not installed, and is left out", file=sys.stderr)

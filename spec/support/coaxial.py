"""Sheets in the coaxial holder of ASTM D4935, in the line's true modes: the reference for csrc/coaxial.

Sheets that conduct both ways are solved for the field, in modes alone. Sheets that conduct one way are solved for
currents on narrow strips. Neither shares the kernel's shapes or its sums. It prints the rows of coaxial_spec.lua.
"""
import numpy as np
from numpy.polynomial.legendre import Legendre, leggauss
from scipy.optimize import brentq
from scipy.special import jv, jvp, yv, yvp

A, B, C, Z0 = 0.0165, 0.038, 299792458, 376.730313668
RADII = np.linspace(A, B, 1001)


def gauss(count, low, high):
    x, w = leggauss(count)
    return low + (high - low) * (x + 1) / 2, w * (high - low) / 2


def find_modes(highest):
    """(kind, m, kc, potential and its slope over RADII), with a field of unit norm. TEM is tm with kc = 0."""
    scale = 1 / np.sqrt(2 * np.pi * np.log(B / A))
    modes = [("tm", 0, 0, 0 * RADII, scale / RADII)]
    for m in range(0, int(highest * B), 2):
        for kind, (j, y) in dict(tm=(jv, yv), te=(jvp, yvp)).items():
            def mismatch(k):
                return j(m, k * A) * y(m, k * B) - y(m, k * A) * j(m, k * B)
            grid = np.arange(max(m / B, 10), highest, 10.0)
            for i in np.nonzero(np.diff(np.sign(mismatch(grid))))[0]:
                k = brentq(mismatch, grid[i], grid[i + 1])
                u = jv(m, k * RADII) - j(m, k * A) / y(m, k * A) * yv(m, k * RADII)
                slope = np.gradient(u, RADII, edge_order=2)
                norm = k * np.sqrt((np.pi if m else 2 * np.pi) * np.sum((u * u * RADII)[1:] + (u * u * RADII)[:-1])
                                   * (RADII[1] - A) / 2)
                modes.append((kind, m, k, u / norm, slope / norm))
    return modes


def field(mode, x, y, mirrored=True):
    """Ex and Ey. The mirrored mode of each pair has an Ex that is even in y."""
    kind, m, _, u, slope = mode
    r, angle = np.hypot(x, y), np.arctan2(y, x)
    phase = m * angle - (np.pi / 2 if (kind == "te") == mirrored else 0)
    radial, around = np.interp(r, RADII, slope) * np.cos(phase), -m * np.interp(r, RADII, u) / r * np.sin(phase)
    if kind == "te":
        radial, around = -around, radial
    return (radial * x - around * y) / r, (radial * y + around * x) / r


def lines(modes, frequency, eps=1):
    """Each mode's propagation constant and admittance."""
    k = 2 * np.pi * frequency / C
    gamma = np.sqrt(np.array([mode[2] for mode in modes]) ** 2 - eps * k * k + 0j)
    is_te = np.array([mode[0] == "te" for mode in modes])
    return gamma, np.where(is_te, gamma / (1j * k), 1j * k * eps / gamma) / Z0


def by_field(modes, frequency, sheets, gap, eps):
    """s11 and s21 of two sheets (warp, weft, rotation) on the faces of a dielectric."""
    pairs = [(mode, mirrored) for mode in modes for mirrored in (True, False)
             if mode[1] > 0 or mirrored == (mode[0] == "tm")]
    (r, w), angle = gauss(48, A, B), np.arange(96) * np.pi / 96
    x, y = np.outer(r, np.cos(angle)).ravel(), np.outer(r, np.sin(angle)).ravel()
    e = np.array([field(mode, x, y, mirrored) for mode, mirrored in pairs]) * np.sqrt(np.repeat(w * r, 96) * np.pi / 48)

    def admittance(warp, weft, turn):
        along, across = (e[:, 0] * np.cos(t) + e[:, 1] * np.sin(t) for t in (turn, turn + np.pi / 2))
        return along @ along.T / warp + across @ across.T / weft

    modes = [mode for mode, _ in pairs]
    (_, air), (gamma, inside) = lines(modes, frequency), lines(modes, frequency, eps)
    own, mutual = np.diag(air + inside / np.tanh(gamma * gap)), np.diag(-inside / np.sinh(gamma * gap))
    matrix = np.block([[own + admittance(*sheets[0]), mutual], [mutual, own + admittance(*sheets[1])]])
    voltage = np.linalg.solve(matrix, np.eye(len(matrix))[0] * 2 / Z0)
    return voltage[0] - 1, voltage[len(modes)]


def strips(modes, count, degrees):
    """Orthonormal currents on strips along x, as their overlaps with the modes and their divergences' Gram matrix."""
    edges = np.concatenate([A * np.sin(np.linspace(0, np.pi / 2, count + 1)),
                            A + (B - A) * np.linspace(0, 1, count + 1)[1:] ** 2])
    overlaps, charges = [], []
    for low, high in zip(edges, edges[1:]):
        (y, wy), (s, ws) = gauss(4, low, high), gauss(48, 0, 1)
        start, end = np.sqrt(np.maximum(A * A - y * y, 0)), np.sqrt(B * B - y * y)
        x, y = (start[:, None] + np.outer(end - start, s)).ravel(), np.repeat(y, 48)
        weight = 4 * np.outer(wy * (end - start), ws).ravel()
        shapes = [Legendre.basis(n, [start.min(), end.max()]) if low < A * 0.999999 else
                  Legendre.basis(2 * n + 1, [-end.max(), end.max()]) for n in range(degrees)]
        current, slope = np.array([p(x) for p in shapes]), np.array([p.deriv()(x) for p in shapes])
        scale = np.linalg.inv(np.linalg.cholesky(current * weight @ current.T))
        rows = scale @ (current * weight) @ np.array([field(mode, x, y)[0] for mode in modes]).T
        for n, mode in enumerate(modes):
            if mode[0] == "tm" and mode[2] > 0:  # by parts, which is exact for a current without divergence
                potential = np.interp(np.hypot(x, y), RADII, mode[3]) * np.cos(mode[1] * np.arctan2(y, x))
                rows[:, n] = -scale @ (slope * weight) @ potential
        overlaps.append(rows)
        charges.append(scale @ (slope * weight) @ (scale @ slope).T)
    gram = np.zeros((len(charges) * degrees,) * 2)
    for k, block in enumerate(charges):
        gram[k * degrees:(k + 1) * degrees, k * degrees:(k + 1) * degrees] = block
    return np.vstack(overlaps), gram


def by_current(modes, basis, frequency, sheets, inductance=0):
    """se of one-way sheets (resistance, place, quarter turns) in air. Thin wires add an inductance, and its charge."""
    (overlaps, charges), (gamma, admittance) = basis, lines(modes, frequency)
    omega, order = 2 * np.pi * frequency, np.array([mode[1] for mode in modes])
    wires = 1j * omega * inductance * (np.eye(len(overlaps)) - charges * (C / omega) ** 2)
    matrix = np.block([[overlaps * ((-1.0) ** (order // 2 * (p[2] - q[2])) * np.exp(-gamma * abs(p[1] - q[1]))
                                    / (2 * admittance)) @ overlaps.T
                        + (p is q) * (p[0] * np.eye(len(overlaps)) + wires) for q in sheets] for p in sheets])
    drive = np.concatenate([overlaps[:, 0] * np.exp(-gamma[0] * p[1]) for p in sheets])
    return -20 * np.log10(abs(1 - Z0 / 2 * drive.conj() @ np.linalg.solve(matrix, drive)))


def extrapolated(solve, highest):
    """The error of a sum that ends at a cut-off falls as its inverse."""
    return 2 * np.array(solve(highest)) - np.array(solve(highest / 2))


if __name__ == "__main__":
    modes = find_modes(4800)
    mirrored = [mode for mode in modes if mode[1] > 0 or mode[0] == "tm"]
    overlaps, charges = strips(mirrored, 14, 5)
    for name, sheets, inductance in [("one way", [[0.44, 0, 0]], 0),
                                     ("parallel", [[0.44, 0, 0], [0.44, 5e-3, 0]], 0),
                                     ("crossed", [[0.44, 0, 0], [0.44, 5e-3, 1]], 0),
                                     ("thin wires", [[0.44, 0, 0]], 1e-9),
                                     ("insulated wires", [[0.44, 0, 0], [0.44, 0, 1]], 1e-9)]:
        def curve(highest):
            kept = [n for n, mode in enumerate(mirrored) if mode[2] < highest]
            return [by_current([mirrored[n] for n in kept], (overlaps[:, kept], charges), frequency, sheets, inductance)
                    for frequency in (3e7, 3e8, 1.5e9)]
        print(name, extrapolated(curve, 4800).round(2))
    for frequency in (3e7, 1.5e9):
        s11, s21 = extrapolated(lambda highest: by_field([mode for mode in modes if mode[2] < highest], frequency,
                                                         [(1, 8, 0), (30, 5, 0.6)], 2e-3, 4 - 1j), 1600)
        print(f"askew on a dielectric, {frequency:g} Hz: s11 {s11:.5f}, s21 {s21:.4e}")

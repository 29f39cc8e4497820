"""Cross-sections of a rectangular opening by the method of moments: the reference for csrc/enclosure/slot.c.

The magnetic current flows between the cells of a graded grid, in both directions and with every coupling, so it shares
nothing with the kernel's uncoupled modes. Two grids are extrapolated. It prints the rows of enclosure_kernels_spec.lua.
"""
import numpy as np


def edges(size, cells):
    even = np.linspace(-1, 1, cells + 1)
    return size / 2 * np.sin(np.pi / 2 * even)


def green(k, x0, x1, y0, y1):
    """The mean of e^(-jkR)/(4 pi R) over each rectangle, seen from the centre of each."""
    x, y = (x0 + x1) / 2, (y0 + y1) / 2

    def corner(u, v):
        u, v = u[None, :] - x[:, None] + 1e-30, v[None, :] - y[:, None] + 1e-30
        return u * np.arcsinh(v / abs(u)) + v * np.arcsinh(u / abs(v))

    static = (corner(x1, y1) - corner(x0, y1) - corner(x1, y0) + corner(x0, y0)) / ((x1 - x0) * (y1 - y0))
    r = np.hypot(x[:, None] - x, y[:, None] - y) + 1e-30
    return (static + np.expm1(-1j * k * r) / r) / (4 * np.pi)


def rectangles(xs, ys):
    (x0, y0), (x1, y1) = np.meshgrid(xs[:-1], ys[:-1], indexing="ij"), np.meshgrid(xs[1:], ys[1:], indexing="ij")
    return x0.ravel(), x1.ravel(), y0.ravel(), y1.ravel()


def solve(k, length, width, nx, ny):
    xs, ys = edges(length, nx), edges(width, ny)
    along, across = rectangles((xs[1:] + xs[:-1]) / 2, ys), rectangles(xs, (ys[1:] + ys[:-1]) / 2)
    dx, dy = along[1] - along[0], across[3] - across[2]
    divergence = np.vstack([np.kron(np.diff(np.eye(nx), axis=0), np.eye(ny)),
                            np.kron(np.eye(nx), np.diff(np.eye(ny), axis=0))])
    y = -(divergence @ green(k, *rectangles(xs, ys)) @ divergence.T)
    n = len(dx)
    y[:n, :n] += k * k * np.outer(dx, dx) * green(k, *along)
    y[n:, n:] += k * k * np.outer(dy, dy) * green(k, *across)
    y *= 4j / k  # both sides of the wall, times Z0
    g, z = y.real, np.linalg.inv(y)
    passed = np.pi / (2 * k * k) * np.trace(g @ z @ g @ z.conj().T).real
    voltage = z[:, :n] @ (2 * dx)
    return np.array([passed, (voltage.conj() @ g @ voltage).real / 2])


for length, width, nx, ny, gigahertz in [
    (0.15, 0.002, 60, 4, [0.03, 0.3, 0.7, 0.93, 1.5, 2, 3, 6]),
    (0.15, 0.015, 36, 6, [0.1, 0.6, 0.9, 1.5, 3, 6]),
    (0.15, 0.05, 24, 8, [0.1, 0.6, 0.9, 1.5, 2.2, 3, 4]),
    (0.15, 0.15, 14, 14, [0.1, 0.4, 0.6, 0.9, 1.2, 2, 3]),
]:
    for f in gigahertz:
        k = 2 * np.pi * f * 1e9 / 299792458
        coarse, fine = solve(k, length, width, nx, ny), solve(k, length, width, nx * 3 // 2, ny * 3 // 2)
        passed, entering = fine + (fine - coarse) / 1.25
        print(f"{{ {length}, {width}, {f}e9, {passed:.3e}, {entering:.3e} }},")

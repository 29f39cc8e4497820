"""Fits the constants of csrc/textile/weave_range.c to `cell`.

lua5.4 spec/support/range_samples.lua 600 > samples.csv
python3 spec/support/fit_range.py samples.csv

Least squares fit an estimate of the weave's Zt. Each end of the range about it is then a quantile regression: the
curve that leaves out a share of the samples at least cost.
"""
import sys

import numpy as np
from scipy.optimize import least_squares, minimize

MU0 = 4e-7 * np.pi
CROSSING = 0.5  # from the exact grids of flat strips, which reach wider crossing yarns than round ones can
BULK = 0.2  # of fill²: what `cell` reads above the rows where resistance rules
SLACK = 0.1  # dB on both sides, about the least error of `cell` itself
GREATEST_GAIN = 30
LEFT_OUT = 0.01  # of the samples, beyond each end


samples = np.genfromtxt(sys.argv[1], delimiter=",", names=True)
samples = samples[samples["error"] <= 1]
excess = samples["cell"] - samples["rows"]
omega = 2 * np.pi * samples["frequency"]
row = samples["zt_re"] + 1j * samples["zt_im"]


def mean_pitch(side):
    return samples[side + "pitch"] * (1 + samples[side + "plain"] / samples[side + "conductive"])


def grouping(conductive, plain):
    steps, period = np.arange(1, conductive), conductive + plain
    mutual = np.sum((conductive - steps) * np.log(2 * np.sin(np.pi * steps / period)))
    return period / (2 * np.pi) * (np.log(conductive) / conductive - 2 * mutual / conductive**2)


def exclusion(side, half_way):
    skin = 1j * omega * MU0 / (np.pi * samples[side + "resistance"])
    return skin / (skin + half_way)


pitch = mean_pitch("")
fill, cross_fill = samples["diameter"] / pitch, samples["cross_diameter"] / mean_pitch("cross_")
odds = cross_fill / (1 - cross_fill)
rise = samples["crimp_share"] * (samples["diameter"] + samples["cross_diameter"]) / pitch
span = (samples["diameter"] + samples["cross_diameter"]) / samples["cross_pitch"]
tilt = rise / np.hypot(1, rise)
grouped = samples["pitch"] * np.array([grouping(*pair) for pair in zip(samples["conductive"], samples["plain"])])
is_square_plain = (samples["changes"] == 1) & (pitch == mean_pitch("cross_")) & np.isfinite(samples["cross_resistance"])
weight = np.where(is_square_plain & (samples["plain"] == 0), 3, 1)  # the commonest cloth counts most


def terms(c):
    crossing = -1j * omega * samples["inductance"] * (1 - 1 / (1 + CROSSING * odds * exclusion("cross_", c[0])))
    floating = np.exp(-samples["changes"] * (c[4] + c[5] * span**2))
    parting = -1j * omega * MU0 * pitch * c[1] * fill ** c[2] * tilt ** c[3] * floating
    parting /= 1 + c[6] * odds ** c[7] * exclusion("cross_", c[8])
    return crossing, parting, 1j * omega * MU0 * c[9] * grouped


def misfit(logs):
    crossing, parting, grouping_term = terms(np.exp(logs))
    estimate = np.abs(row + crossing + parting + grouping_term)
    return weight * (estimate - np.abs(row) * 10 ** (-excess / 20)) / (np.abs(row) + np.abs(parting))


def rounded(logs):
    return np.array([float("%.3g" % value) for value in np.exp(logs)])


start = np.log([45, 1.5, 0.7, 4.5, 0.3, 1, 10, 1.2, 6, 0.8])
middle = rounded(least_squares(misfit, start, loss="soft_l1", f_scale=0.03).x)
sizes = [np.abs(term / row) for term in terms(middle)]
estimate = np.abs(row + sum(terms(middle))) / np.abs(row)
skin = np.abs(exclusion("", 1))


def doubt(c):
    locked = 1 + c[5] * (samples["changes"] * span) ** 4 * np.abs(exclusion("cross_", c[6])) ** 2
    of_weave = c[0] * sizes[0] + c[1] * sizes[1] + skin * (c[3] * fill**2 + c[4] * cross_fill)
    return of_weave / locked + c[2] * sizes[2]


def most_loss(c):
    return SLACK + 20 * np.log10(np.maximum(estimate + doubt(c), 1))


def most_gain(c):
    return SLACK - 20 * np.log10(np.clip(estimate**2 / (estimate + doubt(c)), 1 / GREATEST_GAIN, 1 / (1 + BULK * fill**2)))


def fitted(bound, reached, start):
    def cost(logs):
        beyond = reached - bound(np.exp(logs))
        return np.average(np.maximum(beyond, 0) / LEFT_OUT - beyond, weights=weight)

    limits = [(np.log(value / 30), np.log(value * 30)) for value in start]
    return rounded(minimize(cost, np.log(start), method="L-BFGS-B", bounds=limits).x)


loss = fitted(most_loss, -excess, [1.5, 1.5, 0.3, 0.03, 0.1, 1, 500])
gain = fitted(most_gain, excess, [0.1, 1.5, 0.15, 0.6, 0.3, 3, 100])
print("middle", middle.tolist(), "\nloss", loss.tolist(), "\ngain", gain.tolist())
print("%d samples; above %.2f %%, below %.2f %%; mean width %.2f dB, mean error %.2f dB" % (
    len(excess), 100 * np.mean(excess > most_gain(gain)), 100 * np.mean(-excess > most_loss(loss)),
    np.mean(most_gain(gain) + most_loss(loss)), np.mean(np.abs(excess))))

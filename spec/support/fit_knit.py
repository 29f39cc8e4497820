"""Fits the inductances of a knit's loop, and the spread of its range, to `cell`: the constants of csrc/textile/knit.c.

    for seed in 1 200 3000; do lua5.4 spec/support/knit_samples.lua $seed 40 > fitted_$seed.csv; done
    python3 spec/support/fit_knit.py fitted_*.csv
    for seed in 40000 500000; do lua5.4 spec/support/knit_samples.lua $seed 25 > unseen_$seed.csv; done
    python3 spec/support/fit_knit.py --try unseen_*.csv

With --try it fits nothing, and says how the built model and its range fare.
"""
import sys
from itertools import product

import numpy as np
from scipy.optimize import least_squares

MU0, Z0 = 1.25663706212e-6, 376.730313668
NAMES = ["WALES", "JOINED", "MUTUAL", "RING"]
SURE, USEFUL = 1, 3  # dB, of cell's own error: points for the range, and for the fit
HELD = 0.962  # the share of the fitted points that the range is made to hold
SPREADS = [(1, 1.02, 1.04), (0.3, 0.6), (1.05, 1.08, 1.11, 1.14, 1.17), (1.04, 1.05, 1.06, 1.07, 1.08, 1.09)]


def terms(s, flat):
    thickness, course = s["diameter"] / s["wale"], s["course"] / s["wale"]
    aspect, length = np.log(course / 0.8), np.log(s["loop"] / s["course"] / 5)
    upright = np.maximum(length - np.log(flat @ [np.ones(len(s)), 1 / course, thickness / course] / 5), 0)
    return np.array([np.ones(len(s)), np.log(np.log1p(0.25 / thickness)), 4 * thickness, aspect, length,
                     4 * thickness * length, upright, upright * upright])


def shielding(s, constants, resistive=1, inductive=1, gain=1):
    omega, across = 2 * np.pi * s["frequency"], 2 * s["course"] / s["wale"]
    logarithms = constants[3:].reshape(len(NAMES), -1) @ terms(s, constants[:3])
    wales, joined, mutual, ring = 1j * omega * inductive * MU0 * s["wale"] * np.exp(logarithms)
    wire, contact = resistive * (s["wire_re"] + 1j * s["wire_im"]), np.minimum(s["contact"], 1e30)
    leg = wire * np.hypot(s["course"], s["diameter"])
    along_wales = (leg + contact) / across + wales
    along_courses = (across * wire * s["loop"] / 2 + joined + mutual ** 2 / ring
                     - (across * leg + mutual) ** 2 / (across * (leg + contact) + ring))
    return 20 * np.log10(abs(1 + gain * Z0 / 2 / np.where(s["along_wales"], along_wales, along_courses)))


def fit(samples):
    s = samples[samples["error"] < USEFUL]
    start = np.zeros((len(NAMES), 8))
    start[:, 0] = [-3, -1, 0, -0.3]
    start = np.concatenate([[4.3, 1.15, -2.9], start.ravel()])
    # A slight pull to the start settles what the samples leave free.
    solved = least_squares(lambda c: np.concatenate([shielding(s, c) - s["cell"], 0.5 * (c - start)]), start)
    constants = solved.x.round(3)
    print("FLAT", *constants[:3])
    for name, row in zip(NAMES, constants[3:].reshape(len(NAMES), -1)):
        print(f"    [{name}] = {{{', '.join(map(str, row))}}},")
    s = samples[(samples["error"] < SURE) & (samples["cell"] > 0.5)]  # the contacts' capacitance holds the rest
    upright, found = terms(s, constants[:3])[6], []
    for resistance, per_upright, inductance, whole in product(*SPREADS):
        resistive = resistance + per_upright * upright
        low = shielding(s, constants, resistive, inductance, 1 / whole)
        high = shielding(s, constants, 1 / resistance, 1 / inductance, whole)
        if np.mean((low <= s["cell"]) & (s["cell"] <= high)) >= HELD:
            found.append((np.mean(high - low), resistance, per_upright, inductance, whole))
    print("width {:.2f} dB: RESISTANCE_SPREAD {}, UPRIGHT_SPREAD {}, INDUCTANCE_SPREAD {}, WHOLE_SPREAD {}"
          .format(*min(found)))


def report(samples):
    for name, most in (("sure", SURE), ("useful", USEFUL)):
        s = samples[samples["error"] < most]
        error = abs(s["se"] - s["cell"])
        held = (s["se_low"] <= s["cell"]) & (s["cell"] <= s["se_high"])
        print(f"{len(set(s['wale']))} shapes, {len(s)} {name} points: mean error {error.mean():.2f} dB, worst "
              f"{error.max():.2f}; the range holds {held.mean():.1%}, "
              f"and is {np.mean(s['se_high'] - s['se_low']):.2f} wide")


if __name__ == "__main__":
    tables = [np.genfromtxt(path, delimiter=",", names=True) for path in sys.argv[1:] if path != "--try"]
    (report if "--try" in sys.argv else fit)(np.concatenate(tables))

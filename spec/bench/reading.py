"""Times one peer on one file: reading.py skrf|pandas PATH. Prints the least seconds, and the last row's se."""
import contextlib
import math
import sys
import time


def with_skrf(path):
    return -20 * math.log10(abs(skrf.Network(path).s[-1, 1, 0]))


def with_pandas(path):
    return -pandas.read_csv(path)["S21 (dB)"].iloc[-1]


peer, path = sys.argv[1:]
try:
    with contextlib.redirect_stdout(sys.stderr):  # scikit-rf greets on import
        if peer == "skrf":
            import skrf
        else:
            import pandas
except ImportError:
    print(f"{peer} is not installed, and is left out", file=sys.stderr)
    sys.exit()

read, repeats = (with_skrf, 3) if peer == "skrf" else (with_pandas, 20)
least = math.inf
for _ in range(repeats):
    start = time.process_time()
    se = read(path)
    least = min(least, time.process_time() - start)
print(least, repr(float(se)))

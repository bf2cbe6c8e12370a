"""Counts how often the 95 % intervals hold the truth, over seeded simulated studies, and fails outside 90 to 99 %.

Usage: intervals.py MILLSCOPE
"""
import os
import random
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from common import millscope, print_table

STUDIES = 200
TRUTH = {"ktc": 796, "krc": 169, "kac": 222, "kte": 27.7, "kre": 30.8, "kae": 1.4}
WAYS = [("mean", 4), ("waveform", 4), ("waveform", 1)]


def run_study(program: str, seed: int) -> list[list[bool]]:
    """For each way, whether each coefficient's interval holds it."""
    draw = random.Random(seed)
    cut = ["--flutes", draw.choice([2, 3, 4]), "--ae", draw.choice([3, 6, 12]), "--rpm", draw.randint(3000, 6000)]
    hidden = [f"--{name}={value}" for name, value in TRUTH.items()] + ["--noise", draw.randint(2, 15)]
    held = []
    with tempfile.TemporaryDirectory() as folder:
        for test, feed_mm in enumerate([0.12, 0.04, 0.08, 0.16]):
            millscope(program, folder, "record", "sim", "--fast", "--duration", 1.5, "-o", f"{test}.wav",
                      "--fz", feed_mm, "--seed", 10 * seed + test, *cut, *hidden)
        for method, tests in WAYS:
            Path(folder, "tests.csv").write_text("id,role\n" + "".join(f"{test},\n" for test in range(tests)))
            fitted = millscope(program, folder, "calibrate", "cutting", "tests.csv", "--method", method,
                               "--cross-validate", "no")["coefficients"]
            held.append([fitted[name]["low"] <= value <= fitted[name]["high"] for name, value in TRUTH.items()])
    return held


def main() -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        studies = list(pool.map(partial(run_study, os.path.abspath(sys.argv[1])), range(STUDIES)))
    rows = []
    pooled = []
    for way, (method, tests) in enumerate(WAYS):
        percents = [100 * sum(study[way][k] for study in studies) / STUDIES for k in range(len(TRUTH))]
        pooled.append(sum(percents) / len(percents))
        rows.append([method, str(tests)] + [f"{percent:.1f}" for percent in percents + pooled[-1:]])
    print_table(["Method", "Cuts"] + [name.capitalize() for name in TRUTH] + ["All"], rows)
    if not all(90 <= percent <= 99 for percent in pooled):
        raise SystemExit("The intervals hold the truth too seldom or too often.")


if __name__ == "__main__":
    main()

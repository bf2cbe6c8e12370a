"""Reduces seeded scenes with no window given, and prints a table of how many come out right.

The truth of a scene is what it was made from. It fails if too few are right, or too many are wrong in silence.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from scipy.io import wavfile

from force_families import FORCE_FAMILIES
from power_families import POWER_FAMILIES

OUTCOMES = ("right", "false alarm", "wrong, and marked", "wrong in silence")
RIGHT_MIN = 0.95
SILENT_MAX = 0.015


def write(scene, stem):
    """Gives the words of the command that reduces the scene."""
    if scene.command == "forces":
        wavfile.write(f"{stem}.wav", int(scene.rate_hz), scene.values.astype("f4"))
        return ["forces", f"{stem}.wav", "--scale", "1", "--axes", "col1,col2,col3", *map(str, scene.flags)]
    columns = {"t [s]": scene.time_s, "P [W]": scene.values, "n [rpm]": scene.speed_column}
    columns = {heading: values for heading, values in columns.items() if values is not None}
    np.savetxt(f"{stem}.csv", np.stack(list(columns.values()), 1), "%.8g", ",", header=",".join(columns), comments="")
    return ["power", f"{stem}.csv"]


def speed_error(scene, cut):
    """With no flutes given, equal teeth make a multiple of the speed a fair answer."""
    if cut["rpm_source"] != "measured":
        return "no speed" if scene.flags else None
    if scene.rpm is None:
        return None
    multiples = np.arange(1, 2 if scene.flags else 5)
    if not np.any(abs(cut["rpm"] / scene.rpm / multiples - 1) < 0.005):
        return f"{cut['rpm']:.0f} rpm for {scene.rpm:.0f}"
    return None


def error_of(scene, cuts):
    if scene.truths is None:
        return "a window where there is none"
    if len(cuts) != len(scene.truths):
        return f"{len(cuts)} cuts for {len(scene.truths)}"
    for cut, truth in zip(cuts, scene.truths):
        found = np.array(cut["mean_n" if scene.command == "forces" else "net_w"], float)
        if not np.linalg.norm(found - truth) <= scene.tolerance * np.linalg.norm(truth):
            return f"{found.round(1)} for {np.round(truth, 1)}"
        if scene.command == "forces" and speed_error(scene, cut):
            return speed_error(scene, cut)
    return None


def outcome_of(program, family, seed, keep):
    scene = family(np.random.default_rng([seed, *family.__name__.encode()]))
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([program, *write(scene, f"{folder}/scene"), "--json"], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(f"{family.__name__} {seed}: status {done.returncode}\n{done.stderr}")
    result = json.loads(done.stdout) if done.returncode == 0 else {"cuts": [], "trusted": False}
    error = error_of(scene, result["cuts"])
    if result["trusted"]:
        outcome = OUTCOMES[3 if error else 0]
    else:
        outcome = OUTCOMES[0 if scene.may_be_marked else 2 if error else 1]
    if keep and outcome != "right":
        words = write(scene, keep / f"{family.__name__}-{seed}")
        print(f"{outcome}: {error}:", *words, file=sys.stderr)
    return outcome


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("families", nargs="*")
    parser.add_argument("--count", type=int, default=8)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, help="a folder for the scenes that are not right")
    asked = parser.parse_intermixed_args()
    families = [family for family in FORCE_FAMILIES + POWER_FAMILIES
                if family.__name__ in asked.families or not asked.families]
    print("| Family |", " | ".join(outcome.capitalize() for outcome in OUTCOMES), "|\n" + "|---" * 5 + "|")
    total = Counter()
    faultless = []
    with ProcessPoolExecutor() as pool:
        for family in families:
            jobs = [pool.submit(outcome_of, asked.program.resolve(), family, asked.seed + index, asked.keep)
                    for index in range(asked.count)]
            counts = Counter(job.result() for job in jobs)
            total += counts
            if counts["right"] == asked.count:
                faultless.append(family)
            else:
                print(f"| {family.__name__.replace('_', ' ')} |", *(f"{counts[outcome]} |" for outcome in OUTCOMES))
    print(f"| {len(faultless)} other families, each | {asked.count} | 0 | 0 | 0 |")
    shares = [total[outcome] / total.total() for outcome in OUTCOMES]
    print("| All |", *(f"{100 * share:.1f} % |" for share in shares))
    return shares[0] < RIGHT_MIN or shares[3] > SILENT_MAX


if __name__ == "__main__":
    sys.exit(main())

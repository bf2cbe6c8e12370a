"""Prints the errors of every real milling series, by every method.

Usage: real_series.py MILLSCOPE DATA_FOLDER
"""
import csv
import math
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from common import millscope, print_table

Cells = dict[str, str]
WAVEFORM = "--method waveform"
NO_BANDWIDTH = {"bandwidth": ""}
UNFITTED = dict.fromkeys(["ktc", "krc", "kac", "kte", "kre", "kae"], "")
# From orthogonal cutting data, by the series' own script.
AL_6061 = {"ktc": "709.4", "krc": "305.7", "kte": "23.66", "kre": "5.57"}

# The series' folder, its credit, and its runs: a name, the tests that calibrate, cells to change, and flags.
SERIES: list[tuple[str, str, list[tuple[str, str, Cells, str]]]] = [
    ("slot-feed-series",
     "**Slots.** Jianhui Li, `leekunhwee/ForceCalculation` on GitHub. Five feeds; 25 mm, 2 flutes, 6000 rpm, ap 3 mm;\n"
     "no air. Calibrated on the feeds 300, 900 and 1500, with `runout = fit` unless it says otherwise.",
     [(name, "f300 f900 f1500", cells, flags) for name, cells, flags in [
         ("mean, no runout, 650 Hz", {"runout": ""}, ""),
         ("mean, 650 Hz", {}, ""),
         ("mean, Kienzle, 650 Hz", {}, "--model kienzle"),
         ("waveform, 650 Hz", {}, WAVEFORM),
         ("waveform, bounded, 650 Hz", {}, WAVEFORM + " --bounds physical"),
         ("waveform, Kienzle, 650 Hz", {}, WAVEFORM + " --model kienzle"),
         ("mean, full bandwidth", NO_BANDWIDTH, ""),
         ("mean, `dynamometer = fit`", NO_BANDWIDTH, "--dynamometer fit"),
         ("waveform, `dynamometer = fit`", NO_BANDWIDTH, WAVEFORM + " --dynamometer fit"),
         ("`--auto`, with no axes, runout or bandwidth", NO_BANDWIDTH | {"axes": "", "runout": ""}, "--auto")]]),
    ("bullnose-depth-series",
     "**Bull-nose.** The same source. Five depths at one feed; 16 mm, corner 3 mm, 2 flutes, 800 rpm; no air. Calibrated on\n"
     "the depths 1, 3 and 5 mm, at full bandwidth.",
     [("the author's coefficients", "", {}, ""),
      ("mean", "ap1 ap3 ap5", UNFITTED, ""),
      ("waveform", "ap1 ap3 ap5", UNFITTED, WAVEFORM),
      ("`--auto`", "ap1 ap3 ap5", UNFITTED, "--auto"),
      ("waveform, Kienzle", "ap1 ap3 ap5", UNFITTED, WAVEFORM + " --model kienzle")]),
    ("immersion-al6061",
     "**Immersion.** Keshav Iyengar, `keshaviyengar/CuttingForcesSim`. Al 6061, a quarter immersion and a slot; 25.4 mm,\n"
     "2 flutes; four revolutions of two axes, in steps of 31 N.",
     [("the author's coefficients", "", AL_6061, ""),
      ("waveform, from the slot alone", "slot", {}, WAVEFORM),
      ("waveform, from the quarter alone", "quarter", {}, WAVEFORM),
      ("`--auto`, from the slot alone", "slot", {}, "--auto"),
      ("`--auto`, from the quarter alone", "quarter", {}, "--auto")]),
]


def report(program: str, series: Path, calibrating: str, cells: Cells, flags: str) -> dict[str, Any]:
    with open(series / "tests.csv", encoding="utf-8") as sheet:
        rows = [row | cells for row in csv.DictReader(sheet)]
    for row in rows:
        row["force_file"] = str(series / row["force_file"])
        row["role"] = "calibrate" if row["id"] in calibrating.split() else "validate"
    with tempfile.TemporaryDirectory() as folder:
        with open(Path(folder, "tests.csv"), "w", encoding="utf-8") as sheet:
            writer = csv.DictWriter(sheet, rows[0].keys())
            writer.writeheader()
            writer.writerows(rows)
        return millscope(program, folder, "report", "tests.csv", "-o", "report",  *flags.split())


def mean_miss_percent(test: dict[str, Any]) -> float:
    means = [test["comparisons"].get(f"mean_f{axis}_n", {}) for axis in "xyz"]
    pairs = [(mean["measured"], mean["predicted"]) for mean in means if mean.get("error_percent") is not None]
    return 100 * math.dist(*zip(*pairs)) / math.hypot(*(measured for measured, _ in pairs))


def peak_error_percent(test: dict[str, Any]) -> float:
    return test["comparisons"]["max_resultant_n"]["error_percent"]


def count_held(tests: list[dict[str, Any]], low: str, high: str) -> str:
    """How many of the measured peaks lie within one kind of interval."""
    pairs = [(test["bands"].get("max_resultant_n", {}), test["comparisons"]["max_resultant_n"]["measured"]) for test in tests]
    held = [band[low] <= peak_n <= band[high] for band, peak_n in pairs if band.get(low) is not None]
    return f"{sum(held)} of {len(held)}" if held else ""


def describe_intervals(name: str, results: dict[str, Any]) -> list[str]:
    unseen = [test for test in results["tests"] if not test["in_sample"]]
    widths = [test["bands"]["max_resultant_n"]["prediction_high"] / test["prediction"]["max_resultant_n"] - 1
              for test in unseen]
    return [name,
            count_held(unseen, "prediction_low", "prediction_high"),
            count_held(results["tests"], "prediction_low", "prediction_high"),
            f"±{100 * max(widths):.0f}",
            count_held(results["tests"], "low", "high")]


def has_intervals(results: dict[str, Any]) -> bool:
    return results["tests"][0]["bands"].get("max_resultant_n", {}).get("prediction_high") is not None


def describe(name: str, results: dict[str, Any]) -> list[str]:
    unseen = [test for test in results["tests"] if not test["in_sample"]]
    seen = [peak_error_percent(test) for test in results["tests"] if test["in_sample"]]
    coefficients = unseen[0]["prediction"]["coefficients"]
    return [name,
            ", ".join(test["id"] for test in unseen),
            ", ".join(f"{peak_error_percent(test):+.1f}" for test in unseen),
            ", ".join(f"{mean_miss_percent(test):.1f}" for test in unseen),
            ", ".join(f"{test['waveform_nrms_percent']:.0f}" for test in unseen),
            f"{max(seen, key=abs):+.1f}" if seen else "",
            f"{coefficients['ktc']:.0f}, {coefficients['krc']:.0f}"]


def main() -> None:
    program, data = map(os.path.abspath, sys.argv[1:])
    if not Path(data, "forces").is_dir():
        raise SystemExit("The real recordings are missing. Set MILLSCOPE_DATA to their folder.")
    intervals: list[list[str]] = []
    for folder, credit, runs in SERIES:
        reports = [(name, report(program, Path(data, "forces", folder), *run)) for name, *run in runs]
        print(credit + "\n")
        print_table(["Method", "Unseen tests", "Peak", "Mean", "Waveform", "Worst peak in-sample", "Ktc, Krc"],
                    [describe(name, results) for name, results in reports])
        print()
        series = credit.split(".")[0].strip("*")
        intervals += [describe_intervals(f"{series}: {name}", results) for name, results in reports if has_intervals(results)]
    print("**How many measured peaks the 95 % intervals hold.** A calibration from one cut has no prediction interval.\n")
    print_table(["Method", "Unseen peaks held", "All peaks held", "Widest for an unseen peak", "Held by the coefficients' band alone"],
                intervals)


if __name__ == "__main__":
    main()

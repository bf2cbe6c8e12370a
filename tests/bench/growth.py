"""Times ten times the samples, tests and sweep points, and a campaign of 1000 simulated tests.

Usage: growth.py MILLSCOPE
"""
import os
import shutil
import sys
import tempfile
from pathlib import Path

from common import Cost, describe, ours, print_headings, print_row


def show(what: str, small: Cost, large: Cost) -> None:
    print_row(what, describe(small), describe(large), f"{large.seconds / small.seconds:.1f}")


def grow_samples(program: str) -> None:
    for seconds in 30, 300:
        ours(program, "record", "sim", "--fast", "--rate", 50000, "--duration", seconds, "-o", f"{seconds}.wav", repeats=1)
        ours(program, "convert", f"{seconds}.wav", f"{seconds}.csv", repeats=1)
    for kind in "wav", "csv":
        show(f"`forces` on 30 s of {kind.upper()}", *(ours(program, "forces", f"{seconds}.{kind}") for seconds in (30, 300)))


def grow_sweep(program: str) -> None:
    cut = "predict power --diameter 12 --flutes 3 --ae 12 --ap 3 --ktc 905 --kte 13 --idle 470 --fz 0.002:0.2:0.002 --csv"
    show("A sweep of 10,000 points", *(ours(program, *cut.split(), "--rpm", f"{step}:10000:{step}") for step in (100, 10)))


def grow_tests(program: str) -> None:
    rows = [f"t{test},{'validate' if test % 4 == 0 else 'calibrate'},{0.04 + test % 13 / 100:.2f},{1 + test % 5}\n"
            for test in range(1000)]
    for count in 100, 1000:
        Path(f"{count}.csv").write_text("id,role,fz,ap\n" + "".join(rows[:count]), encoding="ascii")
    for test, row in enumerate(rows):
        name, _, feed_mm, depth_mm = row.strip().split(",")
        ours(program, "record", "sim", "--fast", "--fz", feed_mm, "--ap", depth_mm, "--seed", test, "-o", f"{name}.wav",
             repeats=1)

    def report(count: int, *flags: str, is_fresh: bool = True) -> Cost:
        return ours(program, "report", f"{count}.csv", "-o", count, *flags, repeats=1,
                    before=lambda: is_fresh and shutil.rmtree(str(count), True))

    show("A report of 100 tests of 3 s", report(100), report(1000))
    show("Its reductions alone, as one shard", report(100, "--shard", "1/1"), report(1000, "--shard", "1/1"))
    show("The join, from the cache", report(100, is_fresh=False), report(1000, is_fresh=False))


def main() -> None:
    program = os.path.abspath(sys.argv[1])
    print_headings("Work", "As named", "Ten times as much", "Ratio")
    for grow in grow_samples, grow_sweep, grow_tests:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            grow(program)
            os.chdir("/")


if __name__ == "__main__":
    main()

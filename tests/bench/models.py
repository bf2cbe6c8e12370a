"""Times millscope's models beside numpy brute forces, each sampled just finely enough to agree with them.

Usage: models.py BENCH_MODELS_PROGRAM. The cases are those of models.c.
"""
import json
import subprocess
import sys
import timeit
from collections.abc import Callable

import numpy as np


def scallop_um(samples: int) -> list[float]:
    """Sweeps a ring of balls, and takes the highest point that two passes leave."""
    lead, tilt = np.radians([10, 5])
    axis = np.array([np.tan(lead), np.tan(tilt), 1])
    axis /= np.linalg.norm(axis)
    level = np.cross(axis, [0, 0, 1])
    level /= np.linalg.norm(level)
    angle = np.linspace(0, 2 * np.pi, samples, endpoint=False)[:, None]
    centres = 5 * (np.cos(angle) * np.cross(axis, level) + np.sin(angle) * level)
    centres += [0, 0, 105] - centres[centres[:, 2].argmin()]
    pitch = 2 * np.arcsin(2.79 / 200)

    def height_mm(turn: np.ndarray) -> np.ndarray:
        aside = np.outer(np.cos(turn), centres[:, 1]) - np.outer(np.sin(turn), centres[:, 2])
        along = np.outer(np.sin(turn), centres[:, 1]) + np.outer(np.cos(turn), centres[:, 2])
        return np.where(abs(aside) < 5, along - np.sqrt(abs(25 - aside**2)), np.inf).min(axis=1) - 100

    turns = np.linspace(0, pitch, 16)
    first, second = height_mm(turns), height_mm(turns - pitch)
    for _ in range(2):
        cusp = np.argmax(first > second)
        turns = np.linspace(turns[cusp - 1], turns[cusp], 16)
        first, second = height_mm(turns), height_mm(turns - pitch)
    return [1000 * float(np.minimum(first, second).max())]


def cycle_n(samples: int) -> list[float]:
    """Tests each point of the tool's circle against the earlier path. Gives the peak and the means."""
    places = samples // 8
    theta = np.linspace(-4.5 * np.pi, 1.5 * np.pi, 3 * places, endpoint=False)
    theta = np.concatenate([np.linspace(-30 * np.pi, theta[0], 100), theta])
    path = 5 * np.sin(theta) + theta / (2 * np.pi) - 5j * np.cos(theta)
    velocity = 5 * np.cos(theta) + 1 / (2 * np.pi) + 5j * np.sin(theta)
    outward = 1j * np.exp(-2j * np.pi * np.arange(samples) / samples)
    slices = max(1, round(samples * 6 * np.tan(np.pi / 6) / 5 / (2 * np.pi)))
    edges = np.zeros(samples)
    for tooth in range(4):
        edges[(tooth * samples // 4 + np.arange(slices)) % samples] += 6 / slices
    peak_n, impulse = 0.0, np.zeros(3)
    for now in range(len(path) - places, len(path)):
        chip_mm = 0.075 * (outward * velocity[now].conjugate()).real / abs(velocity[now])
        cuts = chip_mm > 0
        cuts[cuts] = abs(path[now] + 5 * outward[cuts, None] - path[:now]).min(axis=1) >= 5
        plane = cuts * outward * (1j * (905 * chip_mm + 13) - (570 * chip_mm + 12))
        per_mm = np.array([plane.real, plane.imag, cuts * (285 * chip_mm + 1)])
        force_n = np.fft.irfft(np.fft.rfft(per_mm) * np.fft.rfft(edges), samples)
        peak_n = max(peak_n, float(np.linalg.norm(force_n, axis=0).max()))
        impulse += force_n.mean(axis=1) * abs(velocity[now])
    return [peak_n, *(impulse / abs(velocity[-places:]).sum())]


def compare(name: str, brute_force: Callable[[int], list[float]], ours: list[float], seconds: float) -> None:
    """Doubles the sampling until every value is within 0.1 % of the largest, twice running."""
    counts = [32 * 2**doubling for doubling in range(9)]
    agreed = False
    for samples in counts:
        agrees = np.allclose(brute_force(samples), ours, rtol=0, atol=0.001 * ours[0])
        if agreed and agrees:
            theirs_s = min(timeit.repeat(lambda: brute_force(samples // 2), number=1, repeat=5))
            print(f"{name}: millscope {1000 * seconds:.4g} ms, numpy {1000 * theirs_s:.4g} ms "
                  f"at {samples // 2} samples, {theirs_s / seconds:.1f} times as long")
            return
        agreed = bool(agrees)
    sys.exit(f"{name}: numpy does not converge on millscope's {ours}")


def main() -> None:
    result = json.loads(subprocess.check_output([sys.argv[1]]))
    scallop, cycle = result["scallop"], result["cycle"]
    compare("Scallop", scallop_um, [scallop["scallop_um"]], scallop["seconds"])
    compare("Trochoidal cycle", cycle_n, [cycle["max_resultant_n"], *cycle["mean_n"]], cycle["seconds"])


main()

"""Times all parameters of a long trace beside numpy and scipy, and checks that both give the same.

Usage: surface.py BENCH_SURFACE_PROGRAM
"""
import json
import struct
import subprocess
import sys
import tempfile
import timeit

import numpy as np
from scipy.signal import fftconvolve

SPACING_UM = 0.5


def mean_line(z: np.ndarray, cutoff_um: float) -> np.ndarray:
    reach = int(cutoff_um / SPACING_UM)
    kernel = np.exp(-np.pi * (np.arange(-reach, reach + 1) * SPACING_UM / (0.4697186 * cutoff_um)) ** 2)
    kernel /= kernel.sum()
    line = fftconvolve(z, kernel, "same")
    on_data = np.cumsum(kernel)[reach:-1]
    line[:reach] /= on_data
    line[-reach:] /= on_data[::-1]
    return line


def elements(z: np.ndarray, least: float) -> list[float]:
    """Gives the mean width and height of the elements."""
    opened = np.flatnonzero((z[1:] > 0) != (z[:-1] > 0)) + 1
    if len(opened) < 3:
        return [np.nan, np.nan]
    high, low = np.maximum.reduceat(z, opened), np.minimum.reduceat(z, opened)
    counted = np.flatnonzero((high > least) | (low < -least))
    is_peak = high[counted] > least
    starts = counted[is_peak & ~np.append(False, is_peak[:-1])]
    if len(starts) < 2:
        return [np.nan, np.nan]
    heights = np.maximum.reduceat(high, starts) - np.minimum.reduceat(low, starts)
    return [np.diff(opened[starts]).mean() * SPACING_UM, heights[:-1].mean()]


def heights(letter: str, z: np.ndarray, part: slice, sections: int) -> dict[str, float]:
    slope = np.convolve(z, np.array([1, -9, 45, 0, -45, 9, -1]) / (60 * SPACING_UM), "same")
    slope[:3] = slope[-3:] = 0
    rows = z[part].reshape(sections, -1)
    squares = rows * rows
    q = np.sqrt(squares.mean(axis=1))
    p, v = rows.max(axis=1), -rows.min(axis=1)
    share = 0.1 if letter == "R" else 0.05
    sm, c = np.nanmean([elements(row, share * height) for row, height in zip(rows, p + v)], axis=0)
    each = {"a": abs(rows).mean(axis=1), "q": q, "p": p, "v": v, "z": p + v, "t": p.max() + v.max(),
            "sk": (squares * rows).mean(axis=1) / q**3, "ku": (squares * squares).mean(axis=1) / q**4,
            "dq": np.sqrt((slope[part].reshape(sections, -1) ** 2).mean(axis=1)), "Sm": sm, "c": c}
    return {letter + name: float(np.mean(values)) for name, values in each.items()}


def core(z: np.ndarray) -> dict[str, float]:
    z = np.sort(z)[::-1]
    width = round(0.4 * len(z))
    first = np.argmin(z[:-width] - z[width:])
    ratio = (np.arange(width + 1) - width / 2) / len(z)
    slope = ratio @ z[first:first + width + 1] / (ratio @ ratio)
    top = z[first:first + width + 1].mean() - slope * (first + width / 2) / len(z)
    peaks, valleys = z[z > top] - top, top + slope - z[z < top + slope]
    return {"Rk": -slope, "Rpk": 2 * peaks.mean(), "Rvk": 2 * valleys.mean(), "Mr1": 100 * len(peaks) / len(z)}


def parameters(z: np.ndarray, cutoff_um: float) -> dict[str, float]:
    x = np.linspace(-1, 1, len(z))
    primary = mean_line(z - z.mean() - x * (x @ z) / (x @ x), 2.5)
    waviness = mean_line(primary, cutoff_um)
    roughness = primary - waviness
    points = round(cutoff_um / SPACING_UM)
    sections = (len(z) - points) // points
    part = slice(points // 2, points // 2 + sections * points)
    result = heights("P", primary, slice(None), 1) | heights("W", waviness, part, 1)
    result |= heights("R", roughness, part, sections)
    result["Rmr"] = 100 * np.mean(roughness[part] >= np.quantile(roughness[part], 0.95) - result["Rz"] / 4)
    return result | core((primary - mean_line(np.maximum(primary, waviness), cutoff_um))[points:-points])


def compare(points: int, cutoff_mm: float) -> None:
    x_um = SPACING_UM * np.arange(points)
    z = np.random.default_rng(1).normal(0, 0.3, points) + np.sin(x_um / 7.7) + np.sin(x_um / 1500) + x_um / 1e4
    with tempfile.NamedTemporaryFile() as file:
        header = struct.pack("<IIddddBBB", points, 1, SPACING_UM * 1e-6, 0, 1e-6, -1, 0, 7, 0)
        file.write(b"bISO-2.0" + bytes(34) + header + z.tobytes())
        file.flush()
        ours = json.loads(subprocess.check_output([sys.argv[1], file.name, str(cutoff_mm)]))
    for name, value in parameters(z, 1000 * cutoff_mm).items():
        if not np.isclose(ours[name], value, rtol=1e-3, atol=1e-4):
            sys.exit(f"{name} differs: millscope {ours[name]}, numpy {value}")
    theirs_s = min(timeit.repeat(lambda: parameters(z, 1000 * cutoff_mm), number=1, repeat=5))
    print(f"{points} points, cut-off {cutoff_mm} mm: millscope {1000 * ours['seconds']:.0f} ms, "
          f"numpy {1000 * theirs_s:.0f} ms, {theirs_s / ours['seconds']:.1f} times as long")


for case in [(1000000, 0.8), (1000000, 0.08), (1000000, 8), (100000, 0.8), (4000000, 0.8)]:
    compare(*case)

"""A simulated recording or power log with its true answer, and what the families share to make one."""
from dataclasses import dataclass, field

import numpy as np

ANGLES = np.linspace(0, 2 * np.pi, 360, endpoint=False)


@dataclass
class Scene:
    command: str
    rate_hz: float
    values: np.ndarray  # a column for each force, or the power
    truths: list = field(default_factory=list)  # each cut's mean force, or its power over idle
    flags: list = field(default_factory=list)
    rpm: float = np.nan  # the true speed of a force, if it shows one
    speed_column: np.ndarray = None
    tolerance: float = 0.03
    may_be_marked: bool = False  # a person could not be sure either, so "not trusted" is a right answer

    @property
    def time_s(self):
        return np.arange(len(self.values)) / self.rate_hz

    def during(self, start_s, end_s):
        return slice(int(start_s * self.rate_hz), int(end_s * self.rate_hz))


def log_uniform(random, low, high):
    return low * (high / low) ** random.random()


def smooth_noise(random, time_s, over_s):
    """Of unit size, and correlated over about so long."""
    frequencies = np.fft.rfftfreq(len(time_s), time_s[1])
    spectrum = np.fft.rfft(random.normal(size=len(time_s))) * np.exp(-(2 * frequencies * over_s) ** 2)
    noise = np.fft.irfft(spectrum, len(time_s))
    return (noise - noise.mean()) / (noise.std() + 1e-300)


def trapezoid(time_s, start_s, end_s, ramp_s):
    return np.interp(time_s, [start_s, start_s + ramp_s, end_s - ramp_s, end_s], [0, 1, 1, 0])


def timetable(random, count, cut_s, air_s, lead_s):
    """Gives each cut's start and end, and the length of the whole."""
    starts_s = [random.uniform(*lead_s)]
    ends_s = []
    for _ in range(count):
        ends_s.append(starts_s[-1] + random.uniform(*cut_s))
        starts_s.append(ends_s[-1] + random.uniform(*air_s))
    return list(zip(starts_s, ends_s)), ends_s[-1] + random.uniform(*lead_s)


class Cutter:
    """Straight teeth of unequal length, whose force grows with the chip."""

    def __init__(self, random, rpm=None):
        self.flutes = int(random.integers(1, 5))
        self.stated_rpm = rpm or round(log_uniform(random, 1000, 10000), -1)
        self.rpm = self.stated_rpm * random.uniform(0.99, 1)
        self.rate_hz = float(np.clip(round(self.rpm / 60 * self.flutes * 40, -3), 2000, 20000))
        entry = random.choice([0, 0.9, 1.6, 2.2])
        turn = np.zeros((len(ANGLES), 3))
        for tooth, gain in enumerate(np.linspace(1, random.uniform(0.6, 0.85), self.flutes)):
            angle = (ANGLES + 2 * np.pi * tooth / self.flutes) % (2 * np.pi)
            chip = gain * np.sin(angle) * np.interp(angle, [entry, entry + 0.25, np.pi, np.pi + 1e-9], [0, 1, 1, 0])
            turn += chip[:, None] * np.c_[-np.cos(angle + 0.4), np.sin(angle + 0.4), np.full(len(angle), 0.3)]
        self.size_n = log_uniform(random, 50, 1000)
        self.turn = turn * self.size_n / np.linalg.norm(turn.mean(0))

    def force(self, time_s):
        angle = 2 * np.pi * self.rpm / 60 * time_s
        return np.stack([np.interp(angle, ANGLES, axis, period=2 * np.pi) for axis in self.turn.T], 1)


def sensed(random, scene, size_n, noise=None):
    """Adds an amplifier's noise, offset and drift."""
    scene.values += size_n * (noise or log_uniform(random, 0.002, 0.03)) * random.normal(size=scene.values.shape)
    scene.values += size_n * random.normal(0, 0.05, 3)
    scene.values += size_n * np.outer(np.linspace(0, 1, len(scene.values)), random.normal(0, 0.03, 3))
    return scene


def milled(random, spans, length_s, loads=None, ramp_s=None, cutter=None, noise=None, shape=None):
    """`shape` multiplies the load over time."""
    cutter = cutter or Cutter(random)
    loads = loads or list(random.uniform(0.6, 1.4, len(spans)))
    time_s = np.arange(int(length_s * cutter.rate_hz)) / cutter.rate_hz
    ramp_s = ramp_s or random.uniform(0.05, 0.4)
    load = np.zeros(len(time_s))
    for size, span in zip(loads, spans):
        near = slice(max(0, int(span[0] * cutter.rate_hz)), int(span[1] * cutter.rate_hz) + 1)
        load[near] += size * trapezoid(time_s[near], *span, ramp_s)
    load *= 1 + 0.01 * smooth_noise(random, time_s, 0.1)
    if shape:
        load *= shape(time_s)
    flags = ["--rpm", cutter.stated_rpm, "--flutes", cutter.flutes] if random.random() < 0.5 else []
    truths = [size * cutter.turn.mean(0) for size in loads]
    scene = Scene("forces", cutter.rate_hz, load[:, None] * cutter.force(time_s), truths, flags, cutter.rpm)
    return sensed(random, scene, cutter.size_n * min(1, 5 * min(loads, default=1)), noise)


def drilled(random, spans, length_s, loads=None, ramp_s=0.15, rate_hz=None):
    """A force with no teeth."""
    rate_hz = rate_hz or float(random.choice([100, 500, 2000, 10000]))
    loads = loads or list(random.uniform(0.6, 1.4, len(spans)))
    time_s = np.arange(int(length_s * rate_hz)) / rate_hz
    force_n = log_uniform(random, 100, 2000) * np.r_[random.uniform(-0.5, 0.5, 2), 1]
    load = np.zeros(len(time_s))
    for size, span in zip(loads, spans):
        near = slice(max(0, int(span[0] * rate_hz)), int(span[1] * rate_hz) + 1)
        load[near] += size * trapezoid(time_s[near], *span, ramp_s)
    load *= 1 + 0.015 * smooth_noise(random, time_s, 0.05) + 0.02 * random.normal(size=len(time_s))
    scene = Scene("forces", rate_hz, np.outer(load, force_n), [size * force_n for size in loads])
    return sensed(random, scene, force_n[2] * min(1, 5 * min(loads, default=1)), log_uniform(random, 0.001, 0.01))


def logged(random, spans, length_s, rate_hz=None, nets=None, ramp_s=1, noise=0.01):
    """A power log. `nets` are in idle powers. Gives the idle power too."""
    rate_hz = rate_hz or float(random.choice([1, 5, 20, 100]))
    idle_w = log_uniform(random, 200, 3000)
    nets = nets or [log_uniform(random, 0.3, 3) for _ in spans]
    time_s = np.arange(int(length_s * rate_hz)) / rate_hz
    power = 1 + noise * random.normal(size=len(time_s))
    for net, span in zip(nets, spans):
        power += net * trapezoid(time_s, *span, ramp_s)
    return Scene("power", rate_hz, idle_w * power, [idle_w * net for net in nets], tolerance=0.05), idle_w

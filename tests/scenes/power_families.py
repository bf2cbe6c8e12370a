"""What happens to a power log at a machine. Each family makes a scene from a random generator."""
import numpy as np

from scene import log_uniform, logged, smooth_noise, timetable, trapezoid


def usual(random, least=1, most=4):
    return timetable(random, int(random.integers(least, most + 1)), (12, 40), (12, 25), (15, 30))


def held_readings(random):
    """A slow meter behind a fast logger."""
    scene, _ = logged(random, *usual(random), rate_hz=50, noise=0.02)
    held = int(random.uniform(10, 80))
    scene.values = np.repeat(scene.values[::held], held)
    scene.tolerance = 0.1
    return scene


def coarse_meter(random):
    scene, idle_w = logged(random, *usual(random))
    step_w = min(idle_w, *scene.truths) / random.uniform(12, 30)
    scene.values = step_w * np.round(scene.values / step_w)
    scene.tolerance = 0.1
    return scene


def noisy_meter(random):
    return logged(random, *usual(random), rate_hz=100, noise=random.uniform(0.05, 0.4))[0]


def light_cuts(random):
    spans, length_s = usual(random, 2)
    nets = [log_uniform(random, 0.06, 0.15), *(log_uniform(random, 0.06, 5) for _ in spans[1:])]
    return logged(random, spans, length_s, nets=nets, noise=0.003)[0]


def whole_machine(random):
    """The cuts add a few percent to all that the machine takes."""
    spans, length_s = usual(random)
    return logged(random, spans, length_s, nets=[random.uniform(0.02, 0.1) for _ in spans], noise=0.001)[0]


def power_steps(random):
    edges_s = 20 + np.cumsum(np.r_[0, random.uniform(15, 30, 3)])
    spans = [(start_s - 1, end_s) for start_s, end_s in zip(edges_s, edges_s[1:])]
    return logged(random, spans, edges_s[-1] + 20, nets=list(random.permutation([0.6, 1, 1.5])))[0]


def restless_power(random):
    scene, idle_w = logged(random, *usual(random))
    swell = 1 + 0.05 * smooth_noise(random, scene.time_s, 2) + 0.05 * random.normal(size=len(scene.values))
    scene.values = idle_w + (scene.values - idle_w) * swell
    scene.tolerance = 0.12
    return scene


def ripple_in_the_cut(random):
    scene, idle_w = logged(random, *usual(random), rate_hz=100)
    beat = 1 + random.uniform(0.1, 0.6) * np.sin(2 * np.pi * log_uniform(random, 0.5, 8) * scene.time_s)
    scene.values = idle_w + (scene.values - idle_w) * beat
    return scene


def short_spikes(random):
    """Tool changes and rapid moves."""
    scene, idle_w = logged(random, *usual(random))
    for at_s in np.arange(6, scene.time_s[-1] - 5, 23):
        first = int(at_s * scene.rate_hz)
        scene.values[first:first + max(1, int(random.uniform(0, 1.5) * scene.rate_hz))] += random.uniform(1, 8) * idle_w
    return scene


def missing_marks(random):
    scene, _ = logged(random, *usual(random))
    mark = random.choice([-1, 0, -999, 65535, 9.91e37, np.nan])
    for first in random.choice(len(scene.values) // 5, len(scene.values) // 30, replace=False) * 5:
        scene.values[first:first + random.integers(1, 3)] = mark
    return scene


def reversed_clamp(random):
    scene, _ = logged(random, *usual(random))
    scene.values *= -1
    return scene


def standby(random):
    """The meter sees the whole machine, and the spindle stops between two cuts."""
    spans, length_s = timetable(random, 2, (15, 30), (55, 60), (35, 40))
    scene, idle_w = logged(random, spans, length_s)
    stops = [(-5, 15), (spans[0][1] + 20, spans[1][0] - 20), (length_s - 15, length_s + 5)]
    standby_w = random.uniform(0, 0.6) * idle_w
    for stop_s, start_s in stops:
        scene.values[(scene.time_s > stop_s) & (scene.time_s < start_s)] *= standby_w / idle_w
        scene.values += idle_w * (4 * trapezoid(scene.time_s, start_s, start_s + 2.5, 0.5)
                                  - 1.5 * trapezoid(scene.time_s, stop_s - 2, stop_s, 0.5))
    return scene


def changing_speeds(random, has_column=True):
    """The spindle takes a moment and a spike to change its speed, and slips under load."""
    spans, length_s = timetable(random, 3, (12, 30), (25, 30), (15, 20))
    scene, idle_w = logged(random, spans, length_s)
    changes_s = [(before[1] + after[0]) / 2 for before, after in zip(spans, spans[1:])]
    speeds = random.permutation([3000, 6000, 9000])
    rpm = np.interp(scene.time_s, np.repeat(changes_s, 2) + [0, 1.5, 0, 1.5], np.repeat(speeds, 2)[1:-1])
    slip = 0.02 * np.clip(scene.values / idle_w - 1, 0, 1)
    scene.values += idle_w * (rpm / 9000 + np.gradient(rpm, scene.time_s) / 2000)
    if has_column:
        scene.speed_column = rpm * (1 - slip) + random.normal(0, 3, len(rpm))
    return scene


def speeds_not_logged(random):
    scene = changing_speeds(random, has_column=False)
    scene.may_be_marked = True
    return scene


def long_shift(random):
    """Many cuts while the spindle warms up."""
    scene, idle_w = logged(random, *timetable(random, 200, (8, 20), (6, 15), (15, 20)), rate_hz=5)
    scene.values += 0.5 * idle_w * np.exp(-scene.time_s / 600)
    return scene


def short_cycles(random):
    period_s = random.uniform(2, 4)
    spans = [(10 + period_s * cycle, 10 + period_s * (cycle + 0.6)) for cycle in range(30)]
    return logged(random, spans, 20 + 30 * period_s, rate_hz=50, nets=[1] * 30, ramp_s=0.1)[0]


def ends_in_the_cut(random):
    spans, _ = usual(random)
    return logged(random, spans, spans[-1][1] - 2)[0]


def warming_alone(random):
    scene, idle_w = logged(random, [], random.uniform(100, 600))
    scene.values += random.uniform(0.1, 0.5) * idle_w * np.exp(-3 * scene.time_s / scene.time_s[-1])
    return scene


POWER_FAMILIES = [
    held_readings, coarse_meter, noisy_meter, light_cuts, power_steps, restless_power, ripple_in_the_cut,
    short_spikes, missing_marks, reversed_clamp, standby, changing_speeds, speeds_not_logged, long_shift,
    short_cycles, ends_in_the_cut, warming_alone, whole_machine]

"""What happens to a force recording at a machine. Each family makes a scene from a random generator."""
import numpy as np

from scene import Cutter, Scene, drilled, log_uniform, milled, sensed, smooth_noise, timetable, trapezoid


def usual(random, most=3, air_s=(0.8, 2)):
    return timetable(random, int(random.integers(1, most + 1)), (2, 4), air_s, (1, 2.5))


def either(random, spans, length_s, **details):
    return (milled if random.random() < 0.5 else drilled)(random, spans, length_s, **details)


def size_of(scene):
    return np.linalg.norm(scene.truths[0])


def light_beside_heavy(random):
    spans, length_s = timetable(random, 4, (2, 4), (0.8, 2), (1, 2))
    return either(random, spans, length_s, loads=list(random.permutation([1, 0.02, 0.5, 0.06])))


def many_passes(random):
    spans, length_s = timetable(random, 300, (0.5, 0.8), (0.25, 0.5), (0.5, 1))
    if random.random() < 0.5:
        return drilled(random, spans, length_s, ramp_s=0.04, rate_hz=1000)
    cutter = Cutter(random, 3000)
    cutter.rate_hz = 4000
    return milled(random, spans, length_s, ramp_s=0.04, cutter=cutter)


def staircase(random):
    edges_s = 1.5 + np.cumsum(np.r_[0, random.uniform(1.5, 3, 5)])
    spans = [(start_s - 0.1, end_s) for start_s, end_s in zip(edges_s, edges_s[1:])]
    loads = list(random.permutation(0.4 * 1.3 ** np.arange(5)))
    return either(random, spans, edges_s[-1] + 1.5, loads=loads, ramp_s=0.1)


def steps_with_no_air(random):
    spans = [(-1, 2), (1.9, 4), (3.9, 7)]
    scene = milled(random, spans, 6, loads=list(random.permutation([0.5, 1, 1.5])), ramp_s=0.1)
    scene.tolerance = 0.5  # the amplifier's offset stays in
    return scene


def starts_in_the_cut(random):
    spans, length_s = usual(random)
    scene = either(random, [(-1, spans[0][1]), *spans[1:]], length_s)
    scene.tolerance = 0.12  # the drift stays in
    if random.random() < 0.5:
        scene.values = scene.values[::-1]
        scene.truths.reverse()
    return scene


def swelling(random):
    period_s = random.uniform(2, 4)
    scene = milled(random, [(1.5, 1.5 + 3 * period_s)], 3 + 3 * period_s,
                   shape=lambda time_s: 1 + 0.15 * np.sin(2 * np.pi * time_s / period_s))
    scene.tolerance = 0.07
    return scene


def long_ramps(random):
    return either(random, [(1.5, 10)], 11.5, ramp_s=random.uniform(1.5, 2.8))


def slow_spindle(random):
    cutter = Cutter(random, round(random.uniform(150, 500), -1))
    spans, length_s = timetable(random, 2, (10, 15), (3, 5), (3, 5))
    return milled(random, spans, length_s, cutter=cutter)


def two_speeds(random):
    scenes = []
    for rpm in random.permutation([1500, 8000]):
        cutter = Cutter(random, rpm)
        cutter.rate_hz = 20000
        scenes.append(milled(random, [(1, 4)], 5, cutter=cutter, noise=0.005))
    first, second = (scene.values for scene in scenes)
    values = np.r_[first, second - second[:2000].mean(0) + first[-2000:].mean(0)]
    return Scene("forces", 20000, values, scenes[0].truths + scenes[1].truths, rpm=None, tolerance=0.05)


def large_offset(random):
    scene = either(random, *usual(random))
    scene.values += random.choice([-1, 3, -10]) * scene.truths[0]
    return scene


def fast_drift(random):
    scene = either(random, *usual(random))
    scene.values += np.outer(scene.time_s / 4, random.normal(0, 0.2 * size_of(scene), 3))
    return scene


def wandering_zero(random):
    scene = either(random, *usual(random))
    for axis in range(3):
        scene.values[:, axis] += 0.01 * size_of(scene) * smooth_noise(random, scene.time_s, 1)
    scene.tolerance = 0.06
    return scene


def zero_jump(random):
    """The part is clamped again between two cuts."""
    spans, length_s = timetable(random, 2, (2, 4), (3, 4), (1, 2))
    scene = either(random, spans, length_s)
    scene.values[scene.time_s > (spans[0][1] + spans[1][0]) / 2] += random.normal(0, 0.3 * size_of(scene), 3)
    scene.may_be_marked = True
    return scene


def held_in_reset(random):
    spans, length_s = timetable(random, 2, (2, 4), (3, 4), (2, 3))
    scene = either(random, spans, length_s)
    scene.values[scene.during(0, 1)] = 0
    scene.values[scene.during(length_s - 0.7, length_s)] = scene.values[int((length_s - 0.7) * scene.rate_hz)]
    if random.random() < 0.5:
        reset = scene.during(spans[0][1] + 1, spans[0][1] + 2)
        scene.values[reset.stop:] -= scene.values[reset].mean(0)
        scene.values[reset] = 0
    return scene


def dropouts(random):
    spans, length_s = usual(random)
    scene = either(random, spans, length_s)
    for start_s, _ in spans:
        lost = scene.during(start_s + 0.8, start_s + 0.8 + random.uniform(0.02, 0.3))
        scene.values[lost] = random.choice([0, np.nan])
    return scene


def spikes(random):
    scene = either(random, *usual(random))
    count = int(random.uniform(0.3, 2) * len(scene.values) / scene.rate_hz * min(1, scene.rate_hz / 1000))
    places = random.integers(len(scene.values), size=count), random.integers(3, size=count)
    scene.values[places] = random.choice([-1, 1], count) * log_uniform(random, 30, 1e6) * size_of(scene)
    return scene


def noisy_burst(random):
    spans, length_s = timetable(random, int(random.integers(2, 10)), (1.5, 3), (1, 2), (1, 2))
    scene = either(random, spans, length_s)
    start_s = random.uniform(0, length_s - 0.1)
    burst = scene.values[scene.during(start_s, start_s + 0.05)]
    burst += log_uniform(random, 20, 1000) * size_of(scene) * random.normal(size=burst.shape)
    return scene


def knocks(random):
    """Tool changes and rapid moves, in the air."""
    spans, length_s = usual(random, air_s=(2, 3))
    scene = either(random, spans, length_s)
    for at_s in [0.3, *(end_s + 0.6 for _, end_s in spans)]:
        after_s = np.maximum(0, scene.time_s - at_s)
        ringing = np.exp(-after_s / 0.04) * np.sin(2 * np.pi * min(300, scene.rate_hz / 7) * after_s)
        inertia = trapezoid(after_s, 0, 0.1, 0.01) - trapezoid(after_s, 0.25, 0.35, 0.01)
        pulse = ringing if random.random() < 0.5 else inertia
        scene.values += np.outer(pulse, random.normal(0, log_uniform(random, 0.1, 2) * size_of(scene), 3))
    return scene


def spindle_and_coolant(random):
    """The air is not the same before and after the spindle starts, and the mains hum throughout."""
    cutter = Cutter(random)
    spans, length_s = timetable(random, int(random.integers(1, 4)), (2, 4), (1, 2), (3, 4))
    scene = milled(random, spans, length_s, cutter=cutter, noise=0.003)
    is_on = trapezoid(scene.time_s, 1, length_s - 1, 0.3)[:, None]
    angle = 2 * np.pi * cutter.rpm / 60 * scene.time_s
    scene.values += is_on * cutter.size_n * random.uniform(0.01, 0.1) * np.c_[np.cos(angle), np.sin(angle), 0 * angle]
    scene.values += is_on * cutter.size_n * random.uniform(0, 0.05) * random.normal(size=scene.values.shape)
    scene.values += cutter.size_n * 0.01 * np.sin(2 * np.pi * 50 * scene.time_s)[:, None]
    return scene


def hum_on_drilling(random):
    scene = drilled(random, *usual(random), rate_hz=2000)
    scene.values += 0.04 * size_of(scene) * np.sin(2 * np.pi * random.choice([50, 60]) * scene.time_s)[:, None]
    return scene


def coarse_converter(random):
    scene = either(random, *usual(random))
    step_n = size_of(scene) / log_uniform(random, 20, 200)
    scene.values = step_n * np.round(scene.values / step_n)
    scene.tolerance = 0.06
    return scene


def rubbing_after(random):
    """The back of a face mill still touches the surface after the cut."""
    scene = milled(random, [(1.5, 5), (4.9, 6.5)], 8, loads=[1, random.uniform(0.02, 0.12)], ramp_s=0.1, noise=0.01)
    scene.truths.pop()
    return scene


def regular_pecks(random):
    """Passes at equal times are no slow spindle."""
    period_s = random.uniform(0.9, 1.5)
    spans = [(1.5 + period_s * peck, 1.5 + period_s * (peck + 0.65)) for peck in range(20)]
    return drilled(random, spans, 3 + 20 * period_s, loads=[1] * 20, ramp_s=0.05, rate_hz=1000)


def air_only_between(random):
    scene = either(random, [(-1, 3), (4.5, 9)], 8, loads=[1, 1.2])
    scene.tolerance = 0.12  # the drift stays in
    return scene


def coolant_jet(random):
    """The jet pushes on the part from a second before each cut to a second after it."""
    spans, length_s = timetable(random, 2, (2, 4), (4, 5), (2.5, 3))
    scene = milled(random, spans, length_s, noise=0.005)
    jet_n = random.uniform(0.1, 0.5) * size_of(scene)
    for start_s, end_s in spans:
        scene.values[:, 2] += jet_n * trapezoid(scene.time_s, start_s - 1, end_s + 1, 0.1)
    return scene


def entry_peak(random):
    spans, length_s = usual(random, 1)
    top_s = spans[0][0] + 0.25
    return milled(random, spans, length_s, ramp_s=0.1,
                  shape=lambda time_s: 1 + random.uniform(0.3, 1) * np.exp(-((time_s - top_s) / 0.1) ** 2))


def late_chatter(random):
    cutter = Cutter(random)
    scene = milled(random, [(1.5, 7)], 8.5, cutter=cutter)
    chatter_hz = cutter.rpm / 60 * (cutter.flutes * 4 + 0.37)
    swing = trapezoid(scene.time_s, 4.5, 7, 0.3) * np.sin(2 * np.pi * chatter_hz * scene.time_s)
    scene.values += np.outer(swing, [cutter.size_n, cutter.size_n, 0])
    scene.flags = ["--rpm", cutter.stated_rpm, "--flutes", cutter.flutes]
    return scene


def clipped(random):
    scene = milled(random, *usual(random, 1))
    scene.values = np.minimum(scene.values, 0.6 * scene.values.max())
    scene.may_be_marked = True
    return scene


def never_steady(random):
    """The depth grows all the way, so there is no right window, and the result must be marked."""
    scene = either(random, [(1.5, 7.5)], 9, ramp_s=2.99)
    scene.truths = None
    scene.may_be_marked = True
    return scene


def idle_machine(random):
    """No cut: a spindle that starts, hum, a zero that wanders, and a table that shakes as it moves."""
    time_s = np.arange(int(random.uniform(8, 20) * 5000)) / 5000
    is_on = trapezoid(time_s, 2, time_s[-1] - 2, 0.5)
    values = np.stack([random.uniform(0.2, 2) * smooth_noise(random, time_s, random.uniform(0.3, 2))
                       + random.uniform(0, 5) * is_on * np.sin(2 * np.pi * 83 * time_s + axis)
                       + random.uniform(0, 1) * np.sin(2 * np.pi * 50 * time_s)
                       + 3 * trapezoid(time_s, 4, 6, 0.2) * smooth_noise(random, time_s, 0.001)
                       for axis in range(3)], 1)
    return sensed(random, Scene("forces", 5000, values), 30, 0.02)


FORCE_FAMILIES = [
    light_beside_heavy, many_passes, staircase, steps_with_no_air, starts_in_the_cut, swelling, long_ramps,
    slow_spindle, two_speeds, large_offset, fast_drift, wandering_zero, zero_jump, held_in_reset, dropouts, spikes,
    noisy_burst, knocks, spindle_and_coolant, hum_on_drilling, coarse_converter, rubbing_after, entry_peak,
    late_chatter, clipped, never_steady, idle_machine, regular_pecks, air_only_between, coolant_jet]

"""The jobs of workloads.c as compiled, threaded numba loops. None keeps quantiles.

usage: /usr/bin/python3 workloads_numba.py NAME PATHS   (prints JSON; compile time is not counted)
"""
import json
import math
import sys
import time

import numba
import numpy as np

MONTHS = np.cumsum([69.0, 66, 60, 60, 60, 60, 73, 74, 60, 60, 93, 96])
MEAN = math.exp(7.0)
CAPS = 1000.0 + 500 * np.arange(50)
EXCESSES = [MEAN * math.erfc((math.log(c) - 7.5) / 2**0.5) - c * math.erfc((math.log(c) - 6.5) / 2**0.5) for c in CAPS]
RATES = 1.1 * MEAN - 0.575 * np.array(EXCESSES)
LAYERS = np.array([[8000, 4000, 4, 4200, 1, 1, 1], [12000, 8000, 3, 3600, 1, 0.5, 0], [20000, 30000, 2, 2400, 1, 0, 0]])
jit = numba.njit(fastmath=True, inline="always")

# Each job adds one path to ruined[program] and total[date, program]. Time runs in expected claims.


@jit
def pareto(ruined: np.ndarray, total: np.ndarray, scratch: np.ndarray) -> None:
    u = low = 50.0
    t = np.random.exponential(1.0)
    for date in range(50):
        end = 100.0 * (date + 1)
        while t < end:
            u -= 2 * (math.exp(np.random.exponential(1.0) / 3) - 1)
            low = min(low, u + 1.1 * t)
            t += np.random.exponential(1.0)
        total[date, 0] += u + 1.1 * end
    ruined[0] += low < 0


@jit
def barrier(ruined: np.ndarray, total: np.ndarray, scratch: np.ndarray) -> None:
    u, level, now, date, t = 15.0, 25.0, 0.0, 0, np.random.exponential(1.0)
    while date < 10:
        end = 50.0 * (date + 1)
        to = min(t, end)
        u, now = u + 1.2 * (to - now), to
        if u > level:
            total[0, 1] += 400 * (math.exp(-0.003 * (to - (u - level) / 1.2)) - math.exp(-0.003 * to))
            u = level
        if t >= end:
            total[date, 0] += u
            date += 1
            continue
        u -= np.random.gamma(2.5, 0.4)
        t += np.random.exponential(1.0)
        if u < 0 and level == 25:
            level = 1e300
            ruined[0] += 1


@jit
def sparse(ruined: np.ndarray, total: np.ndarray, scratch: np.ndarray) -> None:
    u = low = 5.0
    t, rate = np.random.exponential(1.0), 1.3 * math.exp(0.5)
    for date in range(12):
        end = (date + 1) / 24
        while t < end:
            u -= np.random.lognormal(0.0, 1.0)
            low = min(low, u + rate * t)
            t += np.random.exponential(1.0)
        total[date, 0] += u + rate * end
    ruined[0] += low < 0


@jit
def sweep(ruined: np.ndarray, total: np.ndarray, scratch: np.ndarray) -> None:
    u, low, t = scratch[0], scratch[1], np.random.exponential(1.0)
    scratch[:] = 30000.0
    for month in range(12):
        while t < MONTHS[month]:
            x = np.random.lognormal(6.5, 1.0)
            for p in range(50):
                u[p] -= min(x, CAPS[p])
                low[p] = min(low[p], u[p] + RATES[p] * t)
            t += np.random.exponential(1.0)
        for p in range(50):
            total[month, p] += u[p] + RATES[p] * MONTHS[month]
    for p in range(50):
        ruined[p] += low[p] < 0


@jit
def tower(ruined: np.ndarray, total: np.ndarray, scratch: np.ndarray) -> None:
    u = low = 30000.0
    used, start, t = scratch[0], 0.0, np.random.exponential(1.0)
    used[:3] = 0
    for month in range(12):
        rate = 1.1 * MEAN - 850 / (MONTHS[month] - start)
        while t < MONTHS[month]:
            x = np.random.lognormal(6.5, 1.0)
            u -= x
            for i in range(3):
                if x <= LAYERS[i, 0]:
                    break
                before, limit = used[i], LAYERS[i, 1]
                used[i] = min(before + min(x - LAYERS[i, 0], limit) / limit, LAYERS[i, 2])
                u += (used[i] - before) * limit
                for k in range(3):
                    u -= LAYERS[i, 3] * LAYERS[i, 4 + k] * max(min(used[i], k + 1) - max(before, k), 0)
            low = min(low, u + rate * (t - start))
            t += np.random.exponential(1.0)
        u, start = u + rate * (MONTHS[month] - start), MONTHS[month]
        total[month, 0] += u
    ruined[0] += low < 0


JOBS = {"pareto": (pareto, 50), "barrier": (barrier, 10), "sparse": (sparse, 12), "sweep": (sweep, 12),
        "tower": (tower, 12)}
job, dates = JOBS[sys.argv[1]]


@numba.njit(parallel=True, fastmath=True)
def simulate(paths: int) -> tuple[float, float]:
    ruined, total = np.zeros((50, 56)), np.zeros((50, 50, 50))
    for part in numba.prange(50):
        own, sums, scratch = ruined[part], total[part], np.empty((2, 50))
        for _ in range(paths // 50):
            job(own, sums, scratch)
    return ruined[:, 0].sum() / paths, total[:, dates - 1, 0].sum() / paths


simulate(50)
began = time.perf_counter()
ruin, mean = simulate(int(sys.argv[2]))
print(json.dumps({"seconds": time.perf_counter() - began, "ruin_probability": [ruin], "terminal_mean": [mean]}))

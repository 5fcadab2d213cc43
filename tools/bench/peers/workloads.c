/* The other benchmark scenarios as careful scalar C loops. Each finds ruin in continuous time and the
 * mean surplus on every reporting date; none keeps quantiles.   usage: workloads NAME PATHS */
#include <string.h>

#include "random.h"

enum { PROGRAMS = 50, DATES = 600 };
typedef struct { double ruined[PROGRAMS], total[DATES], dividends; } tally;

static const double months[12] = {69, 135, 195, 255, 315, 375, 448, 522, 582, 642, 735, 831};
static double caps[PROGRAMS], rates[PROGRAMS];

/* Time runs in expected claims, so a gap is a unit exponential variate. */
static inline void pareto(rng *g, tally *s) {
    double u = 50, low = 50, t = exponential(g);
    for (int date = 0; date < 50; date++) {
        const double end = 100 * (date + 1);
        for (; t < end; t += exponential(g)) u -= 2 * (exp(exponential(g) / 3) - 1), low = fmin(low, u + 1.1 * t);
        s->total[date] += u + 1.1 * end;
    }
    s->ruined[0] += low < 0;
}

/* Marsaglia and Tsang's method, for the shape 2.5 and the scale 0.4. */
static inline double gamma_claim(rng *g) {
    const double d = 2.5 - 1.0 / 3, c = 1 / sqrt(9 * d);
    for (;;) {
        double z = normal(g), v = 1 + c * z, u = uniform(g);
        v *= v * v;
        if (v > 0 && (u < 1 - 0.0331 * z * z * z * z || log(u) < z * z / 2 + d * (1 - v + log(v)))) return 0.4 * d * v;
    }
}

static inline void barrier(rng *g, tally *s) {
    double u = 15, level = 25, now = 0, t = exponential(g);
    for (int date = 0; date < 10;) {
        const double end = 50 * (date + 1), to = fmin(t, end), over = u + 1.2 * (to - now) - level;
        u += 1.2 * (to - now), now = to;
        if (over > 0) u = level, s->dividends += 400 * (exp(-0.003 * (to - over / 1.2)) - exp(-0.003 * to));
        if (t >= end) {
            s->total[date++] += u;
            continue;
        }
        u -= gamma_claim(g), t += exponential(g);
        if (u < 0 && level == 25) level = 1e300, s->ruined[0]++;
    }
}

static inline void sparse(rng *g, tally *s) {
    const double rate = 1.3 * exp(0.5);
    double u = 5, low = 5, t = exponential(g);
    for (int date = 0; date < 12; date++) {
        const double end = (date + 1) / 24.0;
        for (; t < end; t += exponential(g)) u -= exp(normal(g)), low = fmin(low, u + rate * t);
        s->total[date] += u + rate * end;
    }
    s->ruined[0] += low < 0;
}

static inline void sweep(rng *g, tally *s) {
    double u[PROGRAMS], low[PROGRAMS], t = exponential(g);
    for (int p = 0; p < PROGRAMS; p++) u[p] = low[p] = 30000;
    for (int month = 0; month < 12; month++) {
        for (; t < months[month]; t += exponential(g)) {
            const double x = exp(6.5 + normal(g));
            for (int p = 0; p < PROGRAMS; p++) u[p] -= fmin(x, caps[p]), low[p] = fmin(low[p], u[p] + rates[p] * t);
        }
        for (int p = 0; p < PROGRAMS; p++) s->total[PROGRAMS * month + p] += u[p] + rates[p] * months[month];
    }
    for (int p = 0; p < PROGRAMS; p++) s->ruined[p] += low[p] < 0;
}

/* The treaties' premium of 850 a month is flat in real time, so each month has a net rate of its own. */
static inline void tower(rng *g, tally *s) {
    static const double from[3] = {8000, 12000, 20000}, limit[3] = {4000, 8000, 30000}, covers[3] = {4, 3, 2}, base[3] = {4200, 3600, 2400};
    static const double price[3][3] = {{1, 1, 1}, {1, 0.5, 0}, {1, 0, 0}};
    double u = 30000, low = u, used[3] = {0}, start = 0, t = exponential(g);
    for (int month = 0; month < 12; start = months[month++]) {
        const double rate = 1.1 * exp(7) - 850 / (months[month] - start);
        for (; t < months[month]; t += exponential(g)) {
            const double x = exp(6.5 + normal(g));
            u -= x;
            for (int l = 0; l < 3 && x > from[l]; l++) {
                const double before = used[l];
                used[l] = fmin(before + fmin(x - from[l], limit[l]) / limit[l], covers[l]);
                u += (used[l] - before) * limit[l];
                for (int k = 0; k < 3; k++) u -= base[l] * price[l][k] * fmax(fmin(used[l], k + 1) - fmax(before, k), 0);
            }
            low = fmin(low, u + rate * (t - start));
        }
        s->total[month] += u += rate * (months[month] - start);
    }
    s->ruined[0] += low < 0;
}

static inline __attribute__((always_inline)) void run(void (*path)(rng *, tally *), rng *g, tally *s, long paths) {
#pragma omp for schedule(dynamic, 1024)
    for (long i = 0; i < paths; i++) path(g, s);
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    const char *name = argv[1];
    const long paths = atol(argv[2]);
    const int programs = strcmp(name, "sweep") ? 1 : PROGRAMS, dates = !strcmp(name, "pareto") ? 50 : !strcmp(name, "barrier") ? 10 : 12;
    const double start = omp_get_wtime();
    static tally all;
    build_layers();
    for (int p = 0; p < PROGRAMS; p++) {
        const double z = log(caps[p] = 1000 + 500 * p) - 6.5;
        rates[p] = 1.1 * exp(7) - 1.15 * (exp(7) * erfc((z - 1) / M_SQRT2) - caps[p] * erfc(z / M_SQRT2)) / 2;
    }
#pragma omp parallel
    {
        rng g = seeded();
        tally own = {0};
        if (!strcmp(name, "pareto")) run(pareto, &g, &own, paths);
        if (!strcmp(name, "barrier")) run(barrier, &g, &own, paths);
        if (!strcmp(name, "sparse")) run(sparse, &g, &own, paths);
        if (!strcmp(name, "sweep")) run(sweep, &g, &own, paths);
        if (!strcmp(name, "tower")) run(tower, &g, &own, paths);
#pragma omp critical
        {
            for (int i = 0; i < PROGRAMS; i++) all.ruined[i] += own.ruined[i];
            for (int i = 0; i < DATES; i++) all.total[i] += own.total[i];
            all.dividends += own.dividends;
        }
    }
    printf("{\"seconds\": %.4f, \"ruin_probability\": [%.7f], \"terminal_mean\": [%.6f], \"dividends_value\": %.6f}\n", omp_get_wtime() - start,
           all.ruined[0] / paths, all.total[(dates - 1) * programs] / paths, all.dividends / paths);
}

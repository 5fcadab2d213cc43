/* motor.yaml as a careful scalar C loop: xoshiro256++, ziggurat variates, OpenMP. It keeps no quantiles.
 * cc -O3 -march=native -ffast-math -fopenmp motor.c -lm -o motor && ./motor PATHS */
#include "random.h"

int main(int argc, char **argv) {
    const long paths = argc > 1 ? atol(argv[1]) : 1000000;
    const double ends[12] = {69, 135, 195, 255, 315, 375, 448, 522, 582, 642, 735, 831};
    const double mean = exp(7), cap = 3000, z = log(cap) - 6.5;
    const double excess = (mean * erfc((z - 1) / M_SQRT2) - cap * erfc(z / M_SQRT2)) / 2;
    const double rate[3] = {1.1 * mean, 1.1 * mean - 1.15 * mean / 2, 1.1 * mean - 1.15 * excess};
    double ruined[3] = {0}, total[36] = {0}, start = omp_get_wtime();
    build_layers();
#pragma omp parallel reduction(+ : ruined[:3], total[:36])
    {
        rng g = seeded();
#pragma omp for schedule(dynamic, 1024)
        for (long path = 0; path < paths; path++) {
            double u[3] = {30000, 30000, 30000}, low[3] = {30000, 30000, 30000}, t = exponential(&g);
            for (int month = 0; month < 12; month++) {
                for (; t < ends[month]; t += exponential(&g)) {
                    double x = exp(6.5 + normal(&g));
                    u[0] -= x, u[1] -= x / 2, u[2] -= fmin(x, cap);
                    for (int p = 0; p < 3; p++) low[p] = fmin(low[p], u[p] + rate[p] * t);
                }
                for (int p = 0; p < 3; p++) total[3 * month + p] += u[p] + rate[p] * ends[month];
            }
            for (int p = 0; p < 3; p++) ruined[p] += low[p] < 0;
        }
    }
    printf("{\"seconds\": %.4f, \"ruin_probability\": [%.6f, %.6f, %.6f], \"terminal_mean\": [%.1f, %.1f, %.1f]}\n",
           omp_get_wtime() - start, ruined[0] / paths, ruined[1] / paths, ruined[2] / paths, total[33] / paths,
           total[34] / paths, total[35] / paths);
}

/* company.yaml as a careful scalar C loop. It finds ruin in continuous time and the mean surplus at each
 * month's end, for both programs. It keeps no quantiles and no exhibits.   usage: company PATHS */
#include "random.h"

static const double motor_rates[12] = {828, 792, 720, 720, 720, 720, 876, 888, 720, 720, 1116, 1152};
static const double RETAINED = 0.7, RETENTION = 50000, CAT_RETENTION = 150000, CAT_LIMIT = 1.5e6, CAT_PREMIUM = 52500;

/* The normal score of a probability, by Newton's method on its logarithm. */
static double normal_score(double p) {
    const double tail = fmin(p, 1 - p);
    double z = sqrt(-2 * log(2 * tail));
    for (int i = 0; i < 4; i++) {
        const double beyond = erfc(z / M_SQRT2) / 2;
        z += log(beyond / tail) * beyond * sqrt(2 * M_PI) * exp(z * z / 2);
    }
    return p < 0.5 ? -z : z;
}

static double student5_cdf(double t) {
    const double x = t / sqrt(5), w = 1 / (1 + x * x);
    return 0.5 + (atan(x) + x * w * (1 + 2 * w / 3)) / M_PI;
}

/* The two factors. The gamma quantile is Wilson and Hilferty's, which is good to 1e-4 at a shape of 100. */
static inline void draw_factors(rng *g, double *weather, double *prices) {
    const double a = normal(g), b = 0.4 * a + sqrt(0.84) * normal(g), c = normal(g);
    const double scale = sqrt(5 / (c * c + 2 * (exponential(g) + exponential(g))));
    const double root = 1 - 1.0 / 900 + normal_score(student5_cdf(a * scale)) / 30, variance = log(1 + 0.04 * 0.04);
    *weather = root * root * root;
    *prices = exp(sqrt(variance) * normal_score(student5_cdf(b * scale)) - variance / 2);
}

/* A storm's two losses. Gumbel's copula with a tau of 0.5 is a mixture over a Levy variate. */
static inline void draw_storm(rng *g, double *property, double *motor) {
    const double spread = fabs(normal(g)) * M_SQRT2;
    *property = 150000 * (pow(-expm1(-spread * sqrt(exponential(g))), -1 / 2.2) - 1);
    *motor = uniform(g) < 0.5 ? exp(9.5 + normal_score(exp(-spread * sqrt(exponential(g))))) : 0;
}

int main(int argc, char **argv) {
    const long paths = argc > 1 ? atol(argv[1]) : 500000;
    /* The mean product of the two factors is 1.00158. */
    const double others = 1.2 * (150 * 4000 * (1 - pow(6000 / 1006000.0, 1.5)) + 0.6 * 125000) + 1.3 * 20 * exp(9.625);
    double income[12][2], ruined[2] = {0}, total[24] = {0}, start = omp_get_wtime();
    for (int month = 0; month < 12; month++) {
        const double motor = 1.15 * (motor_rates[month] * exp(7) * 1.00158 + 0.3 * exp(10));
        income[month][0] = motor + others;
        income[month][1] = motor * (1 - (1 - RETAINED) * 0.9) + 0.88 * others - CAT_PREMIUM;
    }
    build_layers();
#pragma omp parallel reduction(+ : ruined[:2], total[:24])
    {
        rng g = seeded();
#pragma omp for schedule(dynamic, 1024)
        for (long path = 0; path < paths; path++) {
            double weather, prices, u[2] = {600000, 600000}, low[2] = {600000, 600000}, used = 0;
            draw_factors(&g, &weather, &prices);
            const double shift = log(prices), property_rate = 150 * weather, other_rate = property_rate + 20.6;
            for (int month = 0; month < 12; month++) {
                /* Motor claims go by in a loop of their own, until the next claim of any other kind. */
                const double gap = 1 / (motor_rates[month] * weather), *rate = income[month], end = 1.0 / 12;
                double t = gap * exponential(&g);
                for (double other = exponential(&g) / other_rate;; other += exponential(&g) / other_rate) {
                    for (const double until = fmin(other, end); t < until; t += gap * exponential(&g)) {
                        const double x = exp(6.5 + shift + normal(&g));
                        u[0] -= x, u[1] -= RETAINED * x;
                        for (int p = 0; p < 2; p++) low[p] = fmin(low[p], u[p] + rate[p] * t);
                    }
                    if (other >= end) break;
                    const double kind = uniform(&g) * other_rate - property_rate;
                    if (kind < 20) {
                        const double x = kind < 0 ? fmin(6000 * (exp(exponential(&g) / 2.5) - 1), 1e6)
                                                  : exp(8.5 + shift + 1.5 * normal(&g));
                        u[0] -= x, u[1] -= fmin(x, RETENTION);
                    } else {
                        double property, motor;
                        draw_storm(&g, &property, &motor);
                        const double kept = property + RETAINED * motor, before = used;
                        used = fmin(used + fmin(fmax(kept - CAT_RETENTION, 0), CAT_LIMIT), 2 * CAT_LIMIT);
                        const double reinstated = (fmin(used, CAT_LIMIT) - fmin(before, CAT_LIMIT)) / CAT_LIMIT;
                        u[0] -= property + motor, u[1] -= kept - (used - before) + CAT_PREMIUM * reinstated;
                    }
                    for (int p = 0; p < 2; p++) low[p] = fmin(low[p], u[p] + rate[p] * other);
                }
                for (int p = 0; p < 2; p++) total[2 * month + p] += u[p] += rate[p] * end;
            }
            for (int p = 0; p < 2; p++) ruined[p] += low[p] < 0;
        }
    }
    printf("{\"seconds\": %.4f, \"ruin_probability\": [%.6f, %.6f], \"terminal_mean\": [%.1f, %.1f]}\n",
           omp_get_wtime() - start, ruined[0] / paths, ruined[1] / paths, total[22] / paths, total[23] / paths);
}

#include "laurent/heideman.h"

#include "laurent/gcd.h"

/* Euler's phi. */
static int totient(int n) {
    int count = 1;
    for (int i = 2; i < n; i++) {
        count += laurent_gcd(i, n) == 1;
    }
    return count;
}

/* The whole power of n's smallest prime, for n >= 2. */
static int first_prime_power(int n) {
    int prime = 2;
    while (n % prime != 0) {
        prime++;
    }
    int power = prime;
    while (n / power % prime == 0) {
        power *= prime;
    }
    return power;
}

/* The theorem's inner sums, one level of recursion for each prime power of `rest`. The d_k chosen
 * so far have the given product of totients and least common multiple. */
static int inner_sum(int rest, int totients, int lcm) {
    if (rest == 1) {
        return totients / totient(lcm);
    }
    int power = first_prime_power(rest);
    int order = totient(power) / totient(laurent_gcd(power, 4));
    int sum = 0;
    for (int d = 1; d <= order; d++) {
        if (order % d == 0) {
            sum += inner_sum(rest / power, totients * totient(d), lcm / laurent_gcd(lcm, d) * d);
        }
    }
    return sum;
}

/* The theorem's outer sums, over the exponents of each prime, visit every divisor of n once. */
int laurent_heideman_bound(int n) {
    int bound = 2 * n;
    for (int divisor = 1; divisor <= n; divisor++) {
        if (n % divisor == 0) {
            bound -= totient(laurent_gcd(divisor, 4)) * (1 + inner_sum(divisor, 1, 1));
        }
    }
    return bound;
}

int laurent_heideman_burrus_bound(int log2_n) {
    return 4 * (1 << log2_n) - 2 * (log2_n * log2_n + log2_n + 2);
}

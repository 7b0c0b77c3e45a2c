// Usage: dense_peers PRIME SIZE
//
// Prints as JSON the best of three times of FFLAS-FFPACK's rank of a random square matrix, and of
// the BLAS product of two such matrices in double precision. Both use the threads of the BLAS.

#include <fflas-ffpack/fflas-ffpack-config.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fflas-ffpack/ffpack/ffpack.h>
#include <givaro/modular-balanced.h>
#include <random>
#include <vector>

template <class Work> static double seconds(Work work) {
    auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

int main(int count, char **arguments) {
    if (count != 3) return 2;
    const long prime = std::atol(arguments[1]);
    const size_t n = std::atol(arguments[2]);
    Givaro::ModularBalanced<double> field(prime);
    std::mt19937_64 random(1);
    std::vector<double> a(n * n), b;
    for (double &entry : a) field.init(entry, double(random() % prime));

    size_t rank = 0;
    double elimination = 1e9, product = 1e9;
    for (int run = 0; run < 3; run++) {
        b = a;
        elimination = std::min(elimination, seconds([&] { rank = FFPACK::Rank(field, n, n, b.data(), n); }));
        product = std::min(product, seconds([&] {
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a.data(), n, a.data(), n, 0, b.data(), n);
        }));
    }
    std::printf("{\"rank\": %zu, \"seconds\": %f, \"product_seconds\": %f}\n", rank, elimination, product);
}

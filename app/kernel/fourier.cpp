#include "kernel/fourier.hpp"

#include <numbers>
#include <vector>

namespace glblur::core {

void fourier_transform(std::span<std::complex<double>> signal) {
    const std::size_t length = signal.size();
    thread_local std::vector<std::complex<double>> turns;
    if (turns.size() != length / 2) {
        turns.resize(length / 2);
        for (std::size_t n = 0; n < turns.size(); ++n)
            turns[n] = std::polar(
                1.0, -std::numbers::pi * static_cast<double>(n) / static_cast<double>(turns.size()));
    }
    for (std::size_t n = 1, reversed = 0; n < length; ++n) {
        std::size_t bit = length / 2;
        for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
        reversed ^= bit;
        if (n < reversed) std::swap(signal[n], signal[reversed]);
    }
    for (std::size_t half = 1; half < length; half *= 2) {
        const std::size_t stride = length / (2 * half);
        for (std::size_t block = 0; block < length; block += 2 * half) {
            for (std::size_t n = 0; n < half; ++n) {
                const std::complex<double> turned = turns[n * stride] * signal[block + half + n];
                signal[block + half + n] = signal[block + n] - turned;
                signal[block + n] += turned;
            }
        }
    }
}

}  // namespace glblur::core

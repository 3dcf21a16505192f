// The discrete Fourier transform.
#pragma once

#include <complex>
#include <span>

namespace glblur::core {

// In place, with exp(-2 pi i ...). The length must be a power of two.
void fourier_transform(std::span<std::complex<double>> signal);

}  // namespace glblur::core

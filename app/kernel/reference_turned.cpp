// The turned Gaussian, sampled at each pixel's centre. It is not separable, so it is applied by Fourier
// transform.
#include <algorithm>
#include <bit>
#include <cmath>

#include "kernel/fourier.hpp"
#include "kernel/options.hpp"
#include "kernel/reference.hpp"

namespace glblur::core {
namespace {

constexpr double reach_in_sigmas = 8.0;

struct Plane {
    std::array<int, 2> size;
    std::vector<std::complex<double>> values =
        std::vector<std::complex<double>>(static_cast<std::size_t>(size[0]) * size[1]);

    // It repeats on both axes.
    std::complex<double>& at(int x, int y) {
        return values[static_cast<std::size_t>(y & (size[1] - 1)) * size[0] + (x & (size[0] - 1))];
    }

    void transform() {
        for (int y = 0; y < size[1]; ++y) fourier_transform({&at(0, y), static_cast<std::size_t>(size[0])});
        std::vector<std::complex<double>> column(size[1]);
        for (int x = 0; x < size[0]; ++x) {
            for (int y = 0; y < size[1]; ++y) column[y] = at(x, y);
            fourier_transform(column);
            for (int y = 0; y < size[1]; ++y) at(x, y) = column[y];
        }
    }
};

// An offset of at most `length` that meets the same pixel, from wherever it starts.
int folded_offset(int offset, int length, Edge edge) {
    if (!repeats(edge)) return std::clamp(offset, -length, length);
    return ((offset + length) % (2 * length) + 2 * length) % (2 * length) - length;
}

}  // namespace

void blur_turned_exactly(const Samples& image, const Options& options) {
    const Covariance shape = covariance_of(options);
    const std::array lengths{image.width, image.height};
    const std::array edges{edge_along(options, 0), edge_along(options, 1)};
    std::array<int, 2> reach{};
    std::array<int, 2> size{};
    for (const int axis : {0, 1}) {
        reach[axis] =
            std::min(static_cast<int>(reach_in_sigmas * std::sqrt(shape.variance[axis])) + 1, lengths[axis]);
        size[axis] = static_cast<int>(std::bit_ceil(static_cast<unsigned>(lengths[axis] + 2 * reach[axis])));
    }

    Plane kernel{size};
    double total = 0.0;
    const double slope = shape.cross / shape.variance[1];
    const double variance_in_row = shape.variance[0] - slope * shape.cross;
    for (int rows = static_cast<int>(reach_in_sigmas * std::sqrt(shape.variance[1])), y = -rows; y <= rows;
         ++y) {
        const double half_row = std::sqrt(
            (reach_in_sigmas * reach_in_sigmas - 1.0 * y * y / shape.variance[1]) * variance_in_row + 1e-9);
        for (int x = static_cast<int>(std::ceil(slope * y - half_row)); x <= slope * y + half_row; ++x) {
            const double weight = std::exp(
                -0.5 * (1.0 * y * y / shape.variance[1] + std::pow(x - slope * y, 2) / variance_in_row));
            kernel.at(folded_offset(x, lengths[0], edges[0]), folded_offset(y, lengths[1], edges[1])) +=
                weight;
            total += weight;
        }
    }
    kernel.transform();
    total *= static_cast<double>(kernel.values.size());

    // Two channels go through as one complex signal.
    for (int first = 0; first < image.channels; first += 2) {
        const int second = std::min(first + 1, image.channels - 1);
        Plane plane{size};
        for (int y = -reach[1]; y < image.height + reach[1]; ++y) {
            for (int x = -reach[0]; x < image.width + reach[0]; ++x) {
                const int column = pixel_at(x, image.width, edges[0]);
                const int row = pixel_at(y, image.height, edges[1]);
                if (column >= 0 && row >= 0)
                    plane.at(x, y) = {image.at(column, row)[first], image.at(column, row)[second]};
            }
        }
        plane.transform();
        for (std::size_t at = 0; at < plane.values.size(); ++at)
            plane.values[at] *= kernel.values[at] / total;
        // A second transform undoes the first, and turns the plane about its origin.
        plane.transform();
        for (int y = 0; y < image.height; ++y) {
            for (int x = 0; x < image.width; ++x) {
                image.at(x, y)[first] = plane.at(-x, -y).real();
                image.at(x, y)[second] = plane.at(-x, -y).imag();
            }
        }
    }
}

}  // namespace glblur::core

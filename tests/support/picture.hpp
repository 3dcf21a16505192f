// RGBA pictures in doubles, the patterns that tests blur, and ways to measure them.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "plan/request.hpp"

namespace glblur::test {

using Rgba = std::array<double, 4>;

inline Rgba grey(double value) {
    return {value, value, value, 1.0};
}

struct Picture {
    Picture(int columns, int rows, Rgba fill = grey(0));
    Picture(int columns, int rows, const std::function<Rgba(int, int)>& color_at);

    Rgba& at(int x, int y) { return pixels[y * width + x]; }
    [[nodiscard]] const Rgba& at(int x, int y) const { return pixels[y * width + x]; }
    bool operator==(const Picture&) const = default;

    int width;
    int height;
    std::vector<Rgba> pixels;
};

// All of these hold whole 8-bit codes over 255, and are opaque.
Picture noise(int width, int height, unsigned seed = 1);
Picture impulse(int width, int height, int x, int y, double value = 1.0);

// Between them the three channels hold a zone plate, a one-pixel frame with sparse dots, and gratings.
Picture hard_patterns(int width, int height);

Picture decoded(Picture codes);
Picture encoded(Picture light);
Picture crop(const Picture& picture, int left, int top, int width, int height);

// The reference blur of the values as they are.
Picture exact_blur(Picture values, const Options& options);

// The reference blur of sRGB codes, in the options' space.
Picture exact_codes(const Picture& codes, const Options& options);

// The reference of an effect, on light. `mask` stands for whichever texture the effect names.
Picture exact_effect(Picture light, const Options& options, const core::Effect& effect,
                     const Picture* mask = nullptr);

// In codes, between two pictures of codes.
double largest_difference(const Picture& a, const Picture& b);

// The same once both are rounded to whole codes, as an 8-bit file holds them.
double codes_apart(Picture a, Picture b);

// Of the red channel. Positions are pixel indices.
struct Moments {
    double sum = 0.0;
    std::array<double, 2> centroid{};
    std::array<double, 2> sigma{};
};
Moments moments_of(const Picture& picture);

inline constexpr std::array all_edges{Edge::clamp, Edge::mirror, Edge::wrap, Edge::transparent,
                                      Edge::renormalize};
inline constexpr std::array exact_methods{Method::automatic, Method::linear, Method::pyramid,
                                          Method::separable, Method::naive,  Method::fft};
inline constexpr std::array gpu_methods{Method::automatic, Method::linear, Method::pyramid, Method::separable,
                                        Method::naive,     Method::fft,    Method::box,     Method::kawase};

// For failure messages.
std::string describe(const Options& options);

}  // namespace glblur::test

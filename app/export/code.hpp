// A pass as source text, in the part of GLSL that translate.hpp can turn into other languages.
#pragma once

#include <string>
#include <vector>

#include "export/portable.hpp"

namespace glblur::exporter {

// A float literal with the fewest digits that read back the same.
std::string literal(double value);
std::string literal(double x, double y);

// How a host reads a texture. The expressions may use `at` and `size`, both in texels, unless `in_uv`.
struct Sampling {
    std::string read{};               // of the value at `at`
    std::string size = "input_size";  // of the input image
    bool in_uv = false;               // `at` runs from 0 to 1, and the uniform texel_step is one texel
    bool lacks_wrap_modes = false;
    bool converts_each_texel = false;  // `read` is right only at a texel's centre
};

struct PassCode {
    std::string name{};
    std::vector<std::string> functions{};  // that the statements need, beside those of shaders/
    std::string statements{};              // from `uv` or `at` to `sum`
    std::string stride{};                  // for a line of taps: the uniform that gives its direction
};

// With `shares_directions`, a line's direction is a uniform, so that one shader serves both.
PassCode code_of(const Portable& portable, int index, const Sampling& sampling, bool shares_directions);

// What the last pass writes to a target that takes the averaged values, dithered if that was asked for.
std::string written_value(const Portable& portable, int index, const std::string& pixel);

// `functions`, each once, with those of shaders/ that they or `user` call, in an order that compiles.
std::string with_helpers(const std::vector<std::string>& functions, const std::string& user);

}  // namespace glblur::exporter

// The inner loops, each built for several instruction sets, of which Highway picks the best at run time.
#pragma once

#include <cstdint>

#include "cpu/line.hpp"

namespace glblur::cpu {

// Whole vectors are read and written, so each array must have this many spare elements after its last.
inline constexpr int spare_elements = 256;

// out[i] is the sum of weights[k] * rows[k][i].
void add_rows(const float* const* rows, const float* weights, int row_count, float* out, int count);

// Runs a line on interleaved pixels. `in` points at input 0, and holds all of inputs_read().
void resample(const Line& line, const float* in, float* out, int channels);

// A bucket is a run of floats that agree in their exponent and leading bits. They cover 2^-24 to 1, and each
// spans at most 0.13 of a code.
inline constexpr int bucket_shift = 12;
inline constexpr std::int32_t first_bucket = (127 - 24) << (23 - bucket_shift);
inline constexpr std::int32_t last_bucket = 127 << (23 - bucket_shift);

// Counted from the first; a value outside them gets the nearest.
void find_buckets(const float* values, std::uint16_t* out, int count);

}  // namespace glblur::cpu

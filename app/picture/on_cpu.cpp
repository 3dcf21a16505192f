#include "picture/on_cpu.hpp"

#include <algorithm>
#include <bit>

#include "base/failure.hpp"
#include "cpu/runner.hpp"

namespace glblur::picture {
namespace {

// Takes `Taken` of each `FromStep` indices through the table. Gather instructions were slower than this.
template <int Taken, int FromStep, int ToStep, class Index, class Value>
void look_up(const Index* from, const Value* table, Value* to, int count) {
    for (; count > 0; --count, from += FromStep, to += ToStep) {
        for (int channel = 0; channel < Taken; ++channel) to[channel] = table[from[channel]];
        for (int channel = Taken; channel < ToStep; ++channel) to[channel] = 255;
    }
}

// Where all channels of a picture of bytes share one curve, two tables do all of the converting.
class ByteTables {
public:
    ByteTables(const image::Color& color, Space space)
        : code_of_bucket_(cpu::last_bucket - cpu::first_bucket + 1, 255) {
        const auto value_of = [&](double code) {
            return static_cast<float>(space == Space::linear ? image::to_light(code / 255.0, color, 0)
                                                             : code / 255.0);
        };
        auto bucket = code_of_bucket_.begin();
        for (int code = 0; code < 256; ++code) {
            value_of_code_[code] = value_of(code);
            const int rounded_end = (std::bit_cast<std::int32_t>(value_of(std::min(code + 0.5, 255.0))) +
                                     (1 << (cpu::bucket_shift - 1))) >>
                                    cpu::bucket_shift;
            const auto end =
                code_of_bucket_.begin() +
                (std::clamp(rounded_end, cpu::first_bucket + 1, cpu::last_bucket) - cpu::first_bucket);
            for (; bucket < end; ++bucket) *bucket = static_cast<std::uint8_t>(code);
        }
    }

    static bool suit(const Image& input, const Image& output) {
        return input.layout == output.layout && input.layout.depth == Depth::bits8 &&
               input.color.curves == output.color.curves &&
               (!input.color.curves ||
                (input.color.curves->size() == 1 && image::to_light(1.0, input.color, 0) <= 1.0));
    }

    // Rows of floats have the colours, and alpha only where it is not 1 throughout.
    template <int Colors, int Channels, bool HasAlpha>
    void run(std::span<const cpu::Line> lines, const Image& input, Image& output,
             const std::function<void(double)>& on_progress) const {
        constexpr int floats = Colors + (HasAlpha ? 1 : 0);
        const auto read = [&](int y, float* row) {
            const std::uint8_t* codes = input.row(y);
            look_up<Colors, Channels, floats>(codes, value_of_code_.data(), row, input.width);
            for (int x = 0; HasAlpha && x < input.width; ++x, row += Channels, codes += Channels) {
                const float alpha = static_cast<float>(codes[Channels - 1]) / 255.0f;
                for (int channel = 0; channel < Colors; ++channel) row[channel] *= alpha;
                row[Channels - 1] = alpha;
            }
        };
        const auto write = [&](int y, float* row) {
            constexpr int run = 256;
            std::array<std::uint16_t, run * floats + cpu::spare_elements> buckets{};
            for (int left = 0; left < output.width; left += run, row += std::ptrdiff_t{run} * floats) {
                const int count = std::min(run, output.width - left);
                std::uint8_t* codes = output.row(y) + std::ptrdiff_t{left} * Channels;
                for (int alpha = floats - 1; HasAlpha && alpha < count * floats; alpha += floats) {
                    const float gain = row[alpha] > 1e-6f ? 1.0f / row[alpha] : 0.0f;
                    for (int back = 1; back < floats; ++back) row[alpha - back] *= gain;
                }
                cpu::find_buckets(row, buckets.data(), count * floats);
                look_up<Colors, floats, Channels>(buckets.data(), code_of_bucket_.data(), codes, count);
                for (int alpha = floats - 1; HasAlpha && alpha < count * floats; alpha += floats)
                    codes[alpha] =
                        static_cast<std::uint8_t>(std::lrint(255.0f * std::clamp(row[alpha], 0.0f, 1.0f)));
            }
        };
        cpu::run(lines, {input.width, input.height}, floats, read, write, on_progress);
    }

private:
    std::array<float, 256> value_of_code_{};
    std::vector<std::uint8_t> code_of_bucket_;
};

}  // namespace

bool runs_on_cpu(const Settings& settings) {
    const Method method = settings.options.method;
    return settings.effect.index() == 0 && !core::is_turned(core::upright(settings.options)) &&
           method != Method::fft && method != Method::kawase && method != Method::reference;
}

void blur_on_cpu(const Image& input, Options options, Image& output,
                 const std::function<void(double)>& on_progress) {
    if (options.tuning == Tuning::automatic) options.tuning = Tuning::software;
    const core::Size frame{input.width, input.height};
    const std::optional<std::vector<cpu::Line>> lines =
        cpu::lines_of(require(core::make_plan({options, frame})));
    if (!lines) fail("the CPU runner cannot run this plan; use --run-on gl");

    const bool has_plain_alpha =
        !input.layout.has_alpha() || (!core::has_edge(options, Edge::transparent) && is_opaque(input));
    if (ByteTables::suit(input, output) && !options.dither &&
        (has_plain_alpha || !input.color.alpha_is_data)) {
        constexpr std::array ways{&ByteTables::run<1, 1, false>, &ByteTables::run<1, 2, false>,
                                  &ByteTables::run<3, 3, false>, &ByteTables::run<3, 4, false>,
                                  &ByteTables::run<1, 2, true>,  &ByteTables::run<3, 4, true>};
        const int way = has_plain_alpha ? input.layout.channels - 1 : 3 + input.layout.channels / 2;
        return (ByteTables(input.color, options.space).*ways[way])(*lines, input, output, on_progress);
    }
    const PixelReader reader(input, {options.space, input.color});
    const auto read = [&](int y, float* row) {
        for (int x = 0; x < input.width; ++x) row = std::ranges::copy(reader.at(x, y), row).out;
    };
    const auto write = [&](int y, const float* row) {
        store_pixels(output, 0, y,
                     {reinterpret_cast<const Pixel*>(row), static_cast<std::size_t>(input.width)},
                     {options.space, input.color}, options.dither);
    };
    cpu::run(*lines, frame, 4, read, write, on_progress);
}

}  // namespace glblur::picture

#include "picture/on_cpu.hpp"

#include <algorithm>
#include <bit>

#include "base/failure.hpp"
#include "cpu/runner.hpp"

namespace glblur::picture {
namespace {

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
            for (; bucket < end; ++bucket) *bucket = code;
        }
    }

    static bool suit(const Image& input, const Image& output) {
        return input.layout == output.layout && input.layout.depth == Depth::bits8 &&
               input.color.curves == output.color.curves &&
               (!input.color.curves ||
                (input.color.curves->size() == 1 && image::to_light(0.0, input.color, 0) == 0.0 &&
                 image::to_light(1.0, input.color, 0) == 1.0));
    }

    void read(const Image& image, int y, float* row, bool premultiplies) const {
        const int channels = image.layout.channels;
        const std::uint8_t* codes = image.row(y);
        cpu::decode_bytes(codes, value_of_code_.data(), row, image.width * channels);
        for (int x = 0; premultiplies && x < image.width; ++x, row += channels, codes += channels) {
            row[channels - 1] = static_cast<float>(codes[channels - 1]) / 255.0f;
            for (int channel = 0; channel + 1 < channels; ++channel) row[channel] *= row[channels - 1];
        }
    }

    void write(Image& image, int y, float* row, bool is_premultiplied) const {
        const int channels = image.layout.channels;
        const int count = image.width * channels;
        for (int alpha = channels - 1; is_premultiplied && alpha < count; alpha += channels) {
            const float gain = row[alpha] > 1e-6f ? 1.0f / row[alpha] : 0.0f;
            for (int back = 1; back < channels; ++back) row[alpha - back] *= gain;
        }
        cpu::encode_bytes(row, code_of_bucket_.data(), image.row(y), count);
        for (int alpha = channels - 1; is_premultiplied && alpha < count; alpha += channels)
            image.row(y)[alpha] =
                static_cast<std::uint8_t>(std::lrint(255.0f * std::clamp(row[alpha], 0.0f, 1.0f)));
    }

private:
    std::array<float, 256> value_of_code_{};
    std::vector<std::int32_t> code_of_bucket_;
};

}  // namespace

bool runs_on_cpu(const Settings& settings) {
    const Method method = settings.options.method;
    return settings.effect.index() == 0 && !core::is_turned(core::upright(settings.options)) &&
           method != Method::fft && method != Method::kawase && method != Method::reference;
}

void blur_on_cpu(const Image& input, const Settings& settings, Image& output,
                 const std::function<void(double)>& on_progress) {
    Options options = options_for(settings, input);
    if (options.tuning == Tuning::automatic) options.tuning = Tuning::software;
    const core::Size frame{input.width, input.height};
    const std::optional<std::vector<cpu::Line>> lines =
        cpu::lines_of(require(core::make_plan({options, frame})));
    if (!lines) fail("the CPU runner cannot run this plan; use --run-on gl");

    // The tables' curve leaves an alpha of 1 alone, and only that.
    const bool has_plain_alpha =
        !input.layout.has_alpha() || (!core::has_edge(options, Edge::transparent) && is_opaque(input));
    if (ByteTables::suit(input, output) && !options.dither &&
        (has_plain_alpha || !input.color.alpha_is_data)) {
        const ByteTables tables(input.color, options.space);
        return cpu::run(
            *lines, frame, input.layout.channels,
            [&](int y, float* row) { tables.read(input, y, row, !has_plain_alpha); },
            [&](int y, float* row) { tables.write(output, y, row, !has_plain_alpha); }, on_progress);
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

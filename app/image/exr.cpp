// OpenEXR through its own library.
#include "image/codecs.hpp"

#ifdef GLBLUR_HAS_EXR
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfVersion.h>

#include <Iex.h>

#include <algorithm>

#include "image/file.hpp"
#include "image/pixels.hpp"

namespace glblur::image {
namespace {

class Reader : public Imf::IStream {
public:
    explicit Reader(std::FILE* file) : Imf::IStream("file"), file_(file) { std::rewind(file); }
    bool read(char* bytes, int count) override {
        if (std::fread(bytes, 1, count, file_) != static_cast<std::size_t>(count))
            throw Iex::InputExc("early end");
        return true;
    }
    std::uint64_t tellg() override { return platform::position(file_); }
    void seekg(std::uint64_t position) override {
        platform::seek(file_, static_cast<std::int64_t>(position), SEEK_SET);
    }

private:
    std::FILE* file_;
};

class Writer : public Imf::OStream {
public:
    explicit Writer(std::FILE* file) : Imf::OStream("file"), file_(file) {}
    void write(const char* bytes, int count) override { write_bytes(file_, bytes, count); }
    std::uint64_t tellp() override { return platform::position(file_); }
    void seekp(std::uint64_t position) override {
        if (platform::seek(file_, static_cast<std::int64_t>(position), SEEK_SET) != 0)
            fail("cannot write: the disk may be full");
    }

private:
    std::FILE* file_;
};

std::vector<const char*> channel_names(Layout layout) {
    std::vector<const char*> names =
        layout.is_grey() ? std::vector<const char*>{"Y"} : std::vector<const char*>{"R", "G", "B"};
    if (layout.has_alpha()) names.push_back("A");
    return names;
}

// `samples` holds the window's pixels, interleaved.
template <class Sample>
Imf::FrameBuffer frame_buffer_of(const Sample* samples, Layout layout, const Imath::Box2i& window) {
    Imf::FrameBuffer buffer;
    const std::size_t pixel = layout.channels * sizeof(Sample);
    for (const char* name : channel_names(layout)) {
        buffer.insert(name, Imf::Slice::Make(sizeof(Sample) == 2 ? Imf::HALF : Imf::FLOAT, samples++, window,
                                             pixel, pixel * (window.size().x + 1)));
    }
    return buffer;
}

// Luminance with subsampled chroma, which only the library's half-float interface rebuilds.
void read_luminance_and_chroma(std::FILE* file, Image& image) {
    Reader reader(file);
    Imf::RgbaInputFile input(reader);
    const Imath::Box2i window = input.dataWindow();
    std::vector<Imf::Rgba> row(image.width);
    input.setFrameBuffer(row.data() - window.min.x, 1, 0);
    for (int y = 0; y < image.height; ++y) {
        input.readPixels(window.min.y + y);
        float* samples = image.row<float>(y);
        for (const Imf::Rgba& pixel : row) {
            samples = std::copy_n(Pixel{pixel.r, pixel.g, pixel.b, pixel.a}.begin(), image.layout.channels,
                                  samples);
        }
    }
}

// The library allocates by the header's size as it opens a file, so the size is checked before that.
void check_header(std::FILE* file) {
    Reader reader(file);
    std::array<std::int32_t, 2> magic_and_version{};
    reader.read(reinterpret_cast<char*>(magic_and_version.data()), sizeof magic_and_version);
    Imf::Header header;
    header.readFrom(reader, magic_and_version[1]);
    const Imath::Box2i& window = header.dataWindow();
    check_dimensions(1LL + window.max.x - window.min.x, 1LL + window.max.y - window.min.y);
    if (Imf::isNonImage(magic_and_version[1])) fail("this is a deep OpenEXR file; flatten it first");
}

Image read_first_part(std::FILE* file, Notices& notices) {
    check_header(file);
    Reader reader(file);
    Imf::InputFile input(reader);
    if (!input.isComplete()) fail_cut_off();
    const Imf::Header& header = input.header();
    const auto find = [&header](const char* name) { return header.channels().findChannel(name); };
    const Imf::Channel* color = find("R") != nullptr   ? find("R")
                                : find("G") != nullptr ? find("G")
                                                       : find("B");
    const Imf::Channel* main_channel = color != nullptr ? color : find("Y");
    if (main_channel == nullptr) {
        fail("this OpenEXR file has no R, G, B or Y channel, only such as ", header.channels().begin().name(),
             "; export one layer as RGB");
    }
    const bool has_chroma = color == nullptr && find("RY") != nullptr;
    const Imath::Box2i window = header.dataWindow();
    Image image(window.size().x + 1, window.size().y + 1,
                {(color != nullptr || has_chroma ? 3 : 1) + (find("A") != nullptr ? 1 : 0), Depth::floats});
    image.was_half_float = main_channel->type == Imf::HALF;
    if (has_chroma) {
        read_luminance_and_chroma(file, image);
    } else {
        input.setFrameBuffer(frame_buffer_of(image.row<float>(0), image.layout, window));
        input.readPixels(window.min.y, window.max.y);
    }

    if (Imf::hasChromaticities(header)) {
        const Imf::Chromaticities& xy = Imf::chromaticities(header);
        image.color.primaries = {xy.white.x, xy.white.y, xy.red.x,  xy.red.y,
                                 xy.green.x, xy.green.y, xy.blue.x, xy.blue.y};
    }
    int stored = 0;
    for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel) ++stored;
    if (stored > image.layout.channels)
        notices.emplace_back("its channels other than colour and alpha are left out");
    if (window != header.displayWindow())
        notices.emplace_back("its data window is used, which is not its display window");
    if (Imf::isMultiPart(input.version())) notices.emplace_back(first_frame_notice);
    return image;
}

}  // namespace

Image read_exr(std::FILE* file, Notices& notices) {
    try {
        return read_first_part(file, notices);
    } catch (const Iex::BaseExc& error) {
        if (std::feof(file) != 0) fail_cut_off();
        fail_damaged("OpenEXR file", error.what());
    }
}

void write_exr(std::FILE* file, const Image& image, Quality /*quality*/) {
    const bool as_halves = image.was_half_float && brightest_value(image) <= HALF_MAX;
    Imf::Header header(image.width, image.height);
    for (const char* name : channel_names(image.layout))
        header.channels().insert(name, Imf::Channel(as_halves ? Imf::HALF : Imf::FLOAT));
    if (image.color.primaries) {
        const auto point = [&xy = *image.color.primaries](std::size_t index) {
            return Imath::V2f(Imath::V2d(xy[2 * index], xy[2 * index + 1]));
        };
        Imf::addChromaticities(header, Imf::Chromaticities(point(1), point(2), point(3), point(0)));
    }
    const float* floats = image.row<float>(0);
    const std::vector<Imath::half> halves(floats, floats + (as_halves ? image.bytes() / sizeof(float) : 0));
    try {
        Writer writer(file);
        Imf::OutputFile output(writer, header);
        output.setFrameBuffer(as_halves ? frame_buffer_of(halves.data(), image.layout, header.dataWindow())
                                        : frame_buffer_of(floats, image.layout, header.dataWindow()));
        output.writePixels(image.height);
    } catch (const Iex::BaseExc& error) {
        fail("cannot write: ", error.what());
    }
}

}  // namespace glblur::image
#else
namespace glblur::image {

Image read_exr(std::FILE* /*file*/, Notices& /*notices*/) {
    fail_left_out("OpenEXR", "its library");
}

void write_exr(std::FILE* /*file*/, const Image& /*image*/, Quality /*quality*/) {
    fail_left_out("OpenEXR", "its library");
}

}  // namespace glblur::image
#endif

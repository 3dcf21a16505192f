// The formats that can be written, and what each can hold.
#pragma once

#include <filesystem>

#include "image/codecs.hpp"

namespace glblur::image {

struct Format {
    const char* name;
    const char* extension;
    Depth shallowest;
    Depth deepest;
    bool has_grey;
    bool has_alpha;
    bool has_profile;
    bool has_primaries;
    bool has_cicp;
    bool has_quality;
    bool is_lossless_by_default;
    int longest_side;
    void (*write)(std::FILE*, const Image&, Quality);
};

// By an extension or a format's name, in any letter case. Null if there is none.
const Format* find_format(std::string name);
const Format* format_of_extension(const std::filesystem::path& path);

// By the path's extension. Fails with the list of those that work.
const Format& format_of_path(const std::string& path);
inline constexpr const char* writable_extensions = "png, jpg, webp, avif, jxl, tif, hdr, exr";

// What to blur into, so that values are rounded only once.
struct Destination {
    Layout layout;
    Color color;
};

// As near to the input as the format allows, with a notice for each thing that is lost. Alpha stays until
// write_image(), because the blur needs it.
Destination destination_for(const Image& input, bool gains_alpha, const Format& format, Notices& notices);

// Never damages an existing file. A failure begins with the path.
void write_image(const std::string& path, Image image, const Format& format, Quality quality,
                 Notices& notices);

}  // namespace glblur::image

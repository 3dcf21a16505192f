// Opens a picture by its content, whatever its name.
#pragma once

#include "image/image.hpp"

namespace glblur::image {

struct Loaded {
    Image image;
    const char* format = "";  // its usual extension
    Notices notices{};
};

struct ReadOptions {
    std::string layer{};  // of an OpenEXR file
    bool alpha_is_data = false;
};

// Upright, and with only finite values. Failures and notices begin with the path.
Loaded read_image(const std::string& path, const ReadOptions& options = {});

}  // namespace glblur::image

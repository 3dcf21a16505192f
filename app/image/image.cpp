#include "image/image.hpp"

#include <cstring>

#include "base/failure.hpp"
#include "platform/system.hpp"

namespace glblur::image {

void check_dimensions(std::int64_t width, std::int64_t height) {
    if (width < 1 || height < 1) fail("its size is ", width, "x", height, ", which holds no pixel");
    if (width > max_side || height > max_side || static_cast<double>(width * height) > max_pixels) {
        fail("its size is ", width, "x", height, ", past the limit of ", max_pixels / 1e6, " megapixels and ",
             max_side, " a side; shrink or crop it first");
    }
}

Image::Image(std::int64_t columns, std::int64_t rows, Layout pixel_layout)
    : width(static_cast<int>(columns)), height(static_cast<int>(rows)), layout(pixel_layout) {
    check_dimensions(columns, rows);
    data_.reset(static_cast<std::uint8_t*>(std::calloc(bytes(), 1)));
    if (!data_) fail("there is not enough memory for ", width, "x", height, " pixels");
    platform::prefer_large_pages(data_.get(), bytes());
}

Image Image::clone() const {
    Image copy(width, height, layout);
    std::memcpy(copy.row(0), row(0), bytes());
    copy.color = color;
    copy.metadata = metadata;
    copy.was_half_float = was_half_float;
    return copy;
}

}  // namespace glblur::image

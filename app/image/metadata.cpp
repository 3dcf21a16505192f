// EXIF orientation and ICC profiles, which several formats carry in the same form.
#include <algorithm>
#include <cstring>

#include "image/codecs.hpp"

#ifdef GLBLUR_HAS_EXIF
#include <libexif/exif-data.h>
#endif
#ifdef GLBLUR_HAS_LCMS
#include <lcms2.h>
#endif

namespace glblur::image {
namespace {

// The exponent of a profile whose curve is a plain power, unless that is near enough to sRGB's.
std::optional<double> profile_exponent([[maybe_unused]] std::span<const std::uint8_t> bytes,
                                       [[maybe_unused]] bool is_grey) {
    double exponent = 0.0;
#ifdef GLBLUR_HAS_LCMS
    cmsHPROFILE profile = cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size()));
    if (profile == nullptr) return std::nullopt;
    const auto* curve =
        static_cast<const cmsToneCurve*>(cmsReadTag(profile, is_grey ? cmsSigGrayTRCTag : cmsSigGreenTRCTag));
    if (curve != nullptr) exponent = cmsIsToneCurveLinear(curve) != 0 ? 1.0 : cmsEstimateGamma(curve, 0.01);
    cmsCloseProfile(profile);
#endif
    if (exponent < 0.5 || (exponent > 2.0 && exponent < 2.4)) return std::nullopt;
    return exponent;
}

}  // namespace

int exif_orientation([[maybe_unused]] std::span<const std::uint8_t> block) {
    int orientation = 1;
#ifdef GLBLUR_HAS_EXIF
    std::vector<std::uint8_t> bytes{'E', 'x', 'i', 'f', 0, 0};
    if (block.size() >= bytes.size() && std::equal(bytes.begin(), bytes.end(), block.begin()))
        block = block.subspan(bytes.size());
    std::ranges::copy(block, std::back_inserter(bytes));
    ExifData* data = exif_data_new_from_data(bytes.data(), static_cast<unsigned>(bytes.size()));
    if (data == nullptr) return orientation;
    const ExifEntry* entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
    if (entry != nullptr && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2) {
        orientation = exif_get_short(entry->data, exif_data_get_byte_order(data));
    }
    exif_data_unref(data);
#endif
    return orientation;
}

void adopt_icc_profile(Image& image, std::span<const std::uint8_t> profile, Notices& notices) {
    if (profile.empty()) return;
    constexpr std::size_t header_bytes = 132;
    constexpr std::size_t color_space_at = 16;
    const bool is_grey = image.layout.is_grey();
    if (profile.size() < header_bytes ||
        std::memcmp(&profile[color_space_at], is_grey ? "GRAY" : "RGB ", 4) != 0) {
        notices.push_back(cat("its ICC profile is not for ", is_grey ? "grey" : "RGB",
                              " pixels and is left out, so colours may shift"));
        return;
    }
    image.color.icc_profile.assign(profile.begin(), profile.end());
    image.color.exponent = profile_exponent(profile, is_grey);
}

}  // namespace glblur::image

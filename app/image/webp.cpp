// WebP through libwebp.
#include "image/codecs.hpp"

#ifdef GLBLUR_HAS_WEBP
#include <webp/demux.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include <algorithm>
#include <cstring>

#include "image/file.hpp"
#include "image/pixels.hpp"

namespace glblur::image {
namespace {

std::span<const std::uint8_t> chunk_of(const WebPDemuxer* container, const char* name) {
    WebPChunkIterator chunk{};
    if (WebPDemuxGetChunk(container, name, 1, &chunk) == 0) return {};
    const WebPData data = chunk.chunk;
    WebPDemuxReleaseChunkIterator(&chunk);
    return {data.bytes, data.size};
}

void decode_first_frame(const WebPData& data, Image& image) {
    WebPAnimDecoder* decoder = WebPAnimDecoderNew(&data, nullptr);
    const AtExit release([&] { WebPAnimDecoderDelete(decoder); });
    std::uint8_t* pixels = nullptr;
    int time = 0;
    if (decoder == nullptr || WebPAnimDecoderGetNext(decoder, &pixels, &time) == 0)
        fail_damaged("WebP", "its first frame");
    std::memcpy(image.row(0), pixels, image.bytes());
}

}  // namespace

Image read_webp(std::FILE* file, Notices& notices) {
    std::vector<std::uint8_t> bytes = read_start(file, 4096);
    WebPBitstreamFeatures features{};
    if (WebPGetFeatures(bytes.data(), bytes.size(), &features) == VP8_STATUS_OK)
        check_dimensions(features.width, features.height);
    bytes = read_start(file, file_size(file));
    const WebPData data{bytes.data(), bytes.size()};
    WebPDemuxer* container = WebPDemux(&data);
    const AtExit release([&] { WebPDemuxDelete(container); });
    if (container == nullptr || WebPGetFeatures(data.bytes, data.size, &features) != VP8_STATUS_OK) {
        fail_damaged("WebP", "its container");
    }

    const bool has_alpha = features.has_alpha != 0 || features.has_animation != 0;
    Image image(features.width, features.height, {has_alpha ? 4 : 3, Depth::bits8});
    if (features.has_animation != 0) {
        decode_first_frame(data, image);
        notices.emplace_back(first_frame_notice);
    } else if ((has_alpha ? WebPDecodeRGBAInto : WebPDecodeRGBInto)(
                   data.bytes, data.size, image.row(0), image.bytes(), static_cast<int>(image.row_bytes())) ==
               nullptr) {
        fail_damaged("WebP", "its pixels");
    }
    adopt_icc_profile(image, chunk_of(container, "ICCP"), notices);
    image.metadata.was_lossy = features.format == 1;
    std::ranges::copy(chunk_of(container, "XMP "), std::back_inserter(image.metadata.xmp));
    const int orientation = adopt_exif(image, chunk_of(container, "EXIF"), notices);
    return orient(std::move(image), orientation);
}

void write_webp(std::FILE* file, const Image& image, Quality quality) {
    WebPConfig config{};
    WebPPicture picture{};
    WebPMemoryWriter writer{};
    WebPMemoryWriterInit(&writer);
    WebPMux* container = nullptr;
    WebPData assembled{};
    const AtExit release([&] {
        WebPDataClear(&assembled);
        WebPMuxDelete(container);
        WebPMemoryWriterClear(&writer);
        WebPPictureFree(&picture);
    });
    if (WebPConfigInit(&config) == 0 || WebPPictureInit(&picture) == 0)
        fail("libwebp is not the version this was built with");
    if (quality) {
        config.quality = static_cast<float>(*quality);
    } else {
        WebPConfigLosslessPreset(&config, 2);
    }
    config.exact = !quality || image.color.alpha_is_data ? 1 : 0;
    picture.use_argb = 1;
    picture.width = image.width;
    picture.height = image.height;
    picture.writer = WebPMemoryWrite;
    picture.custom_ptr = &writer;
    const auto import = image.layout.has_alpha() ? WebPPictureImportRGBA : WebPPictureImportRGB;
    if (import(&picture, image.row(0), static_cast<int>(image.row_bytes())) == 0 ||
        WebPEncode(&config, &picture) == 0) {
        fail("libwebp cannot encode it (error ", static_cast<int>(picture.error_code), "); use PNG");
    }

    const WebPData encoded{writer.mem, writer.size};
    container = WebPMuxCreate(&encoded, 0);
    const auto add_chunk = [&container](const char* name, const auto& bytes) {
        const WebPData chunk{reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
        return bytes.empty() || WebPMuxSetChunk(container, name, &chunk, 1) == WEBP_MUX_OK;
    };
    if (container == nullptr || !add_chunk("ICCP", image.color.icc_profile) ||
        !add_chunk("EXIF", exif_to_write(image.metadata, true)) || !add_chunk("XMP ", image.metadata.xmp) ||
        WebPMuxAssemble(container, &assembled) != WEBP_MUX_OK) {
        fail("libwebp cannot assemble the file; use PNG");
    }
    write_bytes(file, assembled.bytes, assembled.size);
}

}  // namespace glblur::image
#else
namespace glblur::image {

Image read_webp(std::FILE* /*file*/, Notices& /*notices*/) {
    fail_left_out("WebP", "libwebp");
}

void write_webp(std::FILE* /*file*/, const Image& /*image*/, Quality /*quality*/) {
    fail_left_out("WebP", "libwebp");
}

}  // namespace glblur::image
#endif

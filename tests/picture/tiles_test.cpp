// Pictures larger than a texture.
#include "picture/blurrer.hpp"
#include "picture/exact.hpp"
#include "picture/patterns.hpp"
#include "support/gl_test.hpp"

namespace glblur::test {
namespace {

GLBLUR_GL_SUITE(Tiles, gl33, es30);

TEST(TileCuts, CoverThePictureOnceAndKeepTheirMargins) {
    for (const bool wraps : {false, true}) {
        for (int length = 500; length < 3000; length += 37) {
            const std::vector<picture::Span> spans =
                picture::cut_into_tiles({length, 9}, {70, 0}, {wraps, wraps}, {512, 1e9})[0];
            int done = 0;
            for (const picture::Span& span : spans) {
                EXPECT_EQ(span.kept.first, done);
                EXPECT_TRUE(span.length <= 512 && span.start % 64 == 0);
                const bool is_alone = spans.size() == 1;
                EXPECT_TRUE(span.kept.first - span.start >= 70 || (span.start == 0 && (!wraps || is_alone)));
                EXPECT_TRUE(span.start + span.length - span.kept.end >= 70 ||
                            (span.start + span.length == length && (!wraps || is_alone)));
                done = span.kept.end;
            }
            EXPECT_EQ(done, length);
        }
    }
}

TEST_P(Tiles, LeaveNoSeamInAnyEdgeModeOrEffect) {
    gl::Engine engine(platform::HeadlessContext::load);
    const image::Image picture = picture::test_chart({701, 467});
    std::vector<picture::Settings> all{
        {.options = {.sigma = 6}, .effect = Glass{100, 100, 500, 300, 40, {}, 0.1f}},
        {.options = {.sigma = 6}, .effect = VariableBlur{.mask = VariableBlur::Mask::radial}},
        {.options = {.sigma = 2}, .effect = Bloom{.weights = {1, 1, 1}}}};
    for (const Edge edge : all_edges) all.push_back({.options = {.sigma = 9, .edge = edge}});
    for (const picture::Settings& settings : all) {
        const image::Image whole = picture::Blurrer(&engine).blur(picture, settings, {picture.layout, {}});
        picture::Blurrer in_tiles(&engine, 320);
        int slices = 0;
        in_tiles.on_progress = [&slices](double) { ++slices; };
        const image::Image tiled = in_tiles.blur(picture, settings, {picture.layout, {}});
        EXPECT_GE(slices, 6);

        const picture::PixelReader a(whole, {Space::encoded});
        const picture::PixelReader b(tiled, {Space::encoded});
        picture::Difference difference;
        for (int y = 0; y < picture.height; ++y) {
            for (int x = 0; x < picture.width; ++x) difference.add(a.at(x, y), b.at(x, y), Space::encoded);
        }
        EXPECT_LE(difference.largest, 1.001) << describe(settings.options);
        EXPECT_GT(difference.psnr(), 60) << describe(settings.options);
    }
}

}  // namespace
}  // namespace glblur::test

// One side of the divider: its blur, drawn in slices if it is slow, with each pass's time and image.
#pragma once

#include "gl/engine.hpp"
#include "viewer/picture.hpp"
#include "viewer/timers.hpp"

namespace glblur::viewer {

struct PassInfo {
    const char* label = "";
    core::Size size{};
    int fetches = 0;
    bool writes_target = false;
    double milliseconds = 0.0;
    gl::Canvas small{};      // as the pass wrote it
    gl::Canvas thumbnail{};  // sRGB codes, for Dear ImGui
};

// All that decides a side's pixels.
struct Wish {
    long revision = -1;
    Options options{};
    core::Effect effect{};
    std::shared_ptr<const image::Image> mask{};
    bool wants_thumbnails = false;

    bool operator==(const Wish&) const = default;
};

Wish wish_for(const Picture& picture, const picture::Settings& settings);

class Side {
public:
    Side();

    // Draws up to `fetch_budget` fetches of what is still to do.
    void update(const Picture& picture, const Wish& wish, double fetch_budget);

    // For Method::reference, whose pixels come from the CPU.
    void show_pixels(const Wish& wish, const image::Image& light);

    [[nodiscard]] bool shows(const Wish& wish) const { return wish == wish_ && progress_.is_done(); }
    [[nodiscard]] double share_done() const { return progress_.share_done; }
    [[nodiscard]] bool awaits_times() const { return timers_.is_waiting(); }
    [[nodiscard]] const Wish& wish() const { return wish_; }

    // Premultiplied light, or no texture before the first update.
    [[nodiscard]] const gl::Canvas& result() const { return result_; }
    [[nodiscard]] const std::string& problem() const { return problem_; }
    [[nodiscard]] const std::vector<PassInfo>& passes() const { return passes_; }
    [[nodiscard]] double fetches_per_pixel() const { return fetches_per_pixel_; }
    [[nodiscard]] double milliseconds() const;

private:
    void start(const Picture& picture, const Wish& wish);

    void fit_result(core::Size size, GLenum format);
    void make_thumbnails();
    void draw_slices(const gl::Call& call, double fetch_budget);
    void shrink_pass(PassInfo& pass, GLuint framebuffer);

    gl::Engine engine_;
    gl::Engine thumbnail_engine_;  // its own, so that small frames do not push the picture's out of the pool
    const gl::Context& gl_;
    PassTimers timers_;
    core::Progress progress_;
    Wish wish_;
    gl::Canvas result_;
    gl::Canvas mask_;
    std::string problem_;
    std::vector<PassInfo> passes_;
    double fetches_per_pixel_ = 0.0;
    bool wants_second_run_ = false;
};

}  // namespace glblur::viewer

#include "cli/workshop.hpp"

#include <future>

#include "cli/command.hpp"
#include "platform/system.hpp"

namespace glblur::cli {

image::Loaded Workshop::read(const std::string& path, const picture::Settings& settings) {
    // A driver that runs out of address space may crash, where a bad file should get its one-line refusal.
    if (blurrer_ || engine_ || settings.options.method == Method::reference || platform::has_memory_cap())
        return image::read_image(path);
    std::future<image::Loaded> loaded = std::async(std::launch::async, image::read_image, path);
    const auto is_ready = [&loaded](int milliseconds) {
        return loaded.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::ready;
    };
    try {
        if (!is_ready(5)) engine();
        // A small photo needs the same shaders as a large one.
        if (engine_ && !is_ready(0) && settings.options.method == Method::automatic) {
            const image::Image stand_in(256, 256, {3, image::Depth::bits8});
            picture::Blurrer(engine_.get()).blur(stand_in, settings, {stand_in.layout, {}});
        }
    } catch (const Failure&) {
        // The real blur meets the same trouble, and reports it.
        return loaded.get();
    }
    return loaded.get();
}

picture::Blurrer& Workshop::blurrer(const Options& options) {
    if (blurrer_) return *blurrer_;
    try {
        if (options.method != Method::reference && !engine().context().limitations.empty())
            tell(engine().context().limitations);
    } catch (const Failure& failure) {
        tell(cat(failure.what(), ". Using the CPU instead, which is exact but slower"));
    }
    return blurrer_.emplace(engine_.get());
}

gl::Engine& Workshop::engine() {
    if (engine_) return *engine_;
    context_.emplace();
    auto engine = std::make_unique<gl::Engine>(platform::HeadlessContext::load);
    require(engine->context().status);
    engine_ = std::move(engine);
    return *engine_;
}

}  // namespace glblur::cli

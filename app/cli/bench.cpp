// glblur bench: every method beside a copy and the peers, in interleaved rounds.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>

#include "cli/bench/peers.hpp"
#include "cli/bench/quality.hpp"
#include "cli/bench/report.hpp"
#include "cli/blur_flags.hpp"
#include "cli/headless.hpp"
#include "cli/progress.hpp"
#include "cli/subcommands.hpp"
#include "image/file.hpp"
#include "kernel/options.hpp"
#include "picture/patterns.hpp"
#include "plan/costs.hpp"
#include "plan/planner.hpp"

namespace glblur::cli {
namespace {

// Clocks and submission add microseconds, so a sample repeats a fast call until it lasts this long.
constexpr double shortest_sample_ms = 4.0;
constexpr double slow_call_ms = 120.0;
constexpr double very_slow_call_ms = 1000.0;

double frames_of_1080p(core::Size size) {
    return std::max(core::area(size) / core::area({1920, 1080}), 1.0);
}

struct BenchOrder {
    std::vector<core::Size> sizes{{1920, 1080}};
    std::vector<float> sigmas{2, 3, 4, 8, 16, 64, 256};
    std::vector<std::string> only;
    int rounds = 3;
    double limit_ms = 300.0;
    std::string prefix = "glblur-bench";
    bool prints_json = false;
};

std::vector<Contender> methods() {
    std::vector<Contender> list{
        {.name = "auto", .is_charted = true},
        {.name = "gpu", .options = {.tuning = Tuning::gpu}},
        {.name = "software", .options = {.tuning = Tuning::software}},
        {.name = "auto-tolerance-4", .options = {.tolerance = 4.0f}, .is_charted = true},
        {.name = "kawase",
         .options = {.method = Method::kawase},
         .is_reimplementation = true,
         .is_charted = true},
        {.name = "skia-style",
         .plan_of_peer = plan_skia_style,
         .is_reimplementation = true,
         .is_charted = true},
        {.name = "smol-style",
         .plan_of_peer = plan_smol_style,
         .is_reimplementation = true,
         .is_charted = true},
        {.name = "fixed-9-tap", .plan_of_peer = plan_nine_taps, .is_reimplementation = true},
    };
    for (const Method method :
         {Method::linear, Method::pyramid, Method::separable, Method::naive, Method::box, Method::fft}) {
        list.push_back(
            {.name = name_of(method), .options = {.method = method}, .is_charted = method == Method::linear});
    }
    if (has_opencv()) list.push_back({.name = "opencv", .is_opencv = true, .is_charted = true});
    return list;
}

std::vector<Contender> variations(core::Size size) {
    std::vector<Contender> list;
    for (const Edge edge : {Edge::mirror, Edge::wrap, Edge::transparent, Edge::renormalize}) {
        for (const float sigma : {4.0f, 16.0f, 256.0f})
            list.push_back({.name = cat("edge-", name_of(edge)), .options = {.sigma = sigma, .edge = edge}});
    }
    const float tenth_side = std::sqrt(0.1f);
    const auto width = static_cast<float>(size[0]);
    const auto height = static_cast<float>(size[1]);
    const Glass card{0.3f * width,    0.3f * height, tenth_side * width, tenth_side * height, 24.0f,
                     {1, 1, 1, 0.1f}, 0.05f};
    for (const float sigma : {4.0f, 16.0f, 256.0f})
        list.push_back({.name = "float-source", .options = {.sigma = sigma}, .has_hdr_source = true});
    list.push_back({.name = "uneven", .options = {.sigma = 64.0f, .sigma_y = 8.0f}});
    list.push_back({.name = "glass", .options = {.sigma = 16.0f}, .effect = card});
    std::vector<Glass> cards;
    for (const float row : {0.0f, 1.0f, 2.0f, 3.0f}) {
        for (const float column : {0.0f, 1.0f, 2.0f, 3.0f, 4.0f, 5.0f})
            cards.push_back({(column + 0.05f) * width / 6, (row + 0.05f) * height / 4, 0.15f * width,
                             0.225f * height, 24.0f});
    }
    list.push_back(
        {.name = "glass-whole", .options = {.sigma = 80.0f}, .effect = Glass{0, 0, width, height, 24.0f}});
    list.push_back({.name = "glass-24-cards", .options = {.sigma = 80.0f}, .effect = core::Cards(cards)});
    list.push_back({.name = "region", .options = {.sigma = 16.0f}, .region = Rect{0, 0, size[0], size[1]}});
    list.push_back({.name = "variable", .options = {.sigma = 16.0f}, .effect = VariableBlur{}});
    list.push_back({.name = "variable-radial",
                    .options = {.sigma = 16.0f},
                    .effect = VariableBlur{.mask = VariableBlur::Mask::radial, .from = {0.5f, 0.5f}}});
    list.push_back({.name = "variable-no-halo",
                    .options = {.sigma = 16.0f},
                    .effect = VariableBlur{.keeps_sharp_out = true}});
    for (const float sigma : {16.0f, 256.0f}) {
        list.push_back({.name = "motion", .options = {.sigma = sigma, .sigma_y = 2.0f, .angle = 30.0f}});
        for (const auto& [motion, name, help] : names_of(RadialBlur::Motion()))
            list.push_back({.name = name, .options = {.sigma = sigma}, .effect = RadialBlur{motion}});
    }
    list.push_back({.name = "bloom", .options = {.sigma = 16.0f}, .effect = Bloom{}, .has_hdr_source = true});
    list.push_back({.name = "bloom-threshold",
                    .options = {.sigma = 16.0f},
                    .effect = Bloom{.threshold = 0.5f},
                    .has_hdr_source = true});
    for (Contender& contender : list) contender.is_variation = true;
    return list;
}

BenchOrder parse_bench(const Arguments& arguments) {
    BenchOrder request;
    Command command("glblur bench",
                    "Time every method beside a plain copy and the peers, and measure its error.");
    command.option("--size", "WxH,...", "Frame sizes; 1920x1080 by default", [&](Text text) {
        request.sizes.clear();
        for (Text size : split(text, ',')) request.sizes.push_back(parse_size(size));
    });
    command.option("--sigma", "S,...", "2,3,4,8,16,64,256 by default", [&](Text text) {
        request.sigmas.clear();
        for (Text sigma : split(text, ',')) request.sigmas.push_back(parse_sigma(sigma));
        for (const float sigma : request.sigmas) require(core::check_range("sigma", sigma, 0.5f, max_sigma));
        std::ranges::sort(request.sigmas);
    });
    command.option("--only", "NAME,...", "Only these lines of the table, such as auto,kawase,glass",
                   [&](Text text) { request.only = split(text, ','); });
    command.option("--rounds", "N", "3 by default; slow calls get fewer",
                   [&](Text text) { request.rounds = parse_integer(text, 1, 1000); });
    command.option(
        "--limit", "MS",
        "A method that takes longer for each 1080p frame is left out of larger sigmas; 300 by default",
        [&](Text text) { request.limit_ms = parse_integer(text, 1, 1000000); });
    command.option("-o,--output", "PREFIX", "Write PREFIX.json and PREFIX.svg; glblur-bench by default",
                   [&](Text text) { request.prefix = text; });
    command.flag("--json", "Print the JSON in place of the table", [&] { request.prints_json = true; });
    command.parse(arguments);
    return request;
}

std::vector<Entry> entries_for(const BenchOrder& request, core::Size size) {
    std::vector<Entry> entries;
    for (Contender contender : methods()) {
        for (const float sigma : request.sigmas) {
            contender.options.sigma = sigma;
            entries.push_back({contender, size});
        }
    }
    for (const Contender& contender : variations(size)) entries.push_back({contender, size});
    const auto name_of_entry = [](const Entry& entry) { return entry.contender.name; };
    for (const std::string& name : request.only) {
        if (std::ranges::count(entries, name, name_of_entry) == 0)
            fail_usage("--only: '", name, "' is no line of the table; run without --only to see them");
    }
    if (!request.only.empty())
        std::erase_if(entries, [&](const Entry& entry) {
            return std::ranges::count(request.only, entry.contender.name) == 0;
        });
    return entries;
}

// The first call compiles and allocates. It also tells what is too slow to go on with.
void prepare(Entry& entry, const Entry* previous, double& last_ms, const BenchOrder& request, Rig& rig,
             QualityMeter& meter) {
    const bool follows = previous != nullptr && previous->contender.name == entry.contender.name &&
                         !entry.contender.is_variation;
    // Separable gets more room up to sigma 8, where it shows what linear sampling saves.
    const double limit_ms =
        request.limit_ms * frames_of_1080p(entry.size) *
        (entry.contender.options.method == Method::separable && entry.contender.options.sigma <= 8.0f ? 4.0
                                                                                                      : 1.0);
    // The planner's own choice gets no dearer with sigma.
    const bool may_grow = entry.contender.options.method != Method::automatic || entry.contender.is_opencv;
    if (follows && may_grow && (!previous->skipped.empty() || last_ms > limit_ms)) {
        entry.skipped = "too slow; see --limit";
        return;
    }
    try {
        if (!entry.contender.is_opencv) entry.cost = core::cost_of(rig.plan_of(entry.contender));
        if (!entry.contender.is_variation) entry.quality = meter.measure(entry.contender);
        last_ms = rig.time(entry.contender, 1);
        if (!entry.contender.is_opencv && last_ms < request.limit_ms)
            entry.call_microseconds = rig.call_microseconds(entry.contender);
        // One pass has nothing to allocate, and the meter has compiled it, so a very slow one runs once.
        if (last_ms > very_slow_call_ms && entry.cost && entry.cost->passes == 1)
            entry.milliseconds = {last_ms};
    } catch (const Failure& failure) {
        entry.skipped = failure.what();
    }
}

// A copy is timed between every two entries, so that each ratio is of two times taken at one moment.
void run_round(std::vector<Entry>& entries, Entry& copy, int round, Rig& rig,
               const std::function<void(const Entry&)>& on_entry) {
    const auto sample = [&rig](Entry& entry) {
        const double known_ms =
            entry.milliseconds.empty() ? rig.time(entry.contender, 1) : entry.milliseconds.back();
        const int times = static_cast<int>(std::ceil(shortest_sample_ms / std::max(known_ms, 0.01)));
        entry.milliseconds.push_back(
            entry.milliseconds.empty() && times == 1 ? known_ms : rig.time(entry.contender, times));
        return entry.milliseconds.back();
    };
    double copy_before = sample(copy);
    // By sigma, so that the entries that are compared with each other run side by side too.
    std::vector<std::reference_wrapper<Entry>> in_turn(entries.begin(), entries.end());
    std::ranges::stable_sort(in_turn, {}, [](const Entry& entry) { return entry.contender.options.sigma; });
    for (Entry& entry : in_turn) {
        on_entry(entry);
        const double known_ms = entry.milliseconds.empty() ? 0.0 : std::ranges::min(entry.milliseconds);
        if (!entry.milliseconds.empty() && entry.copies.empty()) entry.copies = {known_ms / copy_before};
        const double per_1080p = known_ms / frames_of_1080p(entry.size);
        if (!entry.skipped.empty() || per_1080p > very_slow_call_ms ||
            (per_1080p > slow_call_ms && round % 2 != 0))
            continue;
        const double milliseconds = sample(entry);
        const double copy_after = sample(copy);
        entry.copies.push_back(2.0 * milliseconds / (copy_before + copy_after));
        copy_before = copy_after;
    }
}

double slowest_planning_microseconds(core::Size size) {
    double slowest = 0.0;
    for (int step = 0; step <= 100; ++step) {
        std::vector<double> times;
        for (int repeat = 0; repeat < 15; ++repeat) {
            const auto start = std::chrono::steady_clock::now();
            require(
                core::make_plan({{.sigma = max_sigma * std::pow(0.93f, static_cast<float>(step))}, size}));
            times.push_back(
                std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count());
        }
        slowest = std::max(slowest, median(times));
    }
    return slowest;
}

}  // namespace

int run_bench(const Arguments& arguments) {
    const BenchOrder request = parse_bench(arguments);
    entries_for(request, request.sizes[0]);
    const HeadlessContext context;
    gl::Engine engine(HeadlessContext::load);
    require(engine.context().status);
    QualityMeter meter(engine);

    Results results{engine.context().text(GL_RENDERER),
                    engine.context().abilities.is_software,
                    slowest_planning_microseconds(request.sizes[0]),
                    {}};
    ProgressBar bar;
    for (const core::Size& size : request.sizes) {
        // Its own engine, so that the meter's small frames do not push this size's textures out of the pool.
        gl::Engine sized_engine(HeadlessContext::load);
        Rig rig(sized_engine, image::convert(picture::stress_chart(size), {4, image::Depth::bits8}, {}));
        std::vector<Entry> entries = entries_for(request, size);
        double steps = 0.0;
        const auto on_entry = [&](const Entry& entry) {
            bar.show(steps++ / (static_cast<double>(entries.size()) * (request.rounds + 1)),
                     cat(size[0], "x", size[1], " ", entry.contender.name, " at sigma ",
                         entry.contender.options.sigma));
        };
        if (!bar.is_on_terminal()) tell(cat(size[0], "x", size[1], ": measuring errors"));
        double last_ms = 0.0;
        for (Entry& entry : entries) {
            on_entry(entry);
            prepare(entry, &entry == entries.data() ? nullptr : &entry - 1, last_ms, request, rig, meter);
        }
        Entry copy{{.name = copy_name},
                   size,
                   {},
                   {1.0},
                   Analysis{.passes = 1,
                            .fetches_per_pixel = 1.0,
                            .bytes_per_pixel = 8.0,
                            .modelled_copies = core::gpu_costs.of({.bytes = 8.0})}};
        rig.time(copy.contender, 1);
        for (int round = 0; round < request.rounds; ++round) {
            if (!bar.is_on_terminal())
                tell(cat(size[0], "x", size[1], ": round ", round + 1, " of ", request.rounds));
            run_round(entries, copy, round, rig, on_entry);
        }
        results.entries.push_back(copy);
        std::ranges::move(entries, std::back_inserter(results.entries));
    }
    bar.clear();
    image::write_text_file("-", request.prints_json ? to_json(results) : to_table(results));
    image::write_text_file(request.prefix + ".json", to_json(results));
    image::write_text_file(request.prefix + ".svg", to_svg(results));
    tell(cat("wrote ", request.prefix, ".json and ", request.prefix, ".svg"));
    return 0;
}

}  // namespace glblur::cli

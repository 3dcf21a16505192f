#include "cli/bench_report.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "cli/table.hpp"
#include "kernel/options.hpp"

namespace glblur::cli {
namespace {

// The median distance from the median, as a share of it.
double spread(std::vector<double> values) {
    const double middle = median(values);
    for (double& value : values) value = std::abs(value - middle) / middle;
    return median(values);
}

// The entry of that name that was timed at the same size and sigma, if both were.
const Entry* beside(const Results& results, const Entry& entry, const char* name) {
    const auto found = std::ranges::find_if(results.entries, [&](const Entry& other) {
        return other.contender.name == name && other.size == entry.size &&
               other.contender.options.sigma == entry.contender.options.sigma;
    });
    return found == results.entries.end() || !found->skipped.empty() || !entry.skipped.empty() ? nullptr
                                                                                               : &*found;
}

std::optional<double> over_skia_style(const Results& results, const Entry& entry) {
    const Entry* peer = entry.contender.is_variation ? nullptr : beside(results, entry, "skia-style");
    if (peer == nullptr) return std::nullopt;
    // Slow entries sit out some rounds. The others are compared round by round.
    if (entry.milliseconds.size() != peer->milliseconds.size())
        return median(entry.copies) / median(peer->copies);
    std::vector<double> ratios = entry.milliseconds;
    std::ranges::transform(ratios, peer->milliseconds, ratios.begin(), std::divides<>());
    return median(ratios);
}

std::vector<std::string> row_of(const Results& results, const Entry& entry) {
    const Options& options = entry.contender.options;
    std::vector<std::string> row{entry.contender.label(), options.sigma_y
                                                              ? cat(options.sigma, ",", *options.sigma_y)
                                                              : cat(options.sigma)};
    const auto add = [&row](bool is_known, const std::vector<std::string>& cells) {
        for (const std::string& cell : cells) row.push_back(is_known ? cell : "-");
    };
    add(true, {significant(median(entry.milliseconds), 4), fixed(100.0 * spread(entry.milliseconds), 0) + "%",
               fixed(median(entry.copies), 2)});
    const std::optional<double> ratio = over_skia_style(results, entry);
    add(ratio.has_value(), {fixed(ratio.value_or(0), 2)});
    const Analysis cost = entry.cost.value_or(Analysis{});
    add(entry.cost.has_value(), {fixed(cost.modelled_copies, 2)});
    add(entry.call_microseconds.has_value(), {fixed(entry.call_microseconds.value_or(0), 0)});
    add(entry.cost.has_value(),
        {fixed(cost.fetches_per_pixel, 1), fixed(cost.bytes_per_pixel, 1), cat(cost.passes),
         fixed(static_cast<double>(cost.intermediate_bytes) / 1e6, 1)});
    const Quality quality = entry.quality.value_or(Quality{});
    add(entry.quality.has_value(),
        {significant(quality.sigma, 4), fixed(quality.largest_error, 2), fixed(quality.shimmer, 2)});
    return row;
}

// Over the sigmas at which both were timed: the geometric mean of the one's time over the other's.
std::optional<double> gpu_over_software(const Results& results) {
    double logarithms = 0.0;
    int count = 0;
    for (const Entry& gpu : results.entries) {
        const Entry* software = gpu.contender.name == "gpu" ? beside(results, gpu, "software") : nullptr;
        if (software == nullptr) continue;
        logarithms += std::log(median(gpu.copies) / median(software->copies));
        ++count;
    }
    return count > 0 ? std::optional(std::exp(logarithms / count)) : std::nullopt;
}

std::string verdict(const Results& results) {
    const std::optional<double> ratio = gpu_over_software(results);
    if (!ratio) return "";
    return cat("The ", *ratio < 1.0 ? "gpu" : "software", " tuning won: over these sigmas it takes ",
               fixed(std::min(*ratio, 1.0 / *ratio), 2), " of the other's time. Here auto takes ",
               results.is_software ? "software" : "gpu", ".\n");
}

}  // namespace

std::string to_table(const Results& results) {
    std::string text =
        cat("Renderer: ", results.renderer,
            results.is_software ? ". This is a software renderer: its times are not a GPU's.\n" : "\n");
    for (auto entry = results.entries.begin(); entry != results.entries.end();) {
        const core::Size size = entry->size;
        Table table{{"method", "sigma", "ms", "spread", "copies", "/ skia", "modelled", "CPU us", "fetches",
                     "bytes", "passes", "MB", "real sigma", "error", "shimmer"}};
        std::string skipped;
        for (; entry != results.entries.end() && entry->size == size; ++entry) {
            if (entry->skipped.empty()) {
                table.push_back(row_of(results, *entry));
            } else if (skipped.find(entry->contender.name + " from") == std::string::npos) {
                skipped += cat("Left out: ", entry->contender.name, " from sigma ",
                               entry->contender.options.sigma, ": ", entry->skipped, "\n");
            }
        }
        text += cat("\n", size[0], "x", size[1], ", sRGB8 in and out\n", to_text(table), skipped);
    }
    return cat(text, "\n", verdict(results),
               "* A re-implementation of the published method, not its authors' code.\n"
               "Copies are measured here, and / skia is the time over skia-style's. Modelled is the copies "
               "that a model expects of a GPU.\n"
               "CPU us is the calling thread's time in one call.\n"
               "Fetches and bytes are for each pixel; MB is intermediate memory. Error and shimmer are in "
               "8-bit codes; rounding alone errs by 0.5.\n"
               "Planning takes at most ",
               fixed(results.planning_microseconds, 1), " microseconds.\n");
}

std::string to_json(const Results& results) {
    nlohmann::ordered_json entries = nlohmann::ordered_json::array();
    for (const Entry& entry : results.entries) {
        const Options& options = entry.contender.options;
        nlohmann::ordered_json json{
            {"method", entry.contender.name}, {"reimplementation", entry.contender.is_reimplementation},
            {"width", entry.size[0]},         {"height", entry.size[1]},
            {"sigma", options.sigma},         {"sigma_y", core::vertical_sigma(options)}};
        if (entry.skipped.empty()) {
            json.update({{"milliseconds", median(entry.milliseconds)},
                         {"spread", spread(entry.milliseconds)},
                         {"rounds", entry.milliseconds.size()},
                         {"copies", median(entry.copies)}});
        } else {
            json["skipped"] = entry.skipped;
        }
        if (const std::optional<Analysis>& cost = entry.cost) {
            json.update({{"fetches_per_pixel", cost->fetches_per_pixel},
                         {"bytes_per_pixel", cost->bytes_per_pixel},
                         {"passes", cost->passes},
                         {"modelled_copies", cost->modelled_copies},
                         {"intermediate_bytes", cost->intermediate_bytes}});
        }
        if (entry.call_microseconds) json["cpu_microseconds"] = *entry.call_microseconds;
        if (const std::optional<double> ratio = over_skia_style(results, entry))
            json["over_skia_style"] = *ratio;
        if (const std::optional<Quality>& quality = entry.quality) {
            json.update({{"sigma_actual", quality->sigma},
                         {"largest_error", quality->largest_error},
                         {"shimmer", quality->shimmer}});
        }
        entries.push_back(json);
    }
    nlohmann::ordered_json json{{"version", 1},
                                {"renderer", results.renderer},
                                {"software_renderer", results.is_software},
                                {"planning_microseconds", results.planning_microseconds},
                                {"entries", entries}};
    if (const std::optional<double> ratio = gpu_over_software(results))
        json["faster_tuning"] = *ratio < 1.0 ? "gpu" : "software";
    return json.dump(2) + "\n";
}

}  // namespace glblur::cli

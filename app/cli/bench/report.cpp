#include "cli/bench/report.hpp"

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

std::vector<std::string> row_of(const Entry& entry) {
    const Options& options = entry.contender.options;
    std::vector<std::string> row{entry.contender.label(), options.sigma_y
                                                              ? cat(options.sigma, ",", *options.sigma_y)
                                                              : cat(options.sigma)};
    const auto add = [&row](bool is_known, const std::vector<std::string>& cells) {
        for (const std::string& cell : cells) row.push_back(is_known ? cell : "-");
    };
    add(true, {significant(median(entry.milliseconds), 4), fixed(100.0 * spread(entry.milliseconds), 0) + "%",
               fixed(median(entry.copies), 2)});
    const Analysis cost = entry.cost.value_or(Analysis{});
    add(entry.cost.has_value(),
        {fixed(cost.fetches_per_pixel, 1), fixed(cost.bytes_per_pixel, 1), cat(cost.passes),
         fixed(static_cast<double>(cost.intermediate_bytes) / 1e6, 1)});
    const Quality quality = entry.quality.value_or(Quality{});
    add(entry.quality.has_value(),
        {significant(quality.sigma, 4), fixed(quality.largest_error, 2), fixed(quality.shimmer, 2)});
    return row;
}

}  // namespace

double median(std::vector<double> values) {
    if (values.empty()) return 0.0;
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2.0;
}

std::string to_table(const Results& results) {
    std::string text =
        cat("Renderer: ", results.renderer,
            results.is_software ? ". This is a software renderer: its times are not a GPU's.\n" : "\n");
    for (auto entry = results.entries.begin(); entry != results.entries.end();) {
        const core::Size size = entry->size;
        Table table{{"method", "sigma", "ms", "spread", "copies", "fetches", "bytes", "passes", "MB",
                     "real sigma", "error", "shimmer"}};
        std::string skipped;
        for (; entry != results.entries.end() && entry->size == size; ++entry) {
            if (entry->skipped.empty()) {
                table.push_back(row_of(*entry));
            } else if (skipped.find(entry->contender.name + " from") == std::string::npos) {
                skipped += cat("Left out: ", entry->contender.name, " from sigma ",
                               entry->contender.options.sigma, ": ", entry->skipped, "\n");
            }
        }
        text += cat("\n", size[0], "x", size[1], ", sRGB8 in and out\n", to_text(table), skipped);
    }
    return cat(text,
               "\n* A re-implementation of the published method, not its authors' code.\n"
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
                         {"intermediate_bytes", cost->intermediate_bytes}});
        }
        if (const std::optional<Quality>& quality = entry.quality) {
            json.update({{"sigma_actual", quality->sigma},
                         {"largest_error", quality->largest_error},
                         {"shimmer", quality->shimmer}});
        }
        entries.push_back(json);
    }
    const nlohmann::ordered_json json{{"version", 1},
                                      {"renderer", results.renderer},
                                      {"software_renderer", results.is_software},
                                      {"planning_microseconds", results.planning_microseconds},
                                      {"entries", entries}};
    return json.dump(2) + "\n";
}

}  // namespace glblur::cli

// The SVG chart: two panels with logarithmic axes.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/text.hpp"
#include "cli/bench_report.hpp"

namespace glblur::cli {
namespace {

constexpr std::array colors{"#0b6bcb", "#58a9f5", "#d9480f", "#2b8a3e",
                            "#9c36b5", "#868e96", "#0c8599", "#c99700"};
constexpr double panel_width = 380.0;
constexpr double panel_top = 44.0;
constexpr double panel_bottom = 304.0;

using bench::Series;

std::string text_at(double x, double y, const char* style, const std::string& text) {
    const std::string escaped = replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;");
    return cat("<text x='", fixed(x, 1), "' y='", fixed(y, 1), "' ", style, ">", escaped, "</text>\n");
}

std::string line(double x1, double y1, double x2, double y2, const std::string& style) {
    return cat("<path d='M", fixed(x1, 1), " ", fixed(y1, 1), "L", fixed(x2, 1), " ", fixed(y2, 1), "' ",
               style, "/>\n");
}

std::string stroke(std::size_t series) {
    return cat("stroke='", colors[series % colors.size()], "' stroke-width='", series == 0 ? 3.5 : 1.75, "'");
}

std::string panel(const std::vector<Series>& all, double left, const char* title,
                  double (*value_of)(const Entry&)) {
    std::set<float> sigmas;
    double lowest = 1.0;
    double highest = 2.0;
    for (const Series& series : all) {
        for (const Entry* entry : series) {
            sigmas.insert(entry->contender.options.sigma);
            lowest = std::min(lowest, value_of(*entry));
            highest = std::max(highest, value_of(*entry));
        }
    }
    const int bottom = std::ilogb(lowest);
    const int top = std::ilogb(highest) + 1;
    const auto x_of = [&](double sigma) {
        return left + panel_width * std::log(sigma / *sigmas.begin()) /
                          std::max(std::log(1.0 * *sigmas.rbegin() / *sigmas.begin()), 1e-9);
    };
    const auto y_of = [&](double value) {
        return std::lerp(panel_bottom, panel_top, (std::log2(value) - bottom) / (top - bottom));
    };

    std::string svg = text_at(left, panel_top - 18.0, "font-size='15' font-weight='600'", title);
    for (int power = bottom; power <= top; ++power) {
        const double y = y_of(std::ldexp(1.0, power));
        svg += line(left, y, left + panel_width, y, power == 0 ? "stroke='#adb5bd'" : "stroke='#e9ecef'");
        svg += text_at(left - 8.0, y + 4.0, "text-anchor='end'", cat(std::ldexp(1.0, power)));
    }
    for (const float sigma : sigmas)
        svg += text_at(x_of(sigma), panel_bottom + 18.0, "text-anchor='middle'", cat(sigma));
    svg += text_at(left + panel_width / 2.0, panel_bottom + 36.0, "text-anchor='middle'", "sigma");
    for (std::size_t index = all.size(); index-- > 0;) {
        std::string points;
        for (const Entry* entry : all[index])
            points += cat(fixed(x_of(entry->contender.options.sigma), 1), ",",
                          fixed(y_of(value_of(*entry)), 1), " ");
        // A second point lets a series of one be seen.
        points += points.substr(points.rfind(' ', points.size() - 2) + 1);
        svg += cat("<polyline points='", points,
                   "' fill='none' stroke-linejoin='round' stroke-linecap='round' ", stroke(index), "/>\n");
    }
    return svg;
}

}  // namespace

std::string to_svg(const Results& results) {
    const std::vector<Series> all = charted(results);
    std::string svg =
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 920 410' width='920' height='410' "
        "font-family='sans-serif' "
        "font-size='12' fill='#343a40'>\n<rect width='920' height='410' fill='#fff'/>\n";
    if (!all.empty()) {
        svg += panel(all, 50.0, "Time, in copies of the frame",
                     [](const Entry& entry) { return median(entry.copies); });
        svg += panel(all, 515.0, "Largest error, in 8-bit codes", [](const Entry& entry) {
            return std::max(entry.quality.value_or(Quality{}).largest_error, 0.5);
        });
    }
    double x = 50.0;
    for (std::size_t index = 0; index < all.size(); ++index) {
        const std::string label = all[index][0]->contender.label();
        svg += line(x, 364.0, x + 18.0, 364.0, stroke(index)) + text_at(x + 24.0, 368.0, "", label);
        x += 46.0 + 6.6 * static_cast<double>(label.size());
    }
    const core::Size size = results.entries[0].size;
    return cat(svg,
               text_at(50.0, 394.0, "fill='#6c757d'",
                       cat(size[0], "x", size[1], " on ", results.renderer,
                           results.is_software ? ", a software renderer, not a GPU" : "",
                           ". * A re-implementation.")),
               "</svg>\n");
}

}  // namespace glblur::cli

// The plan as data. docs/exporting.md describes the format; a change of meaning needs a new version.
#include "base/text.hpp"
#include "export/header.hpp"
#include "export/targets.hpp"
#include "kernel/names.hpp"

namespace glblur::exporter {
namespace {

constexpr int format_version = 1;

// No text that is printed holds a quote or a backslash.
std::string quoted(const std::string& text) {
    return cat('"', text, '"');
}

template <class Items, class Print>
std::string joined(const Items& items, const std::string& separator, Print print) {
    std::string text;
    for (const auto& item : items) text += (text.empty() ? "" : separator) + print(item);
    return text;
}

using Fields = std::vector<std::pair<const char*, std::string>>;

std::string object(const Fields& fields, int depth) {
    const std::string indent(2 * static_cast<std::size_t>(depth), ' ');
    const auto print = [&](const auto& field) {
        return cat(indent, "  ", quoted(field.first), ": ", field.second);
    };
    return cat("{\n", joined(fields, ",\n", print), "\n", indent, "}");
}

std::string axis_object(const core::Axis& axis, const SizeFormula& size) {
    const auto print_tap = [](const Tap& tap) {
        return cat("[", literal(tap.offset), ", ", literal(tap.weight), "]");
    };
    return object({{"size", cat(R"({"divisor": )", size.divisor, R"(, "extra": )", size.extra, "}")},
                   {"scale", literal(axis.scale)},
                   {"origin", literal(axis.origin)},
                   {"edge", quoted(name_of(axis.edge))},
                   {"mirror_taps", axis.phase == core::Phase::mirrored ? "true" : "false"},
                   {"taps", cat("[", joined(axis.taps, ", ", print_tap), "]")}},
                  3);
}

}  // namespace

std::string print_json(const Portable& portable) {
    std::vector<std::string> passes;
    for (int index = 0; index < portable.pass_count(); ++index) {
        const core::Pass& pass = portable.plan.passes[index];
        passes.push_back(object(
            {{"name", quoted(pass.label)},
             {"read", quoted(image_name(portable, pass.input.image))},
             {"write", quoted(image_name(portable, index))},
             {"format",
              portable.plan.writes_target(index) ? "null" : quoted(core::format_name(portable.plan.storage))},
             {"combine", quoted(pass.shader == core::Shader::scatter ? "pairs" : "product")},
             {"x", axis_object(pass.input.axis[0], portable.sizes[index][0])},
             {"y", axis_object(pass.input.axis[1], portable.sizes[index][1])}},
            2));
    }
    return object({{"format", quoted("glblur-plan")},
                   {"version", cat(format_version)},
                   {"command", quoted(command_of(portable))},
                   {"licence", quoted(licence_note)},
                   {"filter", quoted("linear")},
                   {"space", quoted(name_of(portable.options.space))},
                   {"alpha", quoted("premultiplied")},
                   {"dither", portable.options.dither ? "true" : "false"},
                   {"fetches_per_pixel", literal(portable.fetches_per_pixel)},
                   {"error_bound", literal(portable.error_bound)},
                   {"passes",
                    cat("[\n    ", joined(passes, ",\n    ", [](const std::string& pass) { return pass; }),
                        "\n  ]")}},
                  0) +
           "\n";
}

}  // namespace glblur::exporter

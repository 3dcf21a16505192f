// glblur kernel: weights, taps and filter design.
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "cli/blur_flags.hpp"
#include "cli/subcommands.hpp"
#include "cli/table.hpp"
#include "image/file.hpp"
#include "image/text_reader.hpp"
#include "kernel/kernels.hpp"
#include "kernel/options.hpp"

namespace glblur::cli {
namespace {

constexpr int largest_matrix_radius = 500;

struct Design {
    Kernel kernel;
    double sigma = 0.0;
    double sample_rate = 1.0;
    double attenuation = std::numbers::sqrt2;
    bool pairs_safely = true;
    bool shows_matrix = false;
    bool shows_responses = false;
};

struct Figure {
    const char* key;
    std::string label;
    double value;
};

std::vector<Figure> figures_of(const Design& design) {
    const auto cutoff = [&design](double attenuation) {
        return cutoff_frequency(design.sigma, attenuation, design.sample_rate);
    };
    return {
        {"sigma", "sigma", design.sigma},
        {"sigma_actual", "real sigma", design.kernel.sigma()},
        {"mass_cut_off", "mass cut off", design.kernel.mass_cut_off},
        {"fwhm", "full width at half maximum", design.kernel.full_width_at_half_maximum()},
        {"sample_rate", "sample rate", design.sample_rate},
        {"sigma_frequency", "sigma of the spectrum", frequency_sigma(design.sigma, design.sample_rate)},
        {"cutoff_half_power", "cut-off at half power", cutoff(std::numbers::sqrt2)},
        {"cutoff_half_amplitude", "cut-off at half amplitude", cutoff(2.0)},
        {"cutoff", cat("cut-off at 1 / ", significant(design.attenuation, 5)), cutoff(design.attenuation)}};
}

// Frequencies up to where the response has died away, or to half the sample rate.
std::vector<std::pair<double, double>> frequency_response(const Design& design) {
    constexpr int steps = 32;
    const double highest = std::min(0.5, 4.0 * frequency_sigma(design.sigma));
    std::vector<std::pair<double, double>> points;
    for (int step = 0; step <= steps; ++step) {
        points.emplace_back(highest * step / steps * design.sample_rate,
                            design.kernel.frequency_response(highest * step / steps));
    }
    return points;
}

std::string as_json(const Design& design) {
    const Kernel& kernel = design.kernel;
    nlohmann::ordered_json json;
    for (const Figure& figure : figures_of(design)) json[figure.key] = figure.value;
    json["radius"] = kernel.radius();
    json["six_sigma_taps"] = six_sigma_taps(design.sigma);
    json["weights"] = kernel.weights;
    for (const Tap& tap : kernel.paired_taps())
        json["taps"].push_back({{"offset", tap.offset}, {"weight", tap.weight}});
    json["pairing_is_safe"] = design.pairs_safely;
    json["step_response"] = kernel.step_response();
    for (const auto& [frequency, response] : frequency_response(design)) {
        json["frequency_response"].push_back({{"frequency", frequency}, {"response", response}});
    }
    if (design.shows_matrix) {
        const std::vector<double> matrix = kernel.matrix();
        for (auto row = matrix.begin(); row != matrix.end(); row += std::ssize(kernel.weights)) {
            json["matrix"].push_back(std::vector<double>(row, row + std::ssize(kernel.weights)));
        }
    }
    return json.dump(2) + "\n";
}

std::string as_text(const Design& design) {
    const Kernel& kernel = design.kernel;
    Table figures{{"radius", cat(kernel.radius())},
                  {"taps by the 6 sigma - 1 rule", cat(six_sigma_taps(design.sigma))}};
    for (const Figure& figure : figures_of(design))
        figures.push_back({figure.label, significant(figure.value, 6)});
    Table weights{{"offset", "weight", design.shows_responses ? "step response" : ""}};
    const std::vector<double> step = kernel.step_response();
    for (std::size_t index = 0; index < step.size(); ++index) {
        weights.push_back({cat(static_cast<int>(index) - kernel.radius()), fixed(kernel.weights[index], 10),
                           design.shows_responses ? fixed(step[index], 6) : ""});
    }
    Table taps{{"paired offset", "weight"}};
    for (const Tap& tap : kernel.paired_taps())
        taps.push_back({fixed(tap.offset, 10), fixed(tap.weight, 10)});
    std::string text =
        cat(to_text(figures), "\n", replace_all(to_text(weights), "  \n", "\n"), "\n", to_text(taps));

    if (!design.pairs_safely)
        text +=
            "A GPU places a fetch only to 1/256 of a texel, so these pairs may miss the tolerance. Fetch "
            "each weight alone.\n";
    if (design.shows_responses) {
        Table spectrum{{"frequency", "response"}};
        for (const auto& [frequency, response] : frequency_response(design))
            spectrum.push_back({significant(frequency, 5), fixed(response, 6)});
        text += "\n" + to_text(spectrum);
    }
    if (design.shows_matrix) {
        Table matrix;
        for (const double weight : kernel.matrix()) {
            if (matrix.empty() || matrix.back().size() == kernel.weights.size()) matrix.emplace_back();
            matrix.back().push_back(fixed(weight, 8));
        }
        text += "\n" + to_text(matrix);
    }
    return text;
}

// Each result is printed as its sample arrives, so that this can sit in a live pipe.
void smooth_stream(double sigma) {
    CausalGaussian filter(sigma);
    tell(cat("the output lags by ", filter.delay(), " samples"));
    int line_number = 0;
    for (image::TextReader reader(stdin); std::optional<std::string> line = reader.next_line();) {
        ++line_number;
        // A spreadsheet's one column, with its minus signs, hard spaces, quotes and empty cells after it.
        std::string cell = replace_all(replace_all(*line, "\xE2\x88\x92", "-"), "\xC2\xA0", " ");
        cell.erase(cell.find_last_not_of(" \t,;\"'") + 1);
        cell.erase(0, cell.find_first_not_of(" \t\"'"));
        if (cell.empty()) continue;
        const double sample = decimal_number(cell).value_or(NAN);
        if (!std::isfinite(sample))
            fail("line ", line_number, " of standard input is not one finite number; write it like 2.5");
        image::write_text_file("-", significant(filter.push(sample), 15) + "\n");
    }
}

double parse_above(const std::string& text, double least) {
    const double value = parse_number(text);
    if (!std::isfinite(value) || value <= least) fail_usage("'", text, "' must be above ", least);
    return value;
}

}  // namespace

int run_kernel(const Arguments& arguments) {
    Design design;
    std::optional<double> cutoff;
    bool wants_json = false;
    bool smooths = false;
    Command command("glblur kernel", "Print a kernel's weights, paired taps and filter figures.",
                    "With --radius alone, sigma is the widest that the radius holds within the tolerance.");
    command.flag("--json", "Print JSON", [&] { wants_json = true; });
    command.flag("--matrix", "Print the 2-D matrix too", [&] { design.shows_matrix = true; });
    command.flag("--responses", "Print the frequency and step responses too; JSON always has them",
                 [&] { design.shows_responses = true; });
    command.option("--cutoff", "F", "Choose sigma so that the response at this frequency is 1 / C",
                   [&](Text text) { cutoff = parse_above(text, 0.0); });
    command.option("--attenuation", "C", "2 for half amplitude; by default 1.4142, for half power",
                   [&](Text text) { design.attenuation = parse_above(text, 1.0); });
    command.option("--sample-rate", "R", "The unit of frequencies; by default 1, for cycles a sample",
                   [&](Text text) { design.sample_rate = parse_above(text, 0.0); });
    command.flag("--smooth", "Filter standard input, one number a line, with the causal Gaussian",
                 [&] { smooths = true; });
    BlurFlags flags(command);
    command.parse(arguments);

    Options options = flags.settings().options;
    if (cutoff && command.was_given("--sigma")) fail_usage("--cutoff chooses sigma; give only one of them");
    if (core::vertical_sigma(options) != options.sigma)
        fail_usage("a kernel has one sigma; run this once for each axis");
    if (cutoff) {
        options.sigma = static_cast<float>(
            std::min(sigma_from_cutoff(*cutoff, design.attenuation, design.sample_rate), 1e30));
    } else if (options.radius && !command.was_given("--sigma")) {
        options.sigma =
            std::min(static_cast<float>((*options.radius + 0.5) / core::cut_in_sigmas(options)), max_sigma);
    }
    design.sigma = options.sigma;
    design.kernel = require(make_kernel(options));
    design.pairs_safely = design.kernel.radius() == 0 || design.sigma >= core::least_paired_sigma(options);
    if (smooths) {
        if (core::has_chosen_kernel(options))
            fail_usage("--smooth has its own kernel, cut at 3 sigma; give only a sigma or a cut-off");
        smooth_stream(design.sigma);
        return 0;
    }
    if (design.shows_matrix && design.kernel.radius() > largest_matrix_radius) {
        fail_usage("--matrix stops at a radius of ", largest_matrix_radius,
                   "; the matrix is the outer product of the weights");
    }
    image::write_text_file("-", wants_json ? as_json(design) : as_text(design));
    return 0;
}

}  // namespace glblur::cli

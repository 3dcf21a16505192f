// glblur export: the blur as shaders.
#include "cli/blur_flags.hpp"
#include "cli/subcommands.hpp"
#include "image/file.hpp"

namespace glblur::cli {

int run_export(const Arguments& arguments) {
    ExportOptions export_options;
    std::string output = "-";
    Command command("glblur export", "Print the whole blur as shaders that hold at any resolution.");
    command.choice("--target", "The language or host", export_options.target);
    command.flag("--dynamic", "The linear-sampling shader, with sigma as a uniform",
                 [&] { export_options.dynamic = true; });
    command.option("-o,--output", "FILE", "Write here, not to standard output",
                   [&](const std::string& text) { output = text; });
    BlurFlags flags(command);
    command.parse(arguments);

    const Result<std::string> text = export_blur(flags.settings().options, export_options);
    if (!text) fail_usage(text.status().message());
    image::write_text_file(output, *text);
    return 0;
}

}  // namespace glblur::cli

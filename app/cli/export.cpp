// glblur export: the blur as shaders.
#include "cli/blur_flags.hpp"
#include "cli/subcommands.hpp"
#include "image/file.hpp"
#include "viewer/kits.hpp"

namespace glblur::cli {

int run_export(const Arguments& arguments) {
    ExportOptions export_options;
    std::string output = "-";
    Command command("glblur export",
                    "Write a kit for an engine, or print one blur as shaders that hold at any resolution.");
    viewer::Kit kit{};
    command.choice("--kit", "A fast blur with a live sigma and its host code, into the folder -o", kit);
    command.choice("--target", "The language or host", export_options.target);
    command.flag("--dynamic", "The linear-sampling shader, with sigma as a uniform",
                 [&] { export_options.dynamic = true; });
    command.option("-o,--output", "PATH", "A file in place of standard output, or a kit's folder",
                   [&](const std::string& text) { output = text; });
    BlurFlags flags(command);
    command.parse(arguments);

    if (command.was_given("--kit")) {
        if (command.was_given("--target") || export_options.dynamic || command.has_any_in("Blur options"))
            fail_usage(
                "a kit takes its sigma when it runs, and has no other options; give only --kit and -o");
        if (output == "-" || output.empty()) fail_usage("say which folder the kit goes in with -o FOLDER");
        for (const std::string& path : viewer::write_kit(kit, output))
            image::write_text_file("-", path + "\n");
        return 0;
    }
    const Result<std::string> text = export_blur(flags.settings().options, export_options);
    if (!text) fail_usage(text.status().message());
    image::write_text_file(output, *text);
    return 0;
}

}  // namespace glblur::cli

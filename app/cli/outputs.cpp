#include "cli/outputs.hpp"

#include <algorithm>
#include <filesystem>

namespace glblur::cli {
namespace {

namespace fs = std::filesystem;

std::string identity_of(const std::string& path) {
    std::error_code error;
    const fs::path canonical = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? path : canonical.string();
}

}  // namespace

Outputs::Outputs(const std::vector<std::string>& inputs, std::string output, const image::Format* format)
    : output_(std::move(output)), format_(format) {
    std::error_code error;
    const bool names_folder =
        output_ != "-" && (!fs::path(output_).has_filename() || fs::is_directory(output_, error));
    is_folder_ = names_folder || inputs.size() > 1;
    if (!is_folder_) {
        if (output_ == "-" && format_ == nullptr)
            fail_usage("standard output needs --format: one of ", image::writable_extensions);
        if (format_ == nullptr) format_ = &image::format_of_path(output_);
        return;
    }
    if (!names_folder &&
        (output_ == "-" || fs::exists(output_, error) || image::format_of_extension(output_) != nullptr)) {
        fail_usage(inputs.size(), " inputs cannot share the output ", output_, "; name a folder");
    }
    if (std::ranges::count(inputs, "-") > 0)
        fail_usage("standard input has no name to go by in a folder; give -o a file");
    for (const std::string& input : inputs) owners_.emplace(identity_of(input), input);
}

Outputs::Output Outputs::claim(const std::string& input, const image::Loaded& loaded) {
    if (!is_folder_) return {output_, format_};
    // The input's own format where it can be written, and else PNG, which loses nothing.
    const image::Format* format = format_ != nullptr ? format_ : image::find_format(loaded.format);
    if (format == nullptr) format = image::find_format("png");
    fs::path path = fs::path(output_) / fs::path(input).filename();
    if (image::format_of_extension(path) != format) path.replace_extension(format->extension);

    const auto [owner, is_free] = owners_.emplace(identity_of(path.string()), input);
    if (!is_free) {
        const bool is_input = owner->first == identity_of(owner->second);
        fail(input, ": its output ", path.string(),
             is_input ? " would replace the input " : " is already that of ", owner->second,
             "; rename it, or use another folder");
    }
    std::error_code error;
    fs::create_directories(output_, error);
    if (error) fail(output_, ": cannot make the folder: ", error.message());
    return {path.string(), format};
}

}  // namespace glblur::cli

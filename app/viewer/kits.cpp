#include "viewer/kits.hpp"

#include <algorithm>
#include <filesystem>

#include "base/failure.hpp"
#include "image/file.hpp"

namespace glblur::viewer {

std::vector<EmbeddedFile> files_of(Kit kit) {
    std::vector<EmbeddedFile> files;
    const auto add = [&files](Kit from) {
        const std::string folder = cat(name_of(from), "/");
        for (const EmbeddedFile& file : kit_files()) {
            if (file.path.starts_with(folder)) files.push_back({file.path.substr(folder.size()), file.text});
        }
    };
    add(kit);
    std::stable_partition(files.begin(), files.end(), [](const EmbeddedFile& file) {
        return file.text.find("a true Gaussian blur") != std::string_view::npos;
    });
    if (kit == Kit::d3d11 || kit == Kit::vulkan) add(Kit::c);
    return files;
}

std::vector<std::string> write_kit(Kit kit, const std::string& folder) {
    std::vector<std::string> paths;
    for (const EmbeddedFile& file : files_of(kit)) {
        const std::filesystem::path path = std::filesystem::path(folder) / file.path;
        std::error_code error;
        std::filesystem::create_directories(path.parent_path(), error);
        if (error) fail(path.parent_path().string(), ": cannot make the folder: ", error.message());
        image::write_text_file(paths.emplace_back(path.string()), std::string(file.text));
    }
    return paths;
}

}  // namespace glblur::viewer

// Where each input of `glblur apply` goes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "image/read.hpp"
#include "image/write.hpp"

namespace glblur::cli {

class Outputs {
public:
    struct Output {
        std::string path;
        const image::Format* format;
    };

    // `format` is from --format, or null. Throws UsageError for what cannot work, before anything is written.
    Outputs(const std::vector<std::string>& inputs, std::string output, const image::Format* format);

    // Throws Failure if that would overwrite another input or another input's result.
    Output claim(const std::string& input, const image::Loaded& loaded);

    // True once in a batch.
    bool is_first_to_grow() { return !std::exchange(has_grown_, true); }

private:
    bool has_grown_ = false;
    std::string output_;
    const image::Format* format_;
    bool is_folder_;
    std::map<std::string, std::string> owners_;  // of each file, by its canonical path
};

}  // namespace glblur::cli

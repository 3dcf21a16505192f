// Files to read from and to write to. "-" is standard input or output.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "platform/system.hpp"

namespace glblur::image {

struct CloseFile {
    void operator()(std::FILE* file) const;
};
using File = std::unique_ptr<std::FILE, CloseFile>;

// To be read once, from start to end.
File open_stream(const std::string& path);

// A pipe is copied to a temporary file first.
File open_seekable(const std::string& path);

// Up to `most` bytes from the start. Leaves the file at its start.
std::vector<std::uint8_t> read_start(std::FILE* file, std::size_t most);
std::int64_t file_size(std::FILE* file);

// Fails with the system's reason.
void write_bytes(std::FILE* file, const void* bytes, std::size_t count);

// A file that takes the place of `path` only when all of it has been written.
class OutputFile {
public:
    // A stream that need not seek goes straight to a pipe or device.
    explicit OutputFile(const std::string& path, bool needs_seeking = true);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    [[nodiscard]] std::FILE* get() const { return file_.get(); }
    void commit();

private:
    File file_;
    File device_;  // where the finished file is copied, if `path` is no regular file
    std::filesystem::path path_;
    std::string temporary_;
};

void write_text_file(const std::string& path, std::string_view text);

}  // namespace glblur::image

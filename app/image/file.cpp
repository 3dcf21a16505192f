#include "image/file.hpp"

#include <cerrno>
#include <cstring>
#include <random>

#include "base/failure.hpp"

namespace glblur::image {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_with_reason(const char* action) {
    fail("cannot ", action, ": ", std::strerror(errno));
}

File temporary_file() {
    File file(platform::create_nameless_file());
    if (!file) fail_with_reason("make a temporary file");
    return file;
}

void copy_stream(std::FILE* from, std::FILE* to) {
    std::vector<char> buffer(1 << 16);
    while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), from))
        write_bytes(to, buffer.data(), count);
    if (std::ferror(from) != 0) fail_with_reason("read");
}

void flush(std::FILE* file) {
    if (std::fflush(file) != 0 || std::ferror(file) != 0) fail_with_reason("write");
}

// Follows links, even to a file that does not exist yet, so that the link itself survives.
fs::path final_path(fs::path path) {
    std::error_code error;
    for (int hops = 0; hops < 40 && fs::is_symlink(path, error); ++hops)
        path = path.parent_path() / fs::read_symlink(path, error);
    return path;
}

}  // namespace

void CloseFile::operator()(std::FILE* file) const {
    if (file != stdin && file != stdout) std::fclose(file);
}

File open_stream(const std::string& path) {
    if (path == "-") return File(stdin);
    std::error_code error;
    if (fs::is_directory(path, error)) fail("it is a folder; name the pictures in it");
    File file(std::fopen(path.c_str(), "rb"));
    if (!file) fail("cannot open it: ", std::strerror(errno), "; check the path");
    return file;
}

File open_seekable(const std::string& path) {
    File file = open_stream(path);
    if (path != "-" && platform::seek(file.get(), 0, SEEK_SET) == 0) return file;
    File copy = temporary_file();
    copy_stream(file.get(), copy.get());
    flush(copy.get());
    std::rewind(copy.get());
    return copy;
}

std::int64_t file_size(std::FILE* file) {
    const std::int64_t position = platform::position(file);
    platform::seek(file, 0, SEEK_END);
    const std::int64_t size = platform::position(file);
    platform::seek(file, position, SEEK_SET);
    return size;
}

std::vector<std::uint8_t> read_start(std::FILE* file, std::size_t most) {
    std::vector<std::uint8_t> bytes(most);
    std::rewind(file);
    bytes.resize(std::fread(bytes.data(), 1, most, file));
    if (std::ferror(file) != 0) fail_with_reason("read");
    std::rewind(file);
    return bytes;
}

void write_bytes(std::FILE* file, const void* bytes, std::size_t count) {
    if (std::fwrite(bytes, 1, count, file) != count) fail_with_reason("write");
}

OutputFile::OutputFile(const std::string& path, bool needs_seeking) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (path != "-" && fs::is_directory(status)) fail("it is a folder; name a file");
    if (path == "-" || platform::is_device(path)) {
        device_ = path == "-" ? File(stdout) : File(std::fopen(path.c_str(), "wb"));
        if (!device_) fail_with_reason("write");
        file_ = needs_seeking ? temporary_file() : std::move(device_);
        return;
    }
    // Renaming would replace even a read-only file.
    if (fs::exists(status) && !platform::may_write(path)) fail_with_reason("write");
    path_ = final_path(path);
    temporary_ = (path_.parent_path() / cat(".glblur-", std::random_device()(), ".tmp")).string();
    file_.reset(platform::create_file(temporary_));
    if (!file_) fail("cannot write there: ", std::strerror(errno), "; check the folder");
    platform::set_unfinished_file(temporary_.c_str());
    if (fs::exists(status)) fs::permissions(temporary_, status.permissions(), error);
}

OutputFile::~OutputFile() {
    if (temporary_.empty()) return;
    platform::set_unfinished_file(nullptr);
    file_.reset();
    std::remove(temporary_.c_str());
}

void OutputFile::commit() {
    flush(file_.get());
    if (device_) {
        std::rewind(file_.get());
        copy_stream(file_.get(), device_.get());
        flush(device_.get());
    }
    if (temporary_.empty()) return;
    // Otherwise a power cut can leave the new name on an empty file.
    if (!platform::sync_to_disk(file_.get())) fail_with_reason("write");
    if (std::fclose(file_.release()) != 0) fail_with_reason("write");
    std::error_code error;
    fs::rename(temporary_, path_, error);
    if (error) fail("cannot write: ", error.message());
    platform::set_unfinished_file(nullptr);
    temporary_.clear();
}

void write_text_file(const std::string& path, std::string_view text) {
    try {
        OutputFile file(path, false);
        write_bytes(file.get(), text.data(), text.size());
        file.commit();
    } catch (const Failure& failure) {
        fail(path == "-" ? "standard output" : path, ": ", failure.what());
    }
}

}  // namespace glblur::image

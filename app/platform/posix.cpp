// system.hpp on Linux and macOS.
#ifndef _WIN32
#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <memory>

#include "base/text.hpp"
#include "platform/system.hpp"

namespace glblur::platform {
namespace {

std::atomic<const char*> unfinished_file = nullptr;

extern "C" void remove_unfinished_file(int signal) {
    if (const char* path = unfinished_file.load()) unlink(path);
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

std::filesystem::path variable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

}  // namespace

void set_up_process() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}) {
        // One that is ignored, as by nohup, stays so.
        if (std::signal(signal, remove_unfinished_file) == SIG_IGN) std::signal(signal, SIG_IGN);
    }
    // A limit on the size of files becomes a plain error.
    std::signal(SIGXFSZ, SIG_IGN);
}

void set_unfinished_file(const char* path) {
    unfinished_file = path;
}

std::FILE* create_file(const std::string& path) {
    return std::fopen(path.c_str(), "w+bx");
}

std::FILE* create_nameless_file() {
    return std::tmpfile();
}

int seek(std::FILE* file, std::int64_t offset, int whence) {
    return fseeko(file, offset, whence);
}

std::int64_t position(std::FILE* file) {
    return ftello(file);
}

bool may_write(const std::string& path) {
    return access(path.c_str(), W_OK) == 0;
}

bool is_device(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_other(path, ignored);
}

bool sync_to_disk(std::FILE* file) {
    // Some file systems cannot.
    return fsync(fileno(file)) == 0 || errno == EINVAL || errno == ENOTSUP;
}

bool has_terminal() {
    return isatty(STDERR_FILENO) != 0;
}

std::filesystem::path home_folder() {
    return variable("HOME");
}

std::filesystem::path settings_folder() {
    if (variable("XDG_CONFIG_HOME").is_absolute()) return variable("XDG_CONFIG_HOME");
#ifdef __APPLE__
    return home_folder() / "Library/Application Support";
#else
    return home_folder() / ".config";
#endif
}

std::string shell_quoted(const std::string& word) {
    const bool is_plain =
        !word.empty() &&
        word.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./+-") ==
            std::string::npos;
    return is_plain ? word : cat("'", replace_all(word, "'", R"('\'')"), "'");
}

void prefer_large_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t huge_page = 2U << 20U;
    if (std::align(huge_page, huge_page, memory, bytes) != nullptr)
        madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

bool has_memory_cap() {
    rlimit limit{};
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

bool may_have_gpu() {
#ifdef __linux__
    const std::string forced = variable("LIBGL_ALWAYS_SOFTWARE");
    // Only Mesa heeds that, and its devices are the first two. The others are NVIDIA's, and those of Arm
    // boards.
    const bool mesa_may = forced.empty() || forced == "0" || forced == "false";
    std::error_code ignored;
    return std::ranges::any_of(
        std::array{mesa_may ? "/dev/dri" : "", mesa_may ? "/dev/dxg" : "", "/dev/nvidiactl",
                   "/dev/nvhost-gpu", "/dev/mali0", "/dev/kgsl-3d0", "/dev/galcore"},
        [&ignored](const char* device) { return std::filesystem::exists(device, ignored); });
#else
    return true;
#endif
}

double thread_microseconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e6 * static_cast<double>(time.tv_sec) + 1e-3 * static_cast<double>(time.tv_nsec);
}

void* find_in_module(const char* file_name, const char* symbol) {
    std::error_code error;
    const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", error);
    void* module = error ? nullptr : dlopen((program.parent_path() / file_name).c_str(), RTLD_NOW);
    return module != nullptr ? dlsym(module, symbol) : nullptr;
}

}  // namespace glblur::platform
#endif

// system.hpp on Windows.
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <chrono>
#include <cwchar>
#include <random>

#include "base/text.hpp"
#include "platform/system.hpp"

#ifdef __MINGW32__
// The shells here leave *.jpg to the program. The name is the C runtime's.
extern "C" int _dowildcard;  // NOLINT(bugprone-reserved-identifier,readability-identifier-naming)
int _dowildcard = -1;        // NOLINT(bugprone-reserved-identifier,readability-identifier-naming)

// libstdc++ widens every path through mbrtowc, which in the older C runtime knows no UTF-8. The linker puts
// this in its place. A pair of surrogates takes two calls, of which the second takes the last byte.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" std::size_t __wrap_mbrtowc(wchar_t* wide, const char* text, std::size_t length,
                                      std::mbstate_t* /*state*/) {
    thread_local std::array<wchar_t, 4> units{};
    if (text == nullptr || length == 0) return 0;
    int bytes = std::clamp(std::countl_one(static_cast<std::uint8_t>(*text)), 1,
                           static_cast<int>(std::min<std::size_t>(length, 4)));
    if (IS_HIGH_SURROGATE(units[0])) {
        units[0] = units[1];
    } else {
        MultiByteToWideChar(CP_UTF8, 0, text, bytes, units.data(), static_cast<int>(units.size()));
        if (IS_HIGH_SURROGATE(units[0])) --bytes;
    }
    if (wide != nullptr) *wide = units[0];
    return units[0] == 0 ? 0 : bytes;
}
#endif

namespace glblur::platform {
namespace {

std::atomic<const char*> unfinished_file = nullptr;
std::atomic<HANDLE> last_created = nullptr;

// An open file cannot be deleted here.
BOOL WINAPI remove_unfinished_file(DWORD /*event*/) {
    if (const char* path = unfinished_file.load()) {
        CloseHandle(last_created);
        DeleteFileA(path);
    }
    return FALSE;
}

// The older C runtime has no mode x.
std::FILE* create(const std::filesystem::path& path, int more_flags) {
    const int handle =
        _wopen(path.c_str(), _O_CREAT | _O_EXCL | _O_RDWR | _O_BINARY | more_flags, _S_IREAD | _S_IWRITE);
    return handle < 0 ? nullptr : _fdopen(handle, "w+b");
}

std::filesystem::path variable(const wchar_t* name) {
    const wchar_t* value = _wgetenv(name);
    return value != nullptr ? value : L"";
}

}  // namespace

void set_up_process() {
    for (std::FILE* stream : {stdin, stdout}) _setmode(_fileno(stream), _O_BINARY);
    SetConsoleCtrlHandler(remove_unfinished_file, TRUE);
    static const UINT old_code_page = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8) != 0) std::atexit([] { SetConsoleOutputCP(old_code_page); });
}

void set_unfinished_file(const char* path) {
    unfinished_file = path;
}

std::FILE* create_file(const std::string& path) {
    std::FILE* file = create(path, 0);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the C runtime gives handles as integers
    if (file != nullptr) last_created = reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(file)));
    return file;
}

// tmpfile() would try the root of the drive, where few users may write.
std::FILE* create_nameless_file() {
    std::error_code ignored;
    return create(
        std::filesystem::temp_directory_path(ignored) / cat("glblur-", std::random_device()(), ".tmp"),
        _O_TEMPORARY);
}

int seek(std::FILE* file, std::int64_t offset, int whence) {
    return _fseeki64(file, offset, whence);
}

std::int64_t position(std::FILE* file) {
    return _ftelli64(file);
}

bool may_write(const std::string& path) {
    constexpr int write_permission = 2;
    return _access(path.c_str(), write_permission) == 0;
}

// NUL, CON and named pipes all resolve to this prefix.
bool is_device(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::absolute(path, ignored).string().starts_with(R"(\\.\)");
}

bool sync_to_disk(std::FILE* file) {
    return _commit(_fileno(file)) == 0;
}

bool has_terminal() {
    DWORD mode = 0;
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    return GetConsoleMode(console, &mode) != 0 &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::filesystem::path home_folder() {
    return variable(L"USERPROFILE");
}

std::filesystem::path settings_folder() {
    return variable(L"XDG_CONFIG_HOME").is_absolute() ? variable(L"XDG_CONFIG_HOME") : variable(L"APPDATA");
}

// No file name here holds a double quote.
std::string shell_quoted(const std::string& word) {
    return word.find_first_of(" &()^;,='`$%!") == std::string::npos ? word : cat('"', word, '"');
}

void prefer_large_pages(void* /*memory*/, std::size_t /*bytes*/) {}

bool has_memory_cap() {
    return false;
}

bool may_have_gpu() {
    return true;
}

double thread_microseconds() {
    return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

void* find_in_module(const char* /*file_name*/, const char* /*symbol*/) {
    return nullptr;
}

}  // namespace glblur::platform
#endif

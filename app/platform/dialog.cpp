#include "platform/dialog.hpp"

#include <array>
#include <cstdlib>

#if defined(GLBLUR_HAS_PORTAL)
#include <libportal/portal.h>

namespace glblur::platform {
namespace {

std::optional<std::string> path_in(GVariant* answer) {
    g_autofree const char** addresses = nullptr;
    if (g_variant_lookup(answer, "uris", "^a&s", &addresses) == FALSE || *addresses == nullptr)
        return std::nullopt;
    g_autofree char* path = g_filename_from_uri(*addresses, nullptr, nullptr);
    return path != nullptr ? std::optional<std::string>(path) : std::nullopt;
}

}  // namespace

// Without an address, GLib would start a bus of its own.
bool has_file_dialog() {
    return std::getenv("DBUS_SESSION_BUS_ADDRESS") != nullptr;
}

std::optional<std::string> ask_for_file(const FileQuestion& question) {
    // libportal aborts if there is no bus.
    g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SESSION, nullptr, nullptr);
    if (bus == nullptr) return std::nullopt;
    g_autoptr(GMainContext) events = g_main_context_new();
    [[maybe_unused]] g_autoptr(GMainContextPusher) pushed = g_main_context_pusher_new(events);
    g_autoptr(XdpPortal) portal = xdp_portal_new();
    g_autoptr(GAsyncResult) result = nullptr;
    const GAsyncReadyCallback keep = [](GObject* /*portal*/, GAsyncResult* ready, gpointer kept) {
        *static_cast<GAsyncResult**>(kept) = g_object_ref(ready);
    };
    if (question.saves) {
        xdp_portal_save_file(portal, nullptr, question.title.c_str(), question.suggestion.filename().c_str(),
                             question.suggestion.parent_path().c_str(), nullptr, nullptr, nullptr, nullptr,
                             XDP_SAVE_FILE_FLAG_NONE, nullptr, keep, &result);
    } else {
        xdp_portal_open_file(portal, nullptr, question.title.c_str(), nullptr, nullptr, nullptr,
                             XDP_OPEN_FILE_FLAG_NONE, nullptr, keep, &result);
    }
    while (result == nullptr) g_main_context_iteration(events, TRUE);
    g_autoptr(GError) error = nullptr;
    g_autoptr(GVariant) answer =
        (question.saves ? xdp_portal_save_file_finish : xdp_portal_open_file_finish)(portal, result, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED) != FALSE) return "";
    return answer != nullptr ? path_in(answer) : std::nullopt;
}

}  // namespace glblur::platform
#elif defined(_WIN32)
#include <windows.h>
// This needs what windows.h declares.
#include <commdlg.h>

namespace glblur::platform {

bool has_file_dialog() {
    return true;
}

std::optional<std::string> ask_for_file(const FileQuestion& question) {
    std::array<wchar_t, 4096> path{};
    if (question.saves) question.suggestion.filename().native().copy(path.data(), path.size() - 1);
    const std::filesystem::path folder = question.suggestion.parent_path();
    const std::wstring title(question.title.begin(), question.title.end());
    OPENFILENAMEW dialog{};
    dialog.lStructSize = sizeof dialog;
    dialog.lpstrFile = path.data();
    dialog.nMaxFile = path.size();
    dialog.lpstrInitialDir = folder.c_str();
    dialog.lpstrTitle = title.c_str();
    dialog.Flags = OFN_NOCHANGEDIR | (question.saves ? OFN_OVERWRITEPROMPT : OFN_FILEMUSTEXIST);
    if ((question.saves ? GetSaveFileNameW : GetOpenFileNameW)(&dialog) != 0)
        return std::filesystem::path(path.data()).string();
    return CommDlgExtendedError() == 0 ? std::optional<std::string>("") : std::nullopt;
}

}  // namespace glblur::platform
#elif defined(GLBLUR_HAS_NFD)
#include <nfd.h>

namespace glblur::platform {

bool has_file_dialog() {
    return true;
}

std::optional<std::string> ask_for_file(const FileQuestion& question) {
    if (NFD_Init() != NFD_OKAY) return std::nullopt;
    const std::string folder = question.suggestion.parent_path().string();
    nfdu8char_t* path = nullptr;
    const nfdresult_t result = question.saves ? NFD_SaveDialogU8(&path, nullptr, 0, folder.c_str(),
                                                                 question.suggestion.filename().c_str())
                                              : NFD_OpenDialogU8(&path, nullptr, 0, folder.c_str());
    const std::string answer = result == NFD_OKAY ? path : "";
    if (result == NFD_OKAY) NFD_FreePathU8(path);
    NFD_Quit();
    return result != NFD_ERROR ? std::optional(answer) : std::nullopt;
}

}  // namespace glblur::platform
#else
namespace glblur::platform {

bool has_file_dialog() {
    return false;
}

std::optional<std::string> ask_for_file(const FileQuestion& /*question*/) {
    return std::nullopt;
}

}  // namespace glblur::platform
#endif

#include "glblur/export.hpp"

#include "base/text.hpp"
#include "export/targets.hpp"
#include "kernel/names.hpp"

namespace glblur {

Result<std::string> export_blur(const Options& options, const ExportOptions& export_options) {
    using namespace exporter;
    std::string (*print)(const Portable&) = nullptr;
    bool has_uniforms = true;
    switch (export_options.target) {
        case ExportTarget::glsl330:
        case ExportTarget::essl300:
        case ExportTarget::essl100: print = print_glsl; break;
        case ExportTarget::hlsl: print = print_hlsl; break;
        case ExportTarget::wgsl: print = print_wgsl; break;
        case ExportTarget::webgl:
            print = print_webgl;
            has_uniforms = false;
            break;
        case ExportTarget::mpv:
            print = print_mpv;
            has_uniforms = false;
            break;
        case ExportTarget::json:
            print = print_json;
            has_uniforms = false;
            break;
        case ExportTarget::shadertoy: has_uniforms = false; break;
    }
    if (export_options.dynamic && !has_uniforms) {
        return Status{Status::Code::unsupported,
                      cat("target ", name_of(export_options.target),
                          " has no uniform for sigma; leave out --dynamic, or use --target essl300")};
    }
    if (export_options.target == ExportTarget::shadertoy) return print_shadertoy(options);
    if (print == nullptr)
        return Status{Status::Code::invalid_option,
                      cat("target must be one of ", list_names<ExportTarget>())};
    const Result<Portable> portable = make_portable(options, export_options);
    if (!portable) return portable.status();
    return print(*portable);
}

}  // namespace glblur

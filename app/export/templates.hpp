// The files of app/export/templates/, embedded when the library is built.
#pragma once

#include <string_view>

namespace glblur::exporter {

std::string_view template_file(std::string_view name);

}  // namespace glblur::exporter

// Prints a whole blur as shaders for other programs. Needs no GL.
#pragma once

#include <string>

#include "glblur/options.hpp"

namespace glblur {

enum class ExportTarget {
    glsl330,    // desktop OpenGL
    essl300,    // OpenGL ES 3 and WebGL 2
    essl100,    // OpenGL ES 2 and WebGL 1
    webgl,      // an HTML page that blurs a picture dropped on it
    shadertoy,  // the code of each tab
    hlsl,       // Direct3D 11 and Unity
    wgsl,       // WebGPU
    mpv,        // a user shader
    json,       // the plan itself
};

struct ExportOptions {
    ExportTarget target = ExportTarget::glsl330;
    bool dynamic = false;  // the linear-sampling shader alone, with sigma as a uniform
};

// The text holds at any resolution. Where the target cannot express an option, the Status names the
// nearest thing that works.
Result<std::string> export_blur(const Options& options, const ExportOptions& export_options);

}  // namespace glblur

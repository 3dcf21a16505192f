// A GL loader that watches what the library calls, and can play a poorer driver.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "gl/context.hpp"

namespace glblur::test {

struct Spy {
    // Resets the one spy, and returns it.
    static Spy& fresh();
    static GLADapiproc load(const char* name);

    std::map<std::string, int> calls;
    int live_objects = 0;
    std::map<GLuint, double> texels;  // of each living texture
    std::vector<std::string> debug_groups;
    std::vector<std::string> shader_sources;

    bool is_out_of_memory = false;
    std::set<std::string> hidden_extensions;
    const char* version = nullptr;  // in place of the driver's

    [[nodiscard]] double texels_held() const;
};

}  // namespace glblur::test

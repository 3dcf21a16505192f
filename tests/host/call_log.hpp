// A GL loader that notes every call. A function that it does not know fails the test, so none is missed.
#pragma once

#include <string_view>
#include <vector>

#include "gl/context.hpp"

namespace glblur::test {

struct CallLog {
    static GLADapiproc load(const char* name);

    // The names since the last time, without their "gl".
    static std::vector<std::string_view> take();
};

// Of this thread, since it began.
long heap_allocations();

}  // namespace glblur::test

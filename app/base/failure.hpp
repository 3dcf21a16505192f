// How the program, unlike the library, reports trouble: one line for the user, thrown to whoever can show it.
#pragma once

#include <stdexcept>
#include <utility>

#include "base/text.hpp"
#include "glblur/status.hpp"

namespace glblur {

struct Failure : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// The call itself was wrong: exit status 2.
struct UsageError : Failure {
    using Failure::Failure;
};

template <class... Parts>
[[noreturn]] void fail(const Parts&... parts) {
    throw Failure(cat(parts...));
}

template <class... Parts>
[[noreturn]] void fail_usage(const Parts&... parts) {
    throw UsageError(cat(parts...));
}

inline void require(const Status& status) {
    if (status.code() == Status::Code::invalid_option) fail_usage(status.message());
    if (!status) fail(status.message());
}

template <class Value>
Value require(Result<Value> result) {
    require(result.status());
    return std::move(*result);
}

}  // namespace glblur

// How glblur reports failure. The library throws nothing of its own.
#pragma once

#include <string>
#include <utility>

namespace glblur {

// True on success. On failure, message() is one line that names the cause.
class Status {
public:
    enum class Code {
        ok,
        invalid_option,  // a field of Options or of an effect is out of range
        invalid_source,  // no such texture, or not of the size given
        invalid_target,  // no such framebuffer, an incomplete one, or a zero size
        unsupported,     // this context, method or export target cannot do what was asked
        out_of_memory,
        driver_error,  // the driver refused a valid shader
        context_lost,  // the context that the Blur was made in is gone, or is not the current one
    };

    Status() = default;
    Status(Code code, std::string message) : code_(code), message_(std::move(message)) {}

    explicit operator bool() const { return code_ == Code::ok; }
    [[nodiscard]] Code code() const { return code_; }
    [[nodiscard]] const char* message() const { return message_.c_str(); }

private:
    Code code_ = Code::ok;
    std::string message_;
};

// A value, or the Status that says why there is none.
template <class Value>
class [[nodiscard]] Result {
public:
    Result(Value value) : value_(std::move(value)) {}
    Result(Status failure) : status_(std::move(failure)) {}

    explicit operator bool() const { return static_cast<bool>(status_); }
    [[nodiscard]] const Status& status() const { return status_; }

    Value& operator*() { return value_; }
    const Value& operator*() const { return value_; }
    Value* operator->() { return &value_; }
    const Value* operator->() const { return &value_; }

private:
    Status status_;
    Value value_{};
};

}  // namespace glblur

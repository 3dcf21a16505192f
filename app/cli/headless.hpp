// A GL context with no window. On Linux it needs no display either.
#pragma once

#include <memory>

#include "gl/context.hpp"

namespace glblur::cli {

enum class Api { desktop, es, either };

class HeadlessContext {
public:
    // Makes it current. Throws Failure if there is no GL.
    explicit HeadlessContext(Api api = Api::either, bool debug = false);
    HeadlessContext(const HeadlessContext&) = delete;
    HeadlessContext& operator=(const HeadlessContext&) = delete;
    ~HeadlessContext();

    void make_current() const;

    // The loader for any such context.
    static GLADapiproc load(const char* name);

private:
    struct Handles;
    std::unique_ptr<Handles> handles_;
};

}  // namespace glblur::cli

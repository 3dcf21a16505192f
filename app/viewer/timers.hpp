// GPU time for each pass. Results are collected frames later, when they are ready, so nothing stalls.
#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <vector>

#include "gl/object.hpp"

namespace glblur::viewer {

// Needs desktop GL.
class PassTimers {
public:
    explicit PassTimers(const gl::Context& gl) : gl_(gl) {}

    // A pass that is drawn in slices is begun and ended for each.
    void begin(int pass);
    void end();

    // Each closes a run of passes. An abandoned one is never reported.
    void finish_run();
    void abandon_run();

    // The milliseconds of each pass, in the latest run whose results have come in since the last call.
    std::optional<std::vector<double>> collect();
    [[nodiscard]] bool is_waiting() const { return !pending_.empty(); }

private:
    struct Measurement {
        gl::Query query;
        int pass = 0;
        long run = 0;
        bool ends_run = false;
        std::optional<GLuint64> by_the_clock{};
    };

    const gl::Context& gl_;
    std::deque<Measurement> pending_;
    std::vector<gl::Query> spare_;
    std::vector<double> partial_;
    long partial_run_ = 0;
    long run_ = 0;
    std::chrono::steady_clock::time_point started_;
};

}  // namespace glblur::viewer

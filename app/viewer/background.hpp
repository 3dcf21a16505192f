// Work off the render thread.
#pragma once

#include <atomic>
#include <future>
#include <optional>
#include <thread>

namespace glblur::viewer {

// How many tasks are running. The program does not wait for them when it ends.
inline std::atomic<int> running_tasks = 0;

// One task at a time. It must own all that it uses.
template <class Value>
class Background {
public:
    template <class Task>
    void start(Task task) {
        std::packaged_task<Value()> packaged(std::move(task));
        future_ = packaged.get_future();
        ++running_tasks;
        std::thread([work = std::move(packaged)]() mutable {
            work();
            work = {};
            --running_tasks;
        }).detach();
    }

    [[nodiscard]] bool is_busy() const { return future_.valid(); }

    // The result, once. Throws what the task threw.
    std::optional<Value> poll() {
        if (!is_busy() || future_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
            return std::nullopt;
        return future_.get();
    }

    void wait() const {
        if (is_busy()) future_.wait();
    }

private:
    std::future<Value> future_;
};

}  // namespace glblur::viewer

// A list of glass cards, as a value that is free to copy.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "glblur/effects.hpp"

namespace glblur::core {

class Cards {
public:
    Cards(const Glass& card) : Cards(std::vector{card}) {}
    explicit Cards(std::vector<Glass> cards)
        : owner_(std::make_shared<const std::vector<Glass>>(std::move(cards))), cards_(*owner_) {}

    // Allocates nothing, and lasts only as long as `cards`.
    static Cards borrowed(std::span<const Glass> cards) { return {nullptr, cards}; }

    [[nodiscard]] std::vector<Glass> copy() const { return {begin(), end()}; }
    [[nodiscard]] const Glass* begin() const { return cards_.data(); }
    [[nodiscard]] const Glass* end() const { return cards_.data() + cards_.size(); }
    bool operator==(const Cards& other) const { return std::ranges::equal(cards_, other.cards_); }

private:
    Cards(std::nullptr_t, std::span<const Glass> cards) : cards_(cards) {}

    std::shared_ptr<const std::vector<Glass>> owner_;
    std::span<const Glass> cards_;
};

}  // namespace glblur::core

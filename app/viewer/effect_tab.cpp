// The Effect tab.
#include <algorithm>
#include <cfloat>

#include "base/text.hpp"
#include "viewer/interface.hpp"

namespace glblur::viewer {
namespace {

Glass default_glass() {
    return {.corner_radius = 28.0f, .tint = {1.0f, 1.0f, 1.0f, 0.03f}, .grain = 0.04f};
}

VariableBlur default_gradient(VariableBlur::Mask mask) {
    if (mask == VariableBlur::Mask::linear) return {};
    return {.mask = mask, .from = {0.5f, 0.5f}, .sharp = 0.2f};
}

// Each card has its own place and size. They share a style, as on the command line.
core::Cards draw_glass(App& app, std::vector<Glass> cards) {
    const auto [width, height] = app.picture.size();
    note("Drag a card to move it, or its corner to resize it. All of them come from one blur.");
    app.chosen_card = std::min(app.chosen_card, cards.size() - 1);
    Glass glass = cards[app.chosen_card];
    slider("Width", glass.width, 1.0f, static_cast<float>(width), "%.0f px", "The card's width");
    slider("Height", glass.height, 1.0f, static_cast<float>(height), "%.0f px", "The card's height");
    cards[app.chosen_card] = glass;
    slider("Corners", glass.corner_radius, 0.0f, std::min(glass.width, glass.height) / 2, "%.0f px",
           "The corners' radius");
    ImGui::ColorEdit3(row("Tint").c_str(), glass.tint.data(), ImGuiColorEditFlags_Float);
    tooltip("A colour laid over the blur");
    slider("Tint share", glass.tint[3], 0.0f, 1.0f, "%.3f", "How much of the tint is laid on", true);
    slider("Grain", glass.grain, 0.0f, 1.0f, "%.2f", "Noise that moves with the card");
    slider("Opacity", glass.opacity, 0.0f, 1.0f, "%.2f", "From the sharp picture to the whole card");
    for (Glass& card : cards)
        card = {card.x,     card.y,      card.width,   card.height, glass.corner_radius,
                glass.tint, glass.grain, glass.opacity};

    const float half = (ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2;
    if (button("Add a card", "Another, over this one", half)) {
        glass.x += 0.2f * glass.width;
        glass.y += 0.2f * glass.height;
        cards.push_back(glass);
        app.chosen_card = cards.size() - 1;
    }
    ImGui::SameLine();
    ImGui::BeginDisabled(cards.size() == 1);
    if (button("Remove it", "The card that was last dragged", half))
        cards.erase(cards.begin() + static_cast<std::ptrdiff_t>(app.chosen_card));
    ImGui::EndDisabled();
    picture::Settings& settings = app.state.edited();
    if (!settings.mask &&
        button("Open a shape...", "A grey picture: each card is cut away where it is black", -FLT_MIN))
        app.choose_mask();
    if (settings.mask && button("Drop the shape", "Back to rounded rectangles", -FLT_MIN)) {
        settings.mask = nullptr;
        settings.mask_path.clear();
    }
    return core::Cards(std::move(cards));
}

void draw_variable(App& app, VariableBlur& variable) {
    note(
        "Each pixel gets its own sigma, from 0 up to the one above. Drag the gradient's ends on the "
        "picture.");
    if (VariableBlur::Mask mask = variable.mask; combo("Mask", mask, "Where the picture is sharp"))
        return app.set_effect(default_gradient(mask));
    if (variable.mask != VariableBlur::Mask::texture) {
        slider("From", variable.from, "Where it is sharp: x and y, as shares of the picture");
        slider("To", variable.to, "Where it reaches the whole sigma");
    }
    slider("Sharp", variable.sharp, 0.0f, 0.95f, "%.2f", "The share of the way that stays sharp");
    checkbox("Keep sharp things out", variable.keeps_sharp_out,
             "They then cast no halo into the blur around them");
    row("");
    if (button("Open a mask...", "A grey picture: black stays sharp, and white takes the whole sigma",
               -FLT_MIN))
        app.choose_mask();
}

void draw_bloom(Bloom& bloom) {
    note("Scatters light through Gaussians of sigma, twice sigma, and so on.");
    slider("Strength", bloom.strength, 0.0f, 1.0f, "%.2f", "The share of the light that scatters");
    slider("Threshold", bloom.threshold, 0.0f, 100.0f, "%.1f", "Only light above this scatters; white is 1",
           true);
    slider("Knee", bloom.knee, 0.0f, 1.0f, "%.2f", "How softly the threshold sets in");
    if (bool clamps = bloom.clamp.has_value();
        checkbox("Clamp fireflies", clamps, "Limit what one pixel may scatter"))
        bloom.clamp = clamps ? std::optional(16.0f) : std::nullopt;
    if (bloom.clamp)
        slider("Clamp", *bloom.clamp, 0.1f, 1000.0f, "%.1f",
               "The most light that one pixel scatters; white is 1", true);
    heading("Weights");
    const auto count = static_cast<float>(bloom.weights.size());
    const float width =
        (ImGui::GetContentRegionAvail().x - (count - 1) * ImGui::GetStyle().ItemSpacing.x) / count;
    for (std::size_t index = 0; index < bloom.weights.size(); ++index) {
        if (index > 0) ImGui::SameLine();
        ImGui::BeginGroup();
        ImGui::VSliderFloat(cat("##weight", index).c_str(), {width, points(96)}, &bloom.weights[index], 0.0f,
                            1.0f, "", ImGuiSliderFlags_AlwaysClamp);
        tooltip(cat("The weight of the Gaussian at ", 1 << index, " times sigma"));
        const std::string label = cat(1 << index);
        ImGui::SetCursorPosX(ImGui::GetCursorPosX() +
                             std::max(width - ImGui::CalcTextSize(label.c_str()).x, 0.0f) / 2);
        ImGui::TextDisabled("%s", label.c_str());
        ImGui::EndGroup();
    }
}

}  // namespace

void draw_effect_tab(App& app) {
    core::Effect& effect = app.state.edited().effect;
    auto chosen = static_cast<int>(effect.index());
    if (combo("Effect", chosen,
              {{"none", "The plain blur"},
               {"glass", "A frosted card"},
               {"variable", "A sigma for each pixel"},
               {"bloom", "A glow around bright light"},
               {"radial", "Zoom or spin about a point"}},
              "What the blur is used for")) {
        const std::array<core::Effect, 5> defaults{{{},
                                                    default_glass(),
                                                    default_gradient(VariableBlur::Mask::band),
                                                    Bloom{.strength = 0.3f},
                                                    RadialBlur{}}};
        app.set_effect(defaults[chosen]);
    }
    if (auto* cards = std::get_if<core::Cards>(&effect)) {
        *cards = draw_glass(app, cards->copy());
    } else if (auto* radial = std::get_if<RadialBlur>(&effect)) {
        note(
            "Drag the centre on the picture. Sigma is the blur's length at half of the picture's diagonal "
            "from there.");
        combo("Motion", radial->motion, "Which way the picture moves");
        slider("Centre", radial->centre, "x and y, as shares of the picture");
    } else if (auto* variable = std::get_if<VariableBlur>(&effect)) {
        draw_variable(app, *variable);
    } else if (auto* bloom = std::get_if<Bloom>(&effect)) {
        draw_bloom(*bloom);
    } else {
        note(
            "Glass blurs a card over the picture. Variable blur gives each pixel its own sigma. Bloom makes "
            "bright light glow. Radial blur zooms or spins.");
    }
}

}  // namespace glblur::viewer

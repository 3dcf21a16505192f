// The parts of the interface. Each is called once a frame, between Dear ImGui's NewFrame and Render.
#pragma once

#include "viewer/app.hpp"
#include "viewer/widgets.hpp"

namespace glblur::viewer {

struct Area {
    ImVec2 start;
    ImVec2 size;

    [[nodiscard]] ImVec2 end() const { return add(start, size); }
};

// actions.cpp
void handle_key(App& app, const KeyPress& press);
float draw_menu(App& app);  // returns its height
void draw_help(App& app);

// stage.cpp: the picture's area. Returns what Display must draw under it.
std::vector<Layer> draw_stage(App& app, const Area& whole);

// strip.cpp
void draw_pass_strip(App& app, const Area& area);

// panel.cpp and its tabs
void draw_panel(App& app, const Area& area);
void draw_blur_tab(App& app);
void draw_effect_tab(App& app);
void draw_plots_tab(App& app);
void draw_export_tab(App& app);
void draw_wide_export(App& app, const Area& area);

}  // namespace glblur::viewer

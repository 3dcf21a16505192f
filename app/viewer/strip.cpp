// The strip of passes: each one's image, size, fetches and time.
#include <algorithm>

#include "base/text.hpp"
#include "viewer/interface.hpp"

namespace glblur::viewer {

void draw_pass_strip(App& app, const Area& area) {
    begin_region("passes", area.start, area.size, ImGuiWindowFlags_HorizontalScrollbar);
    const std::vector<PassInfo>& passes = app.sides[app.state.edited_index()].passes();
    if (passes.empty()) note("There are no passes to show.");
    const float gap = points(10);
    const auto count = static_cast<float>(passes.size());
    const ImVec2 room{
        std::clamp((ImGui::GetContentRegionAvail().x - gap * (count - 1)) / count, points(124), points(150)),
        points(84)};
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {gap, points(2)});
    int number = 0;
    for (const PassInfo& pass : passes) {
        if (number++ > 0) ImGui::SameLine();
        ImGui::BeginGroup();
        const ImVec2 start = ImGui::GetCursorScreenPos();
        const ImVec2 size{static_cast<float>(std::max(pass.size[0], 1)),
                          static_cast<float>(std::max(pass.size[1], 1))};
        const float scale = std::min(room.x / size.x, room.y / size.y);
        if (pass.thumbnail.texture != 0) {
            ImGui::GetWindowDrawList()->AddImage(texture_id(pass.thumbnail.texture), start,
                                                 add(start, {scale * size.x, scale * size.y}));
        }
        ImGui::Dummy({room.x, room.y + points(3)});
        ImGui::Text("%d  %s", number, pass.label);
        ImGui::TextDisabled("%d x %d", pass.size[0], pass.size[1]);
        ImGui::TextDisabled("%s", cat(pass.fetches, pass.fetches == 1 ? " fetch, " : " fetches, ",
                                      significant(pass.milliseconds, pass.milliseconds < 100 ? 2 : 5), " ms")
                                      .c_str());
        ImGui::EndGroup();
        tooltip("What this pass wrote, borders included, with its fetches for each texel and its GPU time");
    }
    ImGui::PopStyleVar();
    ImGui::End();
}

}  // namespace glblur::viewer

#include "export/translate.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "base/text.hpp"

namespace glblur::exporter {
namespace {

// Words, comments and single other characters, which together are the text.
std::vector<std::string> tokens_of(const std::string& text) {
    const auto is_word = [](char c) {
        return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    };
    std::vector<std::string> tokens;
    for (std::size_t at = 0; at < text.size();) {
        std::size_t end = at + 1;
        if (text.compare(at, 2, "//") == 0) end = std::min(text.find('\n', at), text.size());
        while (is_word(text[at]) && end < text.size() && is_word(text[end])) ++end;
        tokens.push_back(text.substr(at, end - at));
        at = end;
    }
    // Room to look ahead.
    tokens.resize(tokens.size() + 4);
    return tokens;
}

std::string joined(const std::vector<std::string>& tokens) {
    std::string text;
    for (const std::string& token : tokens) text += token;
    return text;
}

// `open` is at the bracket that begins a list of arguments.
bool has_one_argument(const std::vector<std::string>& tokens, std::size_t open) {
    int depth = 0;
    for (std::size_t at = open; at < tokens.size(); ++at) {
        depth += tokens[at] == "(" ? 1 : tokens[at] == ")" ? -1 : 0;
        if (depth == 0 || (depth == 1 && tokens[at] == ",")) return depth == 0;
    }
    return false;
}

// Whether the variable declared at `at` changes before its function ends.
bool changes(const std::vector<std::string>& tokens, std::size_t at) {
    for (std::size_t use = at + 1;
         use + 4 < tokens.size() && !(tokens[use] == "}" && tokens[use - 1] == "\n"); ++use) {
        const bool is_changed = tokens[use + 1] == "+" || (tokens[use + 2] != " " && tokens[use + 3] == "=");
        if (tokens[use] == tokens[at] && is_changed) return true;
    }
    return false;
}

}  // namespace

std::string to_hlsl(const std::string& glsl) {
    const std::map<std::string, std::string> words{
        {"vec2", "float2"}, {"vec3", "float3"}, {"vec4", "float4"}, {"mix", "lerp"}, {"fract", "frac"}};
    std::vector<std::string> tokens = tokens_of(glsl);
    for (std::size_t at = 0; at + 4 < tokens.size(); ++at) {
        const bool is_global =
            tokens[at] == "float" && (at == 0 || tokens[at - 1] == "\n") && tokens[at + 3] == " ";
        if (is_global) tokens[at] = "static float";
        const auto word = words.find(tokens[at]);
        if (word == words.end()) continue;
        // HLSL spreads a scalar by a cast, not by a constructor.
        const bool spreads =
            tokens[at].starts_with("vec") && tokens[at + 1] == "(" && has_one_argument(tokens, at + 1);
        tokens[at] = spreads ? cat("(", word->second, ")") : word->second;
    }
    return joined(tokens);
}

std::string to_wgsl(const std::string& glsl) {
    const std::map<std::string, std::string> types{
        {"vec2", "vec2f"}, {"vec3", "vec3f"}, {"vec4", "vec4f"}, {"float", "f32"}, {"int", "i32"}};
    std::vector<std::string> tokens = tokens_of(glsl);
    std::string returned;  // while in a signature
    for (std::size_t at = 0; at + 4 < tokens.size(); ++at) {
        if (tokens[at] == ")" && !returned.empty()) tokens[at] += " -> " + std::exchange(returned, {});
        const auto type = types.find(tokens[at]);
        if (type == types.end()) continue;
        const bool begins_line = at == 0 || tokens[at - 1] == "\n";
        if (tokens[at + 1] == "(") {
            tokens[at] = type->second;
        } else if (!returned.empty()) {
            tokens[at] = tokens[at + 2] + ":";
            tokens[at + 2] = type->second;
            at += 2;
        } else if (tokens[at + 3] == "(") {
            returned = type->second;
            tokens[at] = "fn";
        } else {
            tokens[at] = begins_line ? "var<private>" : changes(tokens, at + 2) ? "var" : "let";
        }
    }
    return joined(tokens);
}

}  // namespace glblur::exporter

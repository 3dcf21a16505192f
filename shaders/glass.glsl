// A frosted card: the blur inside a rounded rectangle, and the sharp backdrop under its antialiased rim.

uniform vec4 card;   // xy: centre; zw: half of the size, in pixels
uniform vec4 style;  // x: corner radius; y: grain
uniform vec4 tint;

float distance_outside(vec2 from_centre) {
    vec2 past_corner = abs(from_centre) - card.zw + style.x;
    return length(max(past_corner, 0.0)) + min(max(past_corner.x, past_corner.y), 0.0) - style.x;
}

// From -1 to 1.
float noise(vec2 cell) {
    uint bits = uint(int(cell.x) + 65536) * 0x9e3779b1u ^ uint(int(cell.y) + 65536) * 0x85ebca77u;
    bits = (bits ^ (bits >> 15)) * 0x2c1b3c6du;
    return float(int((bits ^ (bits >> 13)) >> 16)) / 32768.0 - 1.0;
}

void main() {
    vec2 from_centre = gl_FragCoord.xy - card.xy;
    float cover = clamp(0.5 - distance_outside(from_centre), 0.0, 1.0);
    vec4 frosted = mix(resampled(), vec4(tint.rgb, 1.0), tint.a);
    // The grain is tied to the card, and steps with it by whole pixels.
    frosted.rgb *= 1.0 + style.y * noise(floor(from_centre + card.zw));
    color = store(mix(fetch_second(), frosted, cover));
    if (cover == 0.0) discard;
}

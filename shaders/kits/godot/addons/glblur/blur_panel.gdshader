// Shows the blurred backdrop inside a rounded rectangle; see blur_panel.gd. Use this freely, with no attribution.
shader_type canvas_item;

uniform sampler2D backdrop : source_color, filter_linear, repeat_disable;
uniform vec2 size;
uniform float corner_radius;
uniform vec4 tint : source_color;

varying vec2 place;

void vertex() {
    place = VERTEX;
}

void fragment() {
    vec2 past_corner = abs(place - 0.5 * size) - 0.5 * size + corner_radius;
    float outside = length(max(past_corner, vec2(0.0))) + min(max(past_corner.x, past_corner.y), 0.0) - corner_radius;
    vec3 frosted = mix(texture(backdrop, SCREEN_UV).rgb, tint.rgb, tint.a);
    COLOR *= vec4(frosted, clamp(0.5 - outside / max(length(dFdx(place)), 0.0001), 0.0, 1.0));
}

#version 450
// After a change: glslangValidator -V -x glblur.vert -o glblur.vert.inc. Use this freely, with no attribution.
layout(push_constant) uniform Settings { vec4 map; vec4 taps; vec4 mode; };  // a glblur_mini_pass
layout(location = 0) out vec2 place;

void main() {
    vec2 uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2.0;
    place = uv * map.xy + map.zw;
    gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
}

#version 330 core
// triangle.vert for the library's passes. Working the position out here spares every fragment the uniform
// loads, and lets a mobile GPU start the fetch before the fragment shader runs.
uniform vec3 viewport;      // xy: its size; z: -1 if the host has turned clip space upside down
uniform vec4 placement;     // xy: input texels for each output texel; zw: where the output begins
uniform vec4 input_extent;
out vec2 position;
flat out vec4 extent;

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    position = placement.zw + placement.xy * corner * viewport.xy;
    extent = input_extent;
    gl_Position = vec4((corner * 2.0 - 1.0) * vec2(1.0, viewport.z), 0.0, 1.0);
}

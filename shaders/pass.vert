#version 330 core
// triangle.vert for the library's passes. It hands on their settings, because a software renderer reads an input
// several times as fast as a uniform or gl_FragCoord. None is flat, which would cost ANGLE a geometry shader.
uniform vec4 pass[5];  // see fetch.glsl. The last: xy, the viewport; z, -1 if clip space is upside down
uniform vec4 short_line[6];
out vec2 position;
out vec4 passed[4];
out vec4 passed_line[6];

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    position = pass[0].zw + pass[0].xy * corner * pass[4].xy;
    for (int index = 0; index < 4; ++index) passed[index] = pass[index];
    for (int index = 0; index < 6; ++index) passed_line[index] = short_line[index];
    gl_Position = vec4((corner * 2.0 - 1.0) * vec2(1.0, pass[4].z), 0.0, 1.0);
}

// Gaussian blur, made by: glblur export --target shadertoy --sigma 16
// Paste each section into the tab of its name, and set its channel as it says. Sigma is in the viewport's pixels.
// The code sees to the edges, the colour space and alpha.
// No tab is free for decoding the picture, so each fetch of the first reads four texels.
// Each side of the viewport must be at least 7 pixels.
// 3.528 fetches a pixel. At most 0.61 of an 8-bit code from the exact blur for values up to 1, before rounding.
// Use this freely, with no attribution.

// ---- Buffer A ----
// iChannel0: your picture or video, with filter linear and wrap clamp

vec4 srgb_to_light(vec4 color) {
    vec3 curve = pow((max(color.rgb, vec3(0.04045)) + 0.055) / 1.055, vec3(2.4));
    return vec4(mix(curve, color.rgb / 12.92, step(color.rgb, vec3(0.04045))), color.a);
}

vec4 premultiply(vec4 color) {
    return vec4(color.rgb * color.a, color.a);
}

vec4 texel(vec2 centre) {
    vec2 size = iResolution.xy;
    vec2 at = clamp(centre, vec2(0.5), size - 0.5);
    return premultiply(srgb_to_light(textureLod(iChannel0, at / size, 0.0)));
}

vec4 bilinear(vec2 at) {
    vec2 corner = floor(at - 0.5) + 0.5;
    vec2 past = at - corner;
    vec4 lower = mix(texel(corner), texel(corner + vec2(1.0, 0.0)), past.x);
    vec4 upper = mix(texel(corner + vec2(0.0, 1.0)), texel(corner + 1.0), past.x);
    return mix(lower, upper, past.y);
}

vec4 fetch(vec2 at, float weight) {
    return bilinear(at) * weight;
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    fragColor = vec4(0.0);
    if (any(greaterThan(fragCoord, ceil(iResolution.xy / vec2(8.0, 8.0)) + vec2(4.0, 4.0)))) return;
    vec2 at = vec2(-16.0, -16.0) + vec2(8.0, 8.0) * fragCoord;
    const vec2 across[11] = vec2[](
        vec2(-9.7421875, 0.008686661),
        vec2(-7.8789062, 0.032236096),
        vec2(-5.921875, 0.07119545),
        vec2(-3.9375, 0.125),
        vec2(-1.9804688, 0.1701179),
        vec2(0.0, 0.18552779),
        vec2(1.9804688, 0.1701179),
        vec2(3.9375, 0.125),
        vec2(5.921875, 0.07119545),
        vec2(7.8789062, 0.032236096),
        vec2(9.7421875, 0.008686661));
    const vec2 down[11] = vec2[](
        vec2(-9.7421875, 0.008686661),
        vec2(-7.8789062, 0.032236096),
        vec2(-5.921875, 0.07119545),
        vec2(-3.9375, 0.125),
        vec2(-1.9804688, 0.1701179),
        vec2(0.0, 0.18552779),
        vec2(1.9804688, 0.1701179),
        vec2(3.9375, 0.125),
        vec2(5.921875, 0.07119545),
        vec2(7.8789062, 0.032236096),
        vec2(9.7421875, 0.008686661));
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 121; ++i) {
        vec2 x = across[i % 11], y = down[i / 11];
        sum += fetch(at + vec2(x.x, y.x), x.y * y.y);
    }
    fragColor = sum;
}

// ---- Buffer B ----
// iChannel0: Buffer A, with filter linear and wrap clamp

vec4 fetch(vec2 at, float weight) {
    vec2 size = ceil(iResolution.xy / vec2(8.0, 8.0)) + vec2(4.0, 4.0);
    return textureLod(iChannel0, min(at, size - 0.5) / iResolution.xy, 0.0) * weight;
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    fragColor = vec4(0.0);
    if (any(greaterThan(fragCoord, ceil(iResolution.xy / vec2(8.0, 8.0)) + vec2(5.0, 5.0)))) return;
    vec2 at = vec2(-0.5, -0.5) + fragCoord;
    vec2 direction = vec2(1.0, 0.0);
    vec4 sum = fetch(at - 7.5820312 * direction, 3.472837e-05);
    sum += fetch(at - 5.6328125 * direction, 0.0021511458);
    sum += fetch(at - 3.71875 * direction, 0.040988263);
    sum += fetch(at - 1.84375 * direction, 0.2402444);
    sum += fetch(at, 0.43316293);
    sum += fetch(at + 1.84375 * direction, 0.2402444);
    sum += fetch(at + 3.71875 * direction, 0.040988263);
    sum += fetch(at + 5.6328125 * direction, 0.0021511458);
    sum += fetch(at + 7.5820312 * direction, 3.472837e-05);
    fragColor = sum;
}

// ---- Buffer C ----
// iChannel0: Buffer B, with filter linear and wrap clamp

vec4 fetch(vec2 at, float weight) {
    vec2 size = ceil(iResolution.xy / vec2(8.0, 8.0)) + vec2(5.0, 5.0);
    return textureLod(iChannel0, min(at, size - 0.5) / iResolution.xy, 0.0) * weight;
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    fragColor = vec4(0.0);
    if (any(greaterThan(fragCoord, ceil(iResolution.xy / vec2(8.0, 8.0)) + vec2(4.0, 4.0)))) return;
    vec2 at = vec2(0.5, 0.5) + fragCoord;
    vec2 direction = vec2(0.0, 1.0);
    vec4 sum = fetch(at - 7.5820312 * direction, 3.472837e-05);
    sum += fetch(at - 5.6328125 * direction, 0.0021511458);
    sum += fetch(at - 3.71875 * direction, 0.040988263);
    sum += fetch(at - 1.84375 * direction, 0.2402444);
    sum += fetch(at, 0.43316293);
    sum += fetch(at + 1.84375 * direction, 0.2402444);
    sum += fetch(at + 3.71875 * direction, 0.040988263);
    sum += fetch(at + 5.6328125 * direction, 0.0021511458);
    sum += fetch(at + 7.5820312 * direction, 3.472837e-05);
    fragColor = sum;
}

// ---- Buffer D ----
// iChannel0: Buffer C, with filter linear and wrap clamp

vec4 fetch(vec2 at, float weight) {
    vec2 size = ceil(iResolution.xy / vec2(8.0, 8.0)) + vec2(4.0, 4.0);
    return textureLod(iChannel0, min(at, size - 0.5) / iResolution.xy, 0.0) * weight;
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    fragColor = vec4(0.0);
    if (any(greaterThan(fragCoord, ceil(iResolution.xy / vec2(4.0, 4.0)) + vec2(2.0, 2.0)))) return;
    vec2 at = vec2(1.5, 1.5) + vec2(0.5, 0.5) * fragCoord;
    vec4 sum = fetch(at + vec2(-0.375, -0.375), 0.25);
    sum += fetch(at + vec2(0.375, -0.375), 0.25);
    sum += fetch(at + vec2(-0.375, 0.375), 0.25);
    sum += fetch(at + vec2(0.375, 0.375), 0.25);
    fragColor = sum;
}

// ---- Image ----
// iChannel0: Buffer D, with filter linear and wrap clamp

vec4 light_to_srgb(vec4 color) {
    vec3 curve = 1.055 * pow(max(color.rgb, vec3(0.0031308)), vec3(1.0 / 2.4)) - 0.055;
    return vec4(mix(curve, color.rgb * 12.92, step(color.rgb, vec3(0.0031308))), color.a);
}

vec4 fetch(vec2 at, float weight) {
    vec2 size = ceil(iResolution.xy / vec2(4.0, 4.0)) + vec2(2.0, 2.0);
    return textureLod(iChannel0, min(at, size - 0.5) / iResolution.xy, 0.0) * weight;
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec2 at = vec2(1.0, 1.0) + vec2(0.25, 0.25) * fragCoord;
    vec4 sum = fetch(at, 1.0);
    fragColor = vec4(light_to_srgb(sum).rgb, 1.0);
}

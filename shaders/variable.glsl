// One pass on one level of the variable blur. Each level serves an octave of sigmas, and hands the larger
// ones to the next. Where they overlap, both blur with the same sigma.
//
//     sigma     0 ..... 3 3.4 ........ 6 6.8 ................ 12 13.6
//     level 0   =========---
//     level 1           ---============---
//     level 2                          ---======================---

uniform sampler2D mask;
uniform vec4 on_frame;  // from gl_FragCoord to texture coordinates: xy scale, zw offset
uniform vec4 gradient;  // xy: where it starts; zw: scales texture coordinates to its length
uniform vec4 ramp;      // xy: its direction; z: the share that stays sharp; w: sigma at 1
uniform vec4 octave;    // sigmas: x the least; y, z where the handover starts and ends; w, past which to skip
uniform vec4 level;     // x: variance that resampling adds; y: pixels in a texel; z, w: for gaussian()

float sigma_at(vec2 texel) {
    vec2 at = clamp(on_frame.zw + on_frame.xy * texel, 0.0, 1.0);
    vec2 along = (at - gradient.xy) * gradient.zw;
#if defined(MASK_TEXTURE)
    float amount = textureLod(mask, at, 0.0).r;
#elif defined(MASK_RADIAL)
    float amount = length(along);
#elif defined(MASK_BAND)
    float amount = abs(dot(along, ramp.xy));
#else
    float amount = dot(along, ramp.xy);
#endif
    return ramp.w * clamp((amount - ramp.z) / (1.0 - ramp.z), 0.0, 1.0);
}

void main() {
    float sigma = sigma_at(gl_FragCoord.xy);
    float least_nearby = sigma;
#if DIRECTION == 0
    // The vertical pass reads this row for the rows around it too.
    vec2 around = vec2(0.0, 2.0 * octave.z / level.y);
    least_nearby = min(sigma, min(sigma_at(gl_FragCoord.xy - around), sigma_at(gl_FragCoord.xy + around)));
#endif
    float held = clamp(sigma, octave.x, octave.z);
    float sigma_texels = least_nearby > octave.w ? 0.0 : sqrt(max(held * held - level.x, 0.0)) / level.y;
    vec4 blurred = vec4(0.0);
    if (DIRECTION == 0 || sigma <= octave.w) {
        blurred = restore_weight(gaussian(position, texel_step, sigma_texels, level.z, level.w));
    }
#ifdef HAS_SECOND
    blurred = mix(blurred, fetch_second(), smoothstep(octave.y, octave.z, sigma));
#endif
    color = store(blurred);
}

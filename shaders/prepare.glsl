// Turns the source into values that may be averaged. That must come before any filtered fetch, which
// would mix codes, or the colours of transparent texels.

void main() {
    vec4 value = finite_or_zero(texelFetch(image, ivec2(gl_FragCoord.xy), 0));
#ifdef CORRECTS_DECODING
    value = srgb_to_light(round(light_to_srgb(value) * 255.0) / 255.0);
#endif
#if defined(SOURCE_DECODES)
    value = srgb_to_light(value);
#elif defined(SOURCE_ENCODES)
    value = light_to_srgb(value);
#endif
#ifdef PREMULTIPLIES
    value = premultiply(value);
#endif
    color = store(value);
}

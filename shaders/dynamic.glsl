// Linear sampling for a sigma that is known only in the shader.

// Blurs along `stride`, which is one texel long, out to `cut` sigmas.
vec4 gaussian(vec2 at, vec2 stride, float sigma, float cut) {
    float falloff = -0.5 / max(sigma * sigma, 0.01);
    float total = 0.0;
    vec4 sum = vec4(0.0);
    for (int pair = 0; pair < 4096; pair++) {
        float inner = 2.0 * float(pair);
        // Each side has half of the centre's weight.
        float inner_weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0);
        float outer_weight = exp(falloff * (inner + 1.0) * (inner + 1.0));
        float weight = inner_weight + outer_weight;
        vec2 offset = stride * (inner + outer_weight / max(weight, 1e-30));
        sum += fetch(at - offset, weight) + fetch(at + offset, weight);
        total += 2.0 * weight;
        if (inner + 1.5 > cut * sigma) { break; }
    }
    return sum / total;
}

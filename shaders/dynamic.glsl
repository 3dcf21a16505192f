// Linear sampling for a sigma that is known only in the shader.

// Blurs along `stride`, which is one texel long, out to `cut` sigmas. A GPU places a fetch only to 1/256 of a
// texel, which would lose a tiny weight beside a large one, so below `pairs_from` each texel is fetched alone.
vec4 gaussian(vec2 at, vec2 stride, float sigma, float cut, float pairs_from) {
    float falloff = -0.5 / max(sigma * sigma, 0.01);
    float pairs = step(pairs_from, sigma);
    float total = 0.0;
    vec4 sum = vec4(0.0);
    for (int index = 0; index < 16384; index++) {
        float inner = (1.0 + pairs) * float(index);
        // Each side has half of the centre's weight.
        float inner_weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0);
        float outer_weight = exp(falloff * (inner + 1.0) * (inner + 1.0)) * pairs;
        float weight = inner_weight + outer_weight;
        vec2 offset = stride * (inner + floor(256.0 * outer_weight / max(weight, 1e-30) + 0.5) / 256.0);
        sum += fetch(at - offset, weight) + fetch(at + offset, weight);
        total += 2.0 * weight;
        if (inner + pairs + 0.5 > cut * sigma) { break; }
    }
    return sum / total;
}

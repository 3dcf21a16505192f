// glblur for PixiJS 8, on WebGL 2 or WebGPU: a true Gaussian blur that stands in for BlurFilter.
//
//     import { GaussianBlurFilter } from "./glblur-pixi.js";
//     const blur = new GaussianBlurFilter({ strength: 8 });   // or { sigma: 10 }; set either at any time
//     sprite.filters = [blur];
//
// A strength gives the width that BlurFilter has by default; quality and kernelSize are not needed. Sigma is in the
// stage's units, up to 1000 pixels. The result is within one 8-bit code of the exact blur in linear light.
//
// The padding follows sigma, up to 1024, and a larger padding makes PixiJS take larger textures. To animate sigma
// with no allocation, give a fixed padding, or set repeatEdgePixels, which needs none.
//
// Use this freely, with no attribution.

import { Filter, GlProgram, GpuProgram, RenderTexture } from "pixi.js";

const [FETCH, FOUR, LINE] = [0, 1, 2]; // one fetch, four, or a Gaussian line
const TARGET = -1;
const SIGMAS_OF_ALL_IMAGES = [1, 3, 4, 8, 16, 32, 64, 128];

/**
 * Each pass reads what the one before it wrote, at uv * map.xy + map.zw. taps.xy is the offset of four fetches, or
 * a line's step; taps.zw are a line's sigma and first texel. An image's size depends only on the frame's.
 * @typedef {{kind: number, image: number, width: number, height: number, map: number[], taps: number[]}} BlurPass
 */

/**
 * Halves the frame until sigma is 2 to 4 texels, runs the two Gaussian lines there, and doubles back. Resampling
 * blurs too, so its variance is taken off sigma's, and nothing pops as the levels change. Each level has a border
 * of two texels, which makes clamping there the same as clamping the frame.
 * @param {number} width
 * @param {number} height
 * @param {number} sigma
 * @param {boolean} converts Begin with a pass for decoding, because a filtered fetch would mix codes.
 * @returns {BlurPass[]}
 */
export function plan(width, height, sigma, converts) {
  if (typeof sigma !== "number" || !(sigma >= 0 && sigma <= 1000)) {
    throw new RangeError(`glblur: sigma is ${sigma}; it must be a number from 0 to 1000`);
  }
  if (![width, height].every((side) => Number.isInteger(side) && side >= 1)) {
    throw new RangeError(`glblur: the size is ${width}x${height}; each side must be a whole number from 1`);
  }
  /** @type {BlurPass[]} */
  const passes = [];
  let from = [0, 0];
  /** @type {(kind: number, image: number, to: number[], step?: number[], lineSigma?: number) => void} */
  const add = (kind, image, to, step = [0, 0], lineSigma = 0) => {
    const [x, y] = [width, height].map((side, axis) => {
      const [inBorder, outBorder] = [from[axis] ? 2 : 0, to[axis] ? 2 : 0];
      const input = Math.ceil(side / 2 ** from[axis]) + 2 * inBorder;
      const output = Math.ceil(side / 2 ** to[axis]) + 2 * outBorder;
      const scale = 2 ** (to[axis] - from[axis]);
      return [output, (output * scale) / input, (inBorder - outBorder * scale) / input, step[axis] / input];
    });
    // A line that halves the image is centred between two texels.
    const first = kind === LINE && to[0] + to[1] > from[0] + from[1] ? 0.5 : 0;
    const taps = [x[3], y[3], lineSigma, first];
    passes.push({ kind, image, width: x[0], height: y[0], map: [x[1], y[1], x[2], y[2]], taps });
    from = to;
  };
  let variance = sigma * sigma;
  if (converts) add(FETCH, 14, [0, 0]);
  if (sigma >= 2.625 && sigma < 4) {
    // Too narrow for a plain halving, so the lines do that, and [1 5 10 10 5 1] doubles back.
    add(LINE, 13, [1, 0], [1, 0], Math.sqrt(variance - 1.25));
    add(LINE, 1, [1, 1], [0, 1], Math.sqrt(variance - 1.25));
    add(FOUR, TARGET, [0, 0], [0.375, 0.375]);
    return passes;
  }
  // Each halving with [1 3 3 1], and each doubling, adds 0.75 squared texels of its finer level.
  let levels = 0;
  for (; levels < 6 && sigma >= 4 << levels; levels++) {
    add(FOUR, levels + 1, [levels + 1, levels + 1], [0.75, 0.75]);
    variance -= 1.5 * 4 ** levels;
  }
  // A wide blur is smooth enough to skip level 1 on the way back, which adds 1 less.
  const skips = sigma >= 24;
  const rest = Math.sqrt(variance + Number(skips)) / 2 ** levels;
  add(LINE, levels ? levels + 6 : 0, [levels, levels], [1, 0], rest);
  add(LINE, levels || TARGET, [levels, levels], [0, 1], rest);
  while (levels-- > 0) if (levels !== 1 || !skips) add(FETCH, levels || TARGET, [levels, levels]);
  return passes;
}

const VERTEX_GLSL = `#version 300 es
in vec2 aPosition;
out vec2 place;
uniform vec4 uOutputFrame;
uniform vec4 uOutputTexture;
uniform vec4 map;
uniform vec4 part;
void main() {
    vec2 position = (aPosition * part.zw + uOutputFrame.xy) * 2.0 / uOutputTexture.xy - 1.0;
    gl_Position = vec4(position.x, position.y * uOutputTexture.z, 0.0, 1.0);
    place = aPosition * map.xy + map.zw;
}`;

const FRAGMENT_GLSL = `#version 300 es
precision highp float;
in vec2 place;
out vec4 finalColor;
uniform highp sampler2D uTexture;
uniform vec4 taps;
uniform vec4 part;
uniform vec4 mode;
vec4 fetch(vec2 at) {
    vec2 size = vec2(textureSize(uTexture, 0));
    return textureLod(uTexture, min(at * part.xy, part.xy - 0.5) / size, 0.0);
}
vec3 to_light(vec3 c) {
    return mix(pow((max(c, 0.04045) + 0.055) / 1.055, vec3(2.4)), c / 12.92, step(c, vec3(0.04045)));
}
vec3 to_codes(vec3 c) {
    return mix(1.055 * pow(max(c, 0.0031308), vec3(1.0 / 2.4)) - 0.055, c * 12.92, step(c, vec3(0.0031308)));
}
// Two texels to a fetch, placed on the grid of 1/256 that a GPU's filter has. That grid would lose a tiny
// weight beside a large one, so below sigma 0.6 each texel is fetched alone.
vec4 gaussian(vec2 at, vec2 stride, float sigma, float first) {
    float falloff = -0.5 / max(sigma * sigma, 0.01);
    float pairs = step(0.6, sigma);
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (float inner = first; inner - 0.5 <= 4.0 * sigma; inner += 1.0 + pairs) {
        float outer = exp(falloff * (inner + 1.0) * (inner + 1.0)) * pairs;
        float weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0) + outer;
        vec2 offset = stride * (inner + floor(256.0 * outer / weight + 0.5) / 256.0);
        sum += (fetch(at - offset) + fetch(at + offset)) * weight;
        total += 2.0 * weight;
    }
    return sum / total;
}
vec4 blurred(vec2 at) {
    if (mode.x == 2.0) return gaussian(at, taps.xy, taps.z, taps.w);
    if (mode.x == 0.0) return fetch(at);
    vec2 across = vec2(taps.x, -taps.y);
    return (fetch(at - taps.xy) + fetch(at + taps.xy) + fetch(at - across) + fetch(at + across)) * 0.25;
}
void main() {
    // The gain evens out GPUs that cut half floats off and those that round them.
    vec4 color = blurred(place) * 1.00017;
    // PixiJS multiplies sRGB codes by alpha.
    if (mode.y > 0.0) color.rgb = to_light(color.rgb / max(color.a, 1e-6)) * color.a;
    if (mode.w > 0.0) color.rgb = to_codes(color.rgb / max(color.a, 1e-6)) * color.a;
    finalColor = color;
}`;

const WGSL = `
struct GlobalFilterUniforms {
    uInputSize: vec4<f32>, uInputPixel: vec4<f32>, uInputClamp: vec4<f32>,
    uOutputFrame: vec4<f32>, uGlobalFrame: vec4<f32>, uOutputTexture: vec4<f32>,
};
struct Settings { map: vec4<f32>, taps: vec4<f32>, part: vec4<f32>, mode: vec4<f32>, };
@group(0) @binding(0) var<uniform> gfu: GlobalFilterUniforms;
@group(0) @binding(1) var uTexture: texture_2d<f32>;
@group(0) @binding(2) var uSampler: sampler;
@group(1) @binding(0) var<uniform> settings: Settings;

struct Corner { @builtin(position) position: vec4<f32>, @location(0) place: vec2<f32> };

@vertex fn cover(@location(0) aPosition: vec2<f32>) -> Corner {
    let position = (aPosition * settings.part.zw + gfu.uOutputFrame.xy) * 2.0 / gfu.uOutputTexture.xy - 1.0;
    let place = aPosition * settings.map.xy + settings.map.zw;
    return Corner(vec4f(position.x, position.y * gfu.uOutputTexture.z, 0.0, 1.0), place);
}
fn fetch(at: vec2f) -> vec4f {
    let size = vec2f(textureDimensions(uTexture));
    return textureSampleLevel(uTexture, uSampler, min(at * settings.part.xy, settings.part.xy - 0.5) / size, 0.0);
}
fn to_light(c: vec3f) -> vec3f {
    return select(pow((c + 0.055) / 1.055, vec3f(2.4)), c / 12.92, c <= vec3f(0.04045));
}
fn to_codes(c: vec3f) -> vec3f {
    return select(1.055 * pow(c, vec3f(1.0 / 2.4)) - 0.055, c * 12.92, c <= vec3f(0.0031308));
}
// Two texels to a fetch, placed on the grid of 1/256 that a GPU's filter has. That grid would lose a tiny
// weight beside a large one, so below sigma 0.6 each texel is fetched alone.
fn gaussian(at: vec2f, stride: vec2f, sigma: f32, first: f32) -> vec4f {
    let falloff = -0.5 / max(sigma * sigma, 0.01);
    let pairs = step(0.6, sigma);
    var sum = vec4f(0.0);
    var total = 0.0;
    for (var inner = first; inner - 0.5 <= 4.0 * sigma; inner += 1.0 + pairs) {
        let outer = exp(falloff * (inner + 1.0) * (inner + 1.0)) * pairs;
        let weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0) + outer;
        let offset = stride * (inner + floor(256.0 * outer / weight + 0.5) / 256.0);
        sum += (fetch(at - offset) + fetch(at + offset)) * weight;
        total += 2.0 * weight;
    }
    return sum / total;
}
fn blurred(at: vec2f, kind: f32, taps: vec4f) -> vec4f {
    if (kind == 2.0) { return gaussian(at, taps.xy, taps.z, taps.w); }
    if (kind == 0.0) { return fetch(at); }
    let across = vec2f(taps.x, -taps.y);
    return (fetch(at - taps.xy) + fetch(at + taps.xy) + fetch(at - across) + fetch(at + across)) * 0.25;
}
@fragment fn blur(@location(0) place: vec2<f32>) -> @location(0) vec4<f32> {
    let color = blurred(place, settings.mode.x, settings.taps) * 1.00017;
    var rgb = color.rgb;
    if (settings.mode.y > 0.0) { rgb = to_light(rgb / max(color.a, 1e-6)) * color.a; }
    if (settings.mode.w > 0.0) { rgb = to_codes(rgb / max(color.a, 1e-6)) * color.a; }
    return vec4f(rgb, color.a);
}`;

const SIGMA_OF_STRENGTH = 1.2923; // of BlurFilter's five weights

export class GaussianBlurFilter extends Filter {
  #sigma = 0;
  #repeatEdgePixels = false;
  #hasFixedPadding;
  #settings;
  #room = [0, 0];
  /** @type {Map<number, RenderTexture>} */
  #images = new Map();

  /** @param {import("pixi.js").FilterOptions & {strength?: number, sigma?: number, repeatEdgePixels?: boolean}} [options] */
  constructor({ strength = 8, sigma = SIGMA_OF_STRENGTH * strength, repeatEdgePixels = false, ...options } = {}) {
    const vector = () => ({ value: new Float32Array(4), type: "vec4<f32>" });
    super({
      ...options,
      glProgram: GlProgram.from({ vertex: VERTEX_GLSL, fragment: FRAGMENT_GLSL, preferredFragmentPrecision: "highp" }),
      gpuProgram: GpuProgram.from({
        vertex: { source: WGSL, entryPoint: "cover" },
        fragment: { source: WGSL, entryPoint: "blur" },
      }),
      // part: the texels that the input holds, and the size to cover. mode: the kind, decode, unused, encode.
      resources: { settings: { map: vector(), taps: vector(), part: vector(), mode: vector() } },
    });
    this.#settings = this.resources.settings;
    this.#hasFixedPadding = options.padding !== undefined;
    this.#repeatEdgePixels = repeatEdgePixels;
    this.sigma = sigma;
  }

  get sigma() { return this.#sigma; }
  set sigma(sigma) {
    plan(1, 1, sigma, false);
    this.#sigma = sigma;
    if (!this.#hasFixedPadding) this.padding = this.#repeatEdgePixels ? 0 : Math.min(Math.ceil(3.3 * sigma) + 1, 1024);
  }

  get strength() { return this.#sigma / SIGMA_OF_STRENGTH; }
  set strength(strength) { this.sigma = SIGMA_OF_STRENGTH * strength; }

  get repeatEdgePixels() { return this.#repeatEdgePixels; }
  set repeatEdgePixels(repeats) {
    this.#repeatEdgePixels = repeats;
    this.sigma = this.#sigma;
  }

  /**
   * @override
   * @param {import("pixi.js").FilterSystem} system
   * @param {import("pixi.js").Texture} input
   * @param {import("pixi.js").RenderSurface} output
   * @param {boolean} clear
   */
  apply(system, input, output, clear) {
    const { frame, source } = input;
    let size = [frame.width, frame.height].map((side) => Math.round(side * source.resolution));
    const passes = plan(size[0], size[1], Math.min(this.#sigma * source.resolution, 1000), true);
    this.#allocate(system.renderer, source.pixelWidth, source.pixelHeight);
    const { blendMode } = this;
    const batch = /** @type {import("pixi.js").WebGPURenderer} */ (system.renderer).renderPipes.uniformBatch;
    for (const [index, pass] of passes.entries()) {
      const image = this.#images.get(pass.image);
      const { uniforms } = this.#settings;
      uniforms.map.set(pass.map);
      uniforms.taps.set(pass.taps);
      uniforms.part.set([...size, ...(image ? [pass.width, pass.height] : [frame.width, frame.height])]);
      uniforms.mode.set([pass.kind, Number(index === 0), 0, Number(!image)]);
      this.#settings.update();
      // WebGPU draws later, so each pass needs a copy of its own.
      if (batch) this.groups[1].setResource(batch.getUboResource(this.#settings), 0);
      this.blendMode = image ? "none" : blendMode;
      system.applyFilter(this, input, image ?? output, image ? true : clear);
      if (image) [input, size] = [image, [pass.width, pass.height]];
    }
  }

  /**
   * @override
   * @param {boolean} [destroyPrograms]
   */
  destroy(destroyPrograms) {
    for (const image of this.#images.values()) image.destroy(true);
    this.#images.clear();
    super.destroy(destroyPrograms);
  }

  /**
   * The images only grow, and each pass fills a corner, so that one filter can serve objects of many sizes.
   * @param {import("pixi.js").Renderer} renderer
   * @param {number} width
   * @param {number} height
   */
  #allocate(renderer, width, height) {
    if (width <= this.#room[0] && height <= this.#room[1]) return;
    this.#room = [Math.max(width, this.#room[0]), Math.max(height, this.#room[1])];
    for (const pass of SIGMAS_OF_ALL_IMAGES.flatMap((sigma) => plan(this.#room[0], this.#room[1], sigma, true))) {
      if (pass.image === TARGET) continue;
      const image = this.#images.get(pass.image) ??
        RenderTexture.create({ format: "rgba16float", resolution: 1, scaleMode: "linear", autoGarbageCollect: false });
      this.#images.set(pass.image, image.resize(pass.width, pass.height));
      // Now, or PixiJS would make it in the frame in which sigma first needs it.
      renderer.renderTarget.getGpuRenderTarget(renderer.renderTarget.getRenderTarget(image));
      renderer.texture.initSource(image.source);
    }
  }
}

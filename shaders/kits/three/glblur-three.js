// glblur for three.js (WebGLRenderer): a true Gaussian blur at any sigma.
//
//     import { GaussianBlurPass } from "./glblur-three.js";
//     const blur = new GaussianBlurPass({ sigma: 8 });   // set blur.sigma at any time
//     composer.addPass(blur);                            // last, or before an OutputPass
//
// With no composer, blur.apply(renderer, sourceTarget, otherTarget) blurs one render target into another, into
// itself, or with null onto the screen. The source keeps its default filter and wrapping.
//
// Sigma is in pixels, from 0 to 1000, and may change every frame: only a new size allocates. For values up to white
// the result is within one 8-bit code of the exact blur in linear light. Edges are clamped, alpha is
// premultiplied, and three.js sees to the colour spaces. Pixels are the buffer's, so they include the pixel ratio.
//
// Use this freely, with no attribution.

import { HalfFloatType, NoBlending, ShaderMaterial, WebGLRenderTarget } from "three";
import { FullScreenQuad, Pass } from "three/addons/postprocessing/Pass.js";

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

const vertexShader = `
uniform vec4 map;
varying vec2 place;
void main() {
    place = uv * map.xy + map.zw;
    gl_Position = vec4(position.xy, 0.0, 1.0);
}`;

const fragmentShader = `
uniform sampler2D image;
uniform vec4 taps;
uniform float kind;
varying vec2 place;
vec4 fetch(vec2 at) { return textureLod(image, at, 0.0); }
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
    if (kind == 2.0) return gaussian(at, taps.xy, taps.z, taps.w);
    if (kind == 0.0) return fetch(at);
    vec2 across = vec2(taps.x, -taps.y);
    return (fetch(at - taps.xy) + fetch(at + taps.xy) + fetch(at - across) + fetch(at + across)) * 0.25;
}
void main() {
    // The gain evens out GPUs that cut half floats off and those that round them.
    gl_FragColor = blurred(place) * 1.00017;
    #include <colorspace_fragment>
}`;

export class GaussianBlurPass extends Pass {
  #material = new ShaderMaterial({
    vertexShader, fragmentShader, blending: NoBlending, depthTest: false, depthWrite: false, toneMapped: false,
    uniforms: { image: { value: null }, map: { value: [] }, taps: { value: [] }, kind: { value: FETCH } },
  });
  #quad = new FullScreenQuad(this.#material);
  #size = "";
  /** @type {Map<number, WebGLRenderTarget>} */
  #images = new Map();

  /** @param {{sigma?: number}} [options] */
  constructor({ sigma = 8 } = {}) {
    super();
    this.sigma = sigma;
  }

  /**
   * @override
   * @param {import("three").WebGLRenderer} renderer
   * @param {WebGLRenderTarget} writeBuffer
   * @param {WebGLRenderTarget} readBuffer
   */
  render(renderer, writeBuffer, readBuffer) {
    this.apply(renderer, readBuffer, this.renderToScreen ? null : writeBuffer);
  }

  /**
   * @param {import("three").WebGLRenderer} renderer
   * @param {WebGLRenderTarget} source
   * @param {WebGLRenderTarget | null} target
   * @param {{sigma?: number}} [options]
   */
  apply(renderer, source, target, { sigma = this.sigma } = {}) {
    // A fractional pixel ratio gives a composer's buffers fractional sizes, which WebGL cuts off.
    const [width, height] = [source.width, source.height].map(Math.floor);
    const passes = plan(width, height, sigma, false);
    this.#allocate(renderer, width, height);
    const { uniforms } = this.#material;
    const previous = renderer.getRenderTarget();
    uniforms.image.value = source.texture;
    for (const pass of passes) {
      const image = this.#images.get(pass.image);
      [uniforms.map.value, uniforms.taps.value, uniforms.kind.value] = [pass.map, pass.taps, pass.kind];
      renderer.setRenderTarget(image ?? target);
      this.#quad.render(renderer);
      uniforms.image.value = image?.texture ?? null;
    }
    renderer.setRenderTarget(previous);
  }

  /** @override */
  dispose() {
    this.#freeImages();
    this.#material.dispose();
    this.#quad.dispose();
  }

  /** @type {(renderer: import("three").WebGLRenderer, width: number, height: number) => void} */
  #allocate = (renderer, width, height) => {
    if (this.#size === `${width}x${height}`) return;
    this.#freeImages();
    for (const pass of SIGMAS_OF_ALL_IMAGES.flatMap((sigma) => plan(width, height, sigma, false))) {
      if (pass.image === TARGET || this.#images.has(pass.image)) continue;
      const image = new WebGLRenderTarget(pass.width, pass.height, { type: HalfFloatType, depthBuffer: false });
      renderer.initRenderTarget(image);
      this.#images.set(pass.image, image);
    }
    this.#size = `${width}x${height}`;
  };

  #freeImages() {
    for (const image of this.#images.values()) image.dispose();
    this.#images.clear();
    this.#size = "";
  }
}

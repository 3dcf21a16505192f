// glblur for WebGPU: a true Gaussian blur at any sigma.
//
//     import { Blur } from "./glblur-webgpu.js";
//     const blur = new Blur(device);
//     blur.apply(texture, context.getCurrentTexture(), { sigma: 8 });   // or into any other texture
//
// Sigma is in pixels, from 0 to 1000, and may change every frame: only a new size allocates. For values up to white
// the result is within one 8-bit code of the exact blur in linear light. Edges are clamped.
//
// The source needs TEXTURE_BINDING, and the target RENDER_ATTACHMENT; they may be one texture. Each call submits
// its own commands, so submit those that draw the source first. "-srgb" and float formats hold light; any other is
// taken to hold sRGB codes. Alpha is premultiplied, unless the options say alpha: "straight" of the source.
//
// Use this freely, with no attribution.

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

const SHADER = `
struct Settings { map: vec4f, taps: vec4f, kind: f32, decodes: f32, premultiplies: f32, encodes: f32 }
@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;
@group(0) @binding(2) var<uniform> settings: Settings;

struct Corner { @builtin(position) position: vec4f, @location(0) place: vec2f }

@vertex fn cover(@builtin(vertex_index) index: u32) -> Corner {
    let uv = vec2f(f32(index & 1), f32(index >> 1)) * 2.0;
    return Corner(vec4f(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 0.0, 1.0), uv * settings.map.xy + settings.map.zw);
}
fn fetch(at: vec2f) -> vec4f { return textureSampleLevel(image, bilinear, at, 0.0); }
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
@fragment fn blur(corner: Corner) -> @location(0) vec4f {
    // The gain evens out GPUs that cut half floats off and those that round them.
    let color = blurred(corner.place, settings.kind, settings.taps) * 1.00017;
    var rgb = color.rgb;
    if (settings.decodes > 0.0) { rgb = to_light(rgb); }
    if (settings.premultiplies > 0.0) { rgb *= color.a; }
    if (settings.encodes > 0.0) { rgb = to_codes(rgb); }
    return vec4f(rgb, color.a);
}`;

const SLOT_FLOATS = 64; // each pass's settings begin at a multiple of 256 bytes

export class Blur {
  #device;
  #module;
  #layout;
  #sampler;
  #buffer;
  #settings = new Float32Array(16 * SLOT_FLOATS);
  #size = "";
  /** @type {Map<GPUTextureFormat, GPURenderPipeline>} */
  #pipelines = new Map();
  /** @type {Map<number, GPUTexture>} */
  #images = new Map();
  /** @type {WeakMap<GPUTexture, {view: GPUTextureView, group?: GPUBindGroup}>} */
  #handles = new WeakMap();

  /** @param {GPUDevice} device */
  constructor(device) {
    const visibility = GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT;
    this.#device = device;
    this.#module = device.createShaderModule({ code: SHADER });
    this.#layout = device.createBindGroupLayout({
      entries: [{ texture: {} }, { sampler: {} }, { buffer: { hasDynamicOffset: true } }].map(
        (entry, binding) => ({ binding, visibility, ...entry })),
    });
    this.#sampler = device.createSampler({ magFilter: "linear", minFilter: "linear" });
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    this.#buffer = device.createBuffer({ size: this.#settings.byteLength, usage });
  }

  /**
   * @param {GPUTexture} source
   * @param {GPUTexture} target The result is stretched to its size.
   * @param {{sigma: number, alpha?: "premultiplied" | "straight"}} options
   */
  apply(source, target, { sigma, alpha }) {
    const [decodes, encodes] = [source, target].map(({ format }) => !/srgb|float/.test(format));
    const premultiplies = alpha === "straight";
    const passes = plan(source.width, source.height, sigma, decodes || premultiplies);
    if (!(source.usage & GPUTextureUsage.TEXTURE_BINDING)) throw new TypeError("glblur: the source lacks TEXTURE_BINDING");
    if (!(target.usage & GPUTextureUsage.RENDER_ATTACHMENT)) throw new TypeError("glblur: the target lacks RENDER_ATTACHMENT");
    this.#allocate(source, decodes || premultiplies);

    const encoder = this.#device.createCommandEncoder({ label: "glblur" });
    let input = source;
    for (const [index, pass] of passes.entries()) {
      const output = this.#images.get(pass.image) ?? target;
      const does = [index === 0 && decodes, index === 0 && premultiplies, pass.image === TARGET && encodes];
      this.#settings.set([...pass.map, ...pass.taps, pass.kind, ...does.map(Number)], index * SLOT_FLOATS);
      const drawing = encoder.beginRenderPass({
        colorAttachments: [{ view: this.#handlesOf(output).view, loadOp: "clear", storeOp: "store" }],
      });
      drawing.setPipeline(this.#pipeline(output.format));
      drawing.setBindGroup(0, this.#groupOf(input), [4 * index * SLOT_FLOATS]);
      drawing.draw(3);
      drawing.end();
      input = output;
    }
    this.#device.queue.writeBuffer(this.#buffer, 0, this.#settings);
    this.#device.queue.submit([encoder.finish()]);
  }

  dispose() {
    this.#freeImages();
    this.#buffer.destroy();
  }

  /** @type {(source: GPUTexture, converts: boolean) => void} */
  #allocate = ({ width, height }, converts) => {
    if (this.#size === `${width}x${height}` && (!converts || this.#images.has(14))) return;
    this.#freeImages();
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT;
    for (const pass of SIGMAS_OF_ALL_IMAGES.flatMap((sigma) => plan(width, height, sigma, converts))) {
      if (pass.image === TARGET || this.#images.has(pass.image)) continue;
      const image = this.#device.createTexture({ size: [pass.width, pass.height], format: "rgba16float", usage });
      this.#images.set(pass.image, image);
      this.#groupOf(image);
    }
    this.#size = `${width}x${height}`;
  };

  #freeImages() {
    for (const image of this.#images.values()) image.destroy();
    this.#images.clear();
    this.#size = "";
  }

  /** @param {GPUTexture} texture */
  #handlesOf(texture) {
    const handles = this.#handles.get(texture) ?? { view: texture.createView({ mipLevelCount: 1 }) };
    this.#handles.set(texture, handles);
    return handles;
  }

  /** @param {GPUTexture} texture */
  #groupOf(texture) {
    const handles = this.#handlesOf(texture);
    return (handles.group ??= this.#device.createBindGroup({
      layout: this.#layout,
      entries: [handles.view, this.#sampler, { buffer: this.#buffer, size: 48 }].map(
        (resource, binding) => ({ binding, resource })),
    }));
  }

  /** @param {GPUTextureFormat} format */
  #pipeline(format) {
    const pipeline = this.#pipelines.get(format) ?? this.#device.createRenderPipeline({
      layout: this.#device.createPipelineLayout({ bindGroupLayouts: [this.#layout] }),
      vertex: { module: this.#module },
      fragment: { module: this.#module, targets: [{ format }] },
    });
    this.#pipelines.set(format, pipeline);
    return pipeline;
  }
}

// glblur for WebGL 2: a true Gaussian blur at any sigma.
//
//     import { Blur } from "./glblur-webgl2.js";
//     const blur = new Blur(gl);
//     blur.apply({ texture, width, height }, { framebuffer: null }, { sigma: 8 });   // null is the canvas
//
// Sigma is in pixels, from 0 to 1000, and may change every frame: only a new size allocates. For values up to white
// the result is within one 8-bit code of the exact blur in linear light. Edges are clamped.
//
// sRGB and float formats hold light; any other texture, and the canvas, is taken to hold sRGB codes. Alpha is
// premultiplied, unless the source says alpha: "straight", as an uploaded picture should. The target may hold the
// source's texture. All state that is touched is put back, and the colour mask is obeyed.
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

const VERTEX_SHADER = `
uniform vec4 settings[2];
out vec2 place;
out vec4 taps;
void main() {
    vec2 uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    place = uv * settings[0].xy + settings[0].zw;
    taps = settings[1];
    gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
}`;

const FRAGMENT_SHADER = `
uniform highp sampler2D image;
in vec2 place;
in vec4 taps;
out vec4 color;
vec4 fetch(vec2 at) { return textureLod(image, at, 0.0); }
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
    if (KIND == 2.0) return gaussian(at, taps.xy, taps.z, taps.w);
    if (KIND == 0.0) return fetch(at);
    vec2 across = vec2(taps.x, -taps.y);
    return (fetch(at - taps.xy) + fetch(at + taps.xy) + fetch(at - across) + fetch(at + across)) * 0.25;
}
void main() {
    // The gain evens out GPUs that cut half floats off and those that round them.
    color = blurred(place) * 1.00017;
    if (DECODES) color.rgb = to_light(color.rgb);
    if (PREMULTIPLIES) color.rgb *= color.a;
    if (ENCODES) color.rgb = to_codes(color.rgb);
}`;

/**
 * @typedef {{texture: WebGLTexture, width: number, height: number, alpha?: "premultiplied" | "straight"}} Source
 * @typedef {{framebuffer: WebGLFramebuffer | null, width?: number, height?: number}} Target
 *   Without a size it has the canvas's, or the source's. The result is stretched to it.
 */

export class Blur {
  #gl;
  #sampler;
  #noVertices;
  #size = "";
  /** @type {Map<string, {program: WebGLProgram, settings: WebGLUniformLocation | null}>} */
  #programs = new Map();
  /** @type {Map<number, {texture: WebGLTexture, framebuffer: WebGLFramebuffer}>} */
  #images = new Map();
  /** @type {WeakMap<object, boolean>} A query can cost more than the blur, so each format is asked for once. */
  #holdsCodes = new WeakMap();

  /** @param {WebGL2RenderingContext} gl After a lost context, make a new Blur. */
  constructor(gl) {
    if (!gl.getExtension("EXT_color_buffer_float") && !gl.getExtension("EXT_color_buffer_half_float")) {
      throw new Error("glblur: this context cannot draw to half floats");
    }
    this.#gl = gl;
    this.#noVertices = gl.createVertexArray();
    this.#sampler = gl.createSampler();
    gl.samplerParameteri(this.#sampler, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.samplerParameteri(this.#sampler, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.samplerParameteri(this.#sampler, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
    for (const kind of [FETCH, FOUR, LINE]) for (const encodes of [false, true]) this.#program(kind, { encodes });
  }

  /**
   * @param {Source} source
   * @param {Target} target
   * @param {{sigma: number}} options
   */
  apply(source, target, { sigma }) {
    const gl = this.#gl;
    plan(source.width, source.height, sigma, false);
    if (!(source.texture instanceof WebGLTexture)) throw new TypeError("glblur: source.texture is no texture");
    const switches = [gl.BLEND, gl.CULL_FACE, gl.DEPTH_TEST, gl.STENCIL_TEST, gl.SCISSOR_TEST, gl.RASTERIZER_DISCARD,
      gl.SAMPLE_ALPHA_TO_COVERAGE].filter((name) => gl.isEnabled(name));
    const unit = gl.getParameter(gl.ACTIVE_TEXTURE);
    gl.activeTexture(gl.TEXTURE0);
    const [program, vertices, framebuffer, texture, sampler, viewport] = [gl.CURRENT_PROGRAM, gl.VERTEX_ARRAY_BINDING,
      gl.DRAW_FRAMEBUFFER_BINDING, gl.TEXTURE_BINDING_2D, gl.SAMPLER_BINDING, gl.VIEWPORT,
    ].map((name) => gl.getParameter(name));
    try {
      for (const name of switches) gl.disable(name);
      this.#draw(source, target, sigma);
    } finally {
      for (const name of switches) gl.enable(name);
      gl.useProgram(program);
      gl.bindVertexArray(vertices);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.bindSampler(0, sampler);
      gl.viewport(viewport[0], viewport[1], viewport[2], viewport[3]);
      gl.activeTexture(unit);
    }
  }

  dispose() {
    this.#freeImages();
    for (const { program } of this.#programs.values()) this.#gl.deleteProgram(program);
    this.#gl.deleteSampler(this.#sampler);
    this.#gl.deleteVertexArray(this.#noVertices);
  }

  /** @type {(source: Source, target: Target, sigma: number) => void} */
  #draw = ({ texture, width, height, alpha }, target, sigma) => {
    const gl = this.#gl;
    const decodes = this.#holdsCodes.get(texture) ?? this.#inspect(texture);
    const encodes = target.framebuffer
      ? (this.#holdsCodes.get(target.framebuffer) ?? this.#inspect(target.framebuffer))
      : !("drawingBufferFormat" in gl) || gl.drawingBufferFormat === gl.RGBA8 || gl.drawingBufferFormat === gl.RGB8;
    const premultiplies = alpha === "straight";
    const converts = decodes || premultiplies;
    this.#allocate(width, height, converts);
    if (!target.framebuffer) target = { width: gl.drawingBufferWidth, height: gl.drawingBufferHeight, ...target };
    gl.bindVertexArray(this.#noVertices);
    gl.bindSampler(0, this.#sampler);
    for (const [index, pass] of plan(width, height, sigma, converts).entries()) {
      const image = this.#images.get(pass.image);
      const does = index === 0 ? { decodes, premultiplies } : { encodes: encodes && !image };
      const { program, settings } = this.#program(pass.kind, does);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, (image ?? target).framebuffer);
      gl.viewport(0, 0, (!image && target.width) || pass.width, (!image && target.height) || pass.height);
      gl.useProgram(program);
      gl.uniform4fv(settings, [...pass.map, ...pass.taps]);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      if (image) texture = image.texture;
    }
  };

  /** @param {WebGLTexture | WebGLFramebuffer} object WebGL tells only an attachment's format. */
  #inspect(object) {
    const gl = this.#gl;
    const scratch = object instanceof WebGLTexture ? gl.createFramebuffer() : null;
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, scratch ?? object);
    if (scratch) gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, object, 0);
    const [encoding, type] = [gl.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, gl.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE].map(
      (name) => gl.getFramebufferAttachmentParameter(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, name));
    gl.deleteFramebuffer(scratch);
    this.#holdsCodes.set(object, encoding !== gl.SRGB && type !== gl.FLOAT);
    return encoding !== gl.SRGB && type !== gl.FLOAT;
  }

  /** @type {(width: number, height: number, converts: boolean) => void} */
  #allocate = (width, height, converts) => {
    const gl = this.#gl;
    if (this.#size === `${width}x${height}` && (!converts || this.#images.has(14))) return;
    const most = gl.getParameter(gl.MAX_TEXTURE_SIZE);
    if (Math.max(width, height) > most) throw new RangeError(`glblur: the size is past this GPU's limit of ${most}`);
    this.#freeImages();
    for (const pass of SIGMAS_OF_ALL_IMAGES.flatMap((sigma) => plan(width, height, sigma, converts))) {
      if (pass.image === TARGET || this.#images.has(pass.image)) continue;
      const image = { texture: gl.createTexture(), framebuffer: gl.createFramebuffer() };
      gl.bindTexture(gl.TEXTURE_2D, image.texture);
      gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA16F, pass.width, pass.height);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, image.framebuffer);
      gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, image.texture, 0);
      this.#images.set(pass.image, image);
    }
    this.#size = `${width}x${height}`;
  };

  #freeImages() {
    for (const { texture, framebuffer } of this.#images.values()) {
      this.#gl.deleteFramebuffer(framebuffer);
      this.#gl.deleteTexture(texture);
    }
    this.#images.clear();
    this.#size = "";
  }

  /**
   * @param {number} kind
   * @param {{decodes?: boolean, premultiplies?: boolean, encodes?: boolean}} does
   */
  #program(kind, { decodes = false, premultiplies = false, encodes = false }) {
    const gl = this.#gl;
    const header = `#version 300 es\nprecision highp float;\n#define KIND ${kind}.0\n#define DECODES ${decodes}
      #define PREMULTIPLIES ${premultiplies}\n#define ENCODES ${encodes}`;
    const known = this.#programs.get(header);
    if (known) return known;
    const program = gl.createProgram();
    for (const stage of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER]) {
      const shader = gl.createShader(stage);
      if (!shader) throw new Error("glblur: the context is lost");
      gl.shaderSource(shader, header + (stage === gl.VERTEX_SHADER ? VERTEX_SHADER : FRAGMENT_SHADER));
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      gl.deleteShader(shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(`glblur: ${gl.getProgramInfoLog(program)}`);
    const made = { program, settings: gl.getUniformLocation(program, "settings") };
    this.#programs.set(header, made);
    return made;
  }
}

// The web kits and their peers. Each entry sets up on a picture, and gives a blur, a copy and a way to read the result.
import * as three from "three";
import { FullScreenQuad } from "three/addons/postprocessing/Pass.js";
import * as pixi from "pixi.js";
import { KawaseBlurPass } from "postprocessing";
import { GaussianBlurFilter } from "/glblur-pixi.js";
import { GaussianBlurPass } from "/glblur-three.js";
import { Blur } from "/glblur-webgl2.js";

function inThree(makeBlur) {
  return (pixels, width, height) => {
    const renderer = new three.WebGLRenderer();
    const target = new three.WebGLRenderTarget(width, height, { colorSpace: three.SRGBColorSpace, depthBuffer: false });
    const map = Object.assign(new three.DataTexture(pixels, width, height), {
      colorSpace: three.SRGBColorSpace, minFilter: three.LinearFilter, magFilter: three.LinearFilter, needsUpdate: true });
    const quad = new FullScreenQuad(new three.MeshBasicMaterial({ map }));
    const source = target.clone();
    const copy = (into = target) => { renderer.setRenderTarget(into); quad.render(renderer); };
    copy(source);
    const read = (bytes, columns, rows) => renderer.readRenderTargetPixels(target, 0, 0, columns, rows, bytes);
    return { blur: makeBlur(renderer, source, target), copy, read };
  };
}

function inPixi(makeFilter) {
  return async (pixels, width, height) => {
    const renderer = await pixi.autoDetectRenderer({ preference: "webgl" });
    const source = new pixi.BufferImageSource({ resource: pixels, width, height, format: "rgba8unorm" });
    const container = new pixi.Container();
    const sprite = container.addChild(new pixi.Sprite(new pixi.Texture({ source })));
    const target = pixi.RenderTexture.create({ width, height, format: "rgba8unorm" });
    const draw = (filters) => { sprite.filters = filters; renderer.render({ container, target }); };
    const filter = makeFilter();
    filter.repeatEdgePixels = true;
    const read = (bytes, columns, rows) => {
      renderer.renderTarget.bind(target, false);
      renderer.gl.readPixels(0, 0, columns, rows, renderer.gl.RGBA, renderer.gl.UNSIGNED_BYTE, bytes);
    };
    return { blur: (strength) => draw([Object.assign(filter, { strength })]), copy: () => draw([]), read };
  };
}

const entries = {
  "webgl2 kit": inThree((renderer, source, target) => {
    const blur = new Blur(renderer.getContext());
    renderer.initRenderTarget(target);
    const texture = renderer.properties.get(source.texture).__webglTexture;
    const framebuffer = renderer.properties.get(target).__webglFramebuffer;
    return (sigma) => blur.apply({ texture, width: source.width, height: source.height }, { framebuffer }, { sigma });
  }),
  "three kit": inThree((renderer, source, target) => {
    const pass = new GaussianBlurPass();
    return (sigma) => Object.assign(pass, { sigma }).apply(renderer, source, target);
  }),
  "postprocessing Kawase": inThree((renderer, source, target) => {
    const pass = new KawaseBlurPass();
    pass.initialize(renderer, true, three.HalfFloatType);
    pass.setSize(source.width, source.height);
    return (kernelSize) => Object.assign(pass, { kernelSize }).render(renderer, source, target);
  }),
  "pixi kit": inPixi(() => new GaussianBlurFilter()),
  "PixiJS BlurFilter": inPixi(() => new pixi.BlurFilter()),
  async CanvasKit(pixels, width, height) {
    await new Promise((onload) =>
      document.body.append(Object.assign(document.createElement("script"), { src: "/npm/canvaskit-wasm/bin/canvaskit.js", onload })));
    const skia = await globalThis.CanvasKitInit({ locateFile: (file) => `/npm/canvaskit-wasm/bin/${file}` });
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const surface = skia.MakeWebGLCanvasSurface(canvas, undefined, { antialias: 0, preserveDrawingBuffer: 1 });
    const shape = { width, height, colorType: skia.ColorType.RGBA_8888, alphaType: skia.AlphaType.Premul, colorSpace: skia.ColorSpace.SRGB };
    const image = skia.MakeImage(shape, pixels, 4 * width);
    const paint = new skia.Paint();
    paint.setBlendMode(skia.BlendMode.Src);
    const draw = (filter) => {
      paint.setImageFilter(filter);
      surface.getCanvas().drawImage(image, 0, 0, paint);
      surface.flush();
      filter?.delete();
    };
    const read = (bytes, columns, rows) => bytes.set(surface.getCanvas().readPixels(0, 0, { ...shape, width: columns, height: rows }));
    return { blur: (sigma) => draw(skia.ImageFilter.MakeBlur(sigma, sigma, skia.TileMode.Clamp, null)), copy: () => draw(null), read };
  },
};

export async function measure(name, setting, width, height) {
  const pixels = new Uint8Array(await (await fetch("/chart.raw")).arrayBuffer());
  const { blur, copy, read } = await entries[name](pixels, width, height);
  const time = (work) => {
    const start = performance.now();
    work();
    read(new Uint8Array(4), 1, 1);
    return performance.now() - start;
  };
  const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
  const rounds = Array.from({ length: 7 }, () => [time(copy), time(() => blur(setting))]);
  const result = new Uint8Array(pixels.length);
  read(result, width, height);
  const url = await new Promise((done) => Object.assign(new FileReader(), { onload() { done(this.result); } }).readAsDataURL(new Blob([result])));
  return { copy: median(rounds.map(([one]) => one)), blur: median(rounds.map(([, one]) => one)), pixels: url.split(",")[1] };
}

// Each host returns a function that blurs one picture, as the first lines of its kit say, and gives the bytes.

function readCanvas(gl, width, height) {
  const bytes = new Uint8Array(4 * width * height);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  if (gl.getError()) throw new Error("a GL error");
  return bytes;
}

export const hosts = {
  async webgl2({ Blur }, variant) {
    const gl = document.createElement("canvas").getContext("webgl2", { antialias: false });
    const blur = new Blur(gl);
    return (pixels, width, height, sigma) => {
      Object.assign(gl.canvas, { width, height });
      const texture = gl.createTexture();
      gl.bindTexture(gl.TEXTURE_2D, texture);
      const format = variant === "screen" ? gl.RGBA8 : gl.SRGB8_ALPHA8;
      gl.texImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      const framebuffer = variant === "screen" ? null : gl.createFramebuffer();
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      if (framebuffer) gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
      blur.apply({ texture, width, height }, { framebuffer }, { sigma });
      if (!framebuffer) return readCanvas(gl, width, height);
      const bytes = new Uint8Array(pixels.length);
      gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
      return bytes;
    };
  },

  async webgpu({ Blur }, variant) {
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const blur = new Blur(device);
    const { COPY_DST, COPY_SRC, RENDER_ATTACHMENT, TEXTURE_BINDING } = GPUTextureUsage;
    return async (pixels, width, height, sigma) => {
      const size = [width, height];
      const source = device.createTexture({ size, format: variant, usage: COPY_DST | TEXTURE_BINDING });
      const target = device.createTexture({ size, format: variant, usage: COPY_SRC | RENDER_ATTACHMENT });
      device.queue.writeTexture({ texture: source }, pixels, { bytesPerRow: 4 * width }, size);
      blur.apply(source, target, { sigma });
      return readTexture(device, target);
    };
  },

  async three({ GaussianBlurPass }, variant) {
    const three = await import("three");
    const { EffectComposer } = await import("three/addons/postprocessing/EffectComposer.js");
    const { TexturePass } = await import("three/addons/postprocessing/TexturePass.js");
    const { OutputPass } = await import("three/addons/postprocessing/OutputPass.js");
    const renderer = new three.WebGLRenderer({ alpha: true });
    const [composer, scene, blur] = [new EffectComposer(renderer), new TexturePass(), new GaussianBlurPass({ sigma: 8 })];
    scene.material.blending = three.NoBlending;
    composer.addPass(scene);
    composer.addPass(blur);
    if (variant === "output") composer.addPass(new OutputPass());
    return (pixels, width, height, sigma) => {
      renderer.setSize(width, height);
      composer.setSize(width, height);
      scene.map = Object.assign(new three.DataTexture(pixels, width, height), { colorSpace: three.SRGBColorSpace, needsUpdate: true });
      blur.sigma = sigma;
      if (variant !== "target") {
        composer.render();
        return readCanvas(renderer.getContext(), width, height);
      }
      const [source, target] = [0, 1].map(() => new three.WebGLRenderTarget(width, height, { colorSpace: three.SRGBColorSpace }));
      scene.render(renderer, null, source);
      blur.apply(renderer, source, target);
      const bytes = new Uint8Array(pixels.length);
      renderer.readRenderTargetPixels(target, 0, 0, width, height, bytes);
      return bytes;
    };
  },

  async pixi({ GaussianBlurFilter }, variant) {
    const pixi = await import("pixi.js");
    const renderer = await pixi.autoDetectRenderer({ preference: variant.split(" ")[0] });
    if (!variant.startsWith(renderer.name)) throw new Error(`PixiJS chose ${renderer.name}`);
    const isPadded = variant.endsWith("padded");
    const blur = new GaussianBlurFilter({ repeatEdgePixels: !isPadded });
    return (pixels, width, height, sigma) => {
      const source = new pixi.BufferImageSource({ resource: pixels, width, height, format: "rgba8unorm", alphaMode: "premultiplied-alpha" });
      const container = new pixi.Container();
      container.addChild(new pixi.Sprite(new pixi.Texture({ source }))).filters = [blur];
      blur.sigma = sigma;
      const target = pixi.RenderTexture.create({ width, height, format: "rgba8unorm" });
      renderer.render({ container, target, clearColor: [0, 0, 0, 0] });
      if (renderer.gpu) return readTexture(renderer.gpu.device, renderer.texture.getGpuSource(target.source));
      return renderer.extract.pixels(target).pixels;
    };
  },
};

async function readTexture(device, texture) {
  const { width, height } = texture;
  const buffer = device.createBuffer({ size: 1024 * height, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  const commands = device.createCommandEncoder();
  commands.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 1024 }, [width, height]);
  device.queue.submit([commands.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  return new Uint8Array(buffer.getMappedRange()).filter((_, index) => index % 1024 < 4 * width);
}

export async function run(name, variant, jobs) {
  const kit = await import(`/glblur-${name}.js`);
  const blur = await hosts[name](kit, variant);
  const read = async (width, height) => new Uint8Array(await (await fetch(`/${width}x${height}.raw`)).arrayBuffer());
  const answer = { pixels: "", plans: [], refusal: "" };
  for (const [width, height, sigma] of jobs) {
    const bytes = await blur(await read(width, height), width, height, sigma);
    answer.pixels += Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    answer.plans.push(kit.plan(width, height, sigma, true).map((pass) =>
      [pass.kind, pass.image, pass.width, pass.height, ...pass.map, ...pass.taps]));
  }
  try {
    await blur(await read(157, 101), 157, 101, NaN);
  } catch (error) {
    answer.refusal = error.message;
  }
  return { ...answer, pixels: btoa(answer.pixels) };
}

-- glblur for LÖVE 11: a true Gaussian blur at any sigma.
--
--     local blur = require("glblur").new()
--     function love.draw() blur:apply(scene, nil, { sigma = 8 }) end   -- scene is a Canvas or an Image
--
-- With nil it draws where love.graphics.draw(scene) would, under the current transform. With a Canvas as the
-- target, which may be the source, it replaces all of that; a Canvas has premultiplied alpha.
--
-- Sigma is in pixels, from 0 to 1000, and may change every frame: only a new size allocates. For values up to white
-- the result is within one 8-bit code of the exact blur in linear light. Edges are clamped. It works with
-- gammacorrect on or off, and leaves the graphics state as it was.
--
-- Use this freely, with no attribution.

local FETCH, FOUR, LINE = 0, 1, 2 -- one fetch, four, or a Gaussian line
local TARGET = -1

-- Halves the frame until sigma is 2 to 4 texels, runs the two Gaussian lines there, and doubles back. Resampling
-- blurs too, so its variance is taken off sigma's, and nothing pops as the levels change. Each level has a border
-- of two texels, which makes clamping there the same as clamping the frame.
--
-- Each pass reads what the one before it wrote, at uv * map.xy + map.zw. taps.xy is the offset of four fetches, or
-- a line's step; taps.zw are a line's sigma and first texel. An image's size depends only on the frame's.
---@param width integer
---@param height integer
---@param sigma number
---@param converts boolean begin with a pass for decoding, because a filtered fetch would mix codes
---@return table[]
local function plan(width, height, sigma, converts)
  if type(sigma) ~= "number" or sigma ~= sigma or sigma < 0 or sigma > 1000 then
    error(("glblur: sigma is %s; it must be a number from 0 to 1000"):format(tostring(sigma)), 3)
  end
  local passes, from = {}, { 0, 0 }
  local function add(kind, image, to, step, line_sigma)
    -- A line that halves the image is centred between two texels.
    local first = kind == LINE and to[1] + to[2] > from[1] + from[2] and 0.5 or 0
    local pass = { kind = kind, image = image, size = {}, map = {}, taps = { 0, 0, line_sigma or 0, first } }
    for axis, side in ipairs({ width, height }) do
      local in_border, out_border = from[axis] > 0 and 2 or 0, to[axis] > 0 and 2 or 0
      local input = math.ceil(side / 2 ^ from[axis]) + 2 * in_border
      local scale = 2 ^ (to[axis] - from[axis])
      pass.size[axis] = math.ceil(side / 2 ^ to[axis]) + 2 * out_border
      pass.map[axis] = pass.size[axis] * scale / input
      pass.map[axis + 2] = (in_border - out_border * scale) / input
      pass.taps[axis] = step and step[axis] / input or 0
    end
    passes[#passes + 1], from = pass, to
  end
  local variance, levels = sigma * sigma, 0
  if converts then add(FETCH, 14, { 0, 0 }) end
  if sigma >= 2.625 and sigma < 4 then
    -- Too narrow for a plain halving, so the lines do that, and [1 5 10 10 5 1] doubles back.
    add(LINE, 13, { 1, 0 }, { 1, 0 }, math.sqrt(variance - 1.25))
    add(LINE, 1, { 1, 1 }, { 0, 1 }, math.sqrt(variance - 1.25))
    add(FOUR, TARGET, { 0, 0 }, { 0.375, 0.375 })
    return passes
  end
  -- Each halving with [1 3 3 1], and each doubling, adds 0.75 squared texels of its finer level.
  while levels < 6 and sigma >= 4 * 2 ^ levels do
    variance, levels = variance - 1.5 * 4 ^ levels, levels + 1
    add(FOUR, levels, { levels, levels }, { 0.75, 0.75 })
  end
  -- A wide blur is smooth enough to skip level 1 on the way back, which adds 1 less.
  local skips = sigma >= 24
  local rest = math.sqrt(variance + (skips and 1 or 0)) / 2 ^ levels
  add(LINE, levels > 0 and levels + 6 or 0, { levels, levels }, { 1, 0 }, rest)
  add(LINE, levels > 0 and levels or TARGET, { levels, levels }, { 0, 1 }, rest)
  for level = levels - 1, 0, -1 do
    if level ~= 1 or not skips then add(FETCH, level > 0 and level or TARGET, { level, level }) end
  end
  return passes
end

local SHADER = [[
#pragma language glsl3
precision highp float;
uniform highp sampler2D MainTex;
uniform vec4 map;
uniform vec4 taps;
uniform vec4 mode;  // the kind; whether to decode, to premultiply, and to encode
vec4 fetch(vec2 at) { return textureLod(MainTex, at, 0.0); }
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
void effect() {
    // The gain evens out GPUs that cut half floats off and those that round them.
    vec4 color = blurred(VaryingTexCoord.xy * map.xy + map.zw) * 1.00017;
    if (mode.z > 0.0) color.rgb *= color.a;
    // Without gammacorrect, LÖVE multiplies sRGB codes by alpha.
    if (mode.y > 0.0) color.rgb = to_light(color.rgb / max(color.a, 1e-6)) * color.a;
    if (mode.w > 0.0) color.rgb = to_codes(color.rgb / max(color.a, 1e-6)) * color.a;
    love_Canvases[0] = color;
}]]

local Blur = {}
Blur.__index = Blur

---@param width integer
---@param height integer
function Blur:allocate(width, height)
  if self.width == width and self.height == height then return end
  self:release()
  for _, sigma in ipairs({ 1, 3, 4, 8, 16, 32, 64, 128 }) do
    for _, pass in ipairs(plan(width, height, sigma, true)) do
      if pass.image ~= TARGET and not self.images[pass.image] then
        local image = love.graphics.newCanvas(pass.size[1], pass.size[2], { format = "rgba16f", dpiscale = 1 })
        image:setFilter("linear")
        self.images[pass.image] = image
      end
    end
  end
  self.width, self.height = width, height
end

-- Frees the images. The next call makes them again.
function Blur:release()
  for _, image in pairs(self.images) do image:release() end
  self.images, self.width = {}, nil
end

---@param source love.Texture
---@param target love.Canvas?
---@param options { sigma: number }
function Blur:apply(source, target, options)
  if type(source) ~= "userdata" or not source:typeOf("Texture") then
    error("glblur: the source must be a Canvas or an Image", 2)
  end
  local graphics, width, height = love.graphics, source:getPixelDimensions()
  -- The first pass also makes the source's own filter and wrap mode irrelevant.
  local passes = plan(width, height, options and options.sigma, true)
  self:allocate(width, height)
  local codes, straight = graphics.isGammaCorrect() and 0 or 1, source:typeOf("Canvas") and 0 or 1
  local input = source
  for index, pass in ipairs(passes) do
    local output = self.images[pass.image] or target
    graphics.push("all")
    if output then
      graphics.reset()
      graphics.setCanvas(output)
    end
    graphics.setBlendMode(output and "replace" or "alpha", "premultiplied")
    graphics.setShader(self.shader)
    self.shader:send("map", pass.map)
    self.shader:send("taps", pass.taps)
    local is_first = index == 1 and 1 or 0
    self.shader:send("mode", { pass.kind, is_first * codes, is_first * straight, index == #passes and codes or 0 })
    local covered = output or source
    graphics.draw(input, 0, 0, 0, covered:getWidth() / input:getWidth(), covered:getHeight() / input:getHeight())
    graphics.pop()
    input = output
  end
end

local function new()
  if not love.graphics.getCanvasFormats().rgba16f then error("glblur: this GPU cannot draw to half floats", 2) end
  return setmetatable({ shader = love.graphics.newShader(SHADER), images = {} }, Blur)
end

return { new = new, plan = plan }

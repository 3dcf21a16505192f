class_name GaussianBlur
extends TextureRect
## glblur for Godot 4: a true Gaussian blur of [member source], at any sigma.
##
## [codeblock]
## var blur := GaussianBlur.new()
## blur.source = preload("res://photo.png")   # or a ViewportTexture; then set blur.sigma at any time
## add_child(blur)                            # it shows the result, which is also blur.texture
## [/codeblock]
##
## Copy addons/glblur into your project; there is nothing to enable. Hide the node to use only its texture.
## Sigma is in pixels, from 0 to 1000, and may change every frame: only a new size allocates. For values up to white
## the result is within one 8-bit code of the exact blur in linear light.
## Edges are clamped, and alpha is straight. Use this freely, with no attribution.

const Plan := preload("blur_plan.gd")
const PASS_SHADER: Shader = preload("blur_pass.gdshader")

@export var source: Texture2D
## In the source's pixels.
@export_range(0.0, 1000.0, 0.01, "exp") var sigma: float = 8.0:
	set(value):
		if value >= 0.0 and value <= 1000.0:
			sigma = value
		else:
			push_error("glblur: sigma is %s; it must be from 0 to 1000" % value)
## Set this if the source holds linear light, as a viewport with use_hdr_2d does in Forward+ and Mobile.
@export var source_is_linear: bool = false

var _frame := Vector2i.ZERO
var _viewports: Dictionary = {}  # by the order in which they are drawn


func _ready() -> void:
	# After all of the frame's scripts, so that a change of sigma shows at once.
	RenderingServer.frame_pre_draw.connect(update)
	update()


## The viewports are nested, because Godot draws a child first. The source's own viewport may go under the
## innermost, which this returns.
func innermost() -> Node:
	return _viewports.get(0, self)


## Runs before every frame by itself.
func update() -> void:
	for viewport: SubViewport in _viewports.values():
		viewport.render_target_update_mode = SubViewport.UPDATE_DISABLED
	if source == null or not is_inside_tree() or source.get_width() < 1 or source.get_height() < 1:
		return
	if Vector2i(source.get_size()) != _frame:
		_allocate(Vector2i(source.get_size()))
	var passes: Array[Plan.Pass] = Plan.new(_frame, sigma).passes
	var input: Texture2D = source
	for index: int in passes.size():
		var viewport: SubViewport = _viewports[_turn_of(passes, index)]
		var shading: ShaderMaterial = (viewport.get_child(0) as Node2D).material
		var is_first: bool = index == 0
		var decodes: bool = is_first and not source_is_linear
		shading.set_shader_parameter("image", input)
		shading.set_shader_parameter("map", passes[index].map)
		shading.set_shader_parameter("taps", passes[index].taps)
		var encodes: bool = passes[index].image == Plan.TARGET
		shading.set_shader_parameter("mode", Vector4(passes[index].kind, float(decodes), float(is_first), float(encodes)))
		viewport.render_target_update_mode = SubViewport.UPDATE_ONCE
		input = viewport.get_texture()


# A viewport is drawn once a frame, so a level has one for the way down and another for the way up.
func _turn_of(passes: Array[Plan.Pass], index: int) -> int:
	var image: int = passes[index].image
	if image == 14 or image == 13:
		return 14 - image
	if image == Plan.TARGET:
		return 40
	if image == 0 or image > 6:
		return 10 + image
	return 1 + image if passes[index].kind == Plan.Kind.FOUR else 30 - image


func _allocate(frame: Vector2i) -> void:
	_frame = frame
	var sizes: Dictionary = {}
	for telling: float in [1.0, 3.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0]:
		var passes: Array[Plan.Pass] = Plan.new(frame, telling).passes
		for index: int in passes.size():
			sizes[_turn_of(passes, index)] = passes[index].size
	var parent: Node = self
	for turn: int in range(40, -1, -1):
		if not sizes.has(turn):
			continue
		if not _viewports.has(turn):
			_viewports[turn] = _make_viewport(turn != 40)
			parent.add_child(_viewports[turn] as Node)
		var viewport: SubViewport = _viewports[turn]
		# Godot's smallest viewport has two texels a side.
		viewport.size = (sizes[turn] as Vector2i).max(Vector2i(2, 2))
		_fill(viewport)
		parent = viewport
	texture = (_viewports[40] as SubViewport).get_texture()


func _make_viewport(holds_light: bool) -> SubViewport:
	var viewport := SubViewport.new()
	viewport.disable_3d = true
	viewport.transparent_bg = true
	viewport.use_hdr_2d = holds_light
	viewport.render_target_update_mode = SubViewport.UPDATE_DISABLED
	var cover := Node2D.new()
	var shading := ShaderMaterial.new()
	shading.shader = PASS_SHADER
	cover.material = shading
	cover.draw.connect(_fill.bind(viewport))
	viewport.add_child(cover)
	return viewport


# At once: a queued redraw would leave the frame after a resize wrong.
func _fill(viewport: SubViewport) -> void:
	var item: RID = (viewport.get_child(0) as Node2D).get_canvas_item()
	RenderingServer.canvas_item_clear(item)
	RenderingServer.canvas_item_add_rect(item, Rect2(Vector2.ZERO, viewport.size), Color.WHITE)

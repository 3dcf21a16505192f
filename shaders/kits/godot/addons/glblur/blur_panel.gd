class_name BlurPanel
extends Control
## glblur for Godot 4: a rounded panel that blurs what is behind it.
##
## [codeblock]
## var panel := BlurPanel.new()
## panel.size = Vector2(400, 240)
## add_child(panel)   # then set panel.sigma at any time
## [/codeblock]
##
## Godot cannot run passes in the middle of a viewport, so the panel draws its viewport's 2D and 3D worlds once
## more, in the same frame, and blurs that. Left out are all panels, their children, and every CanvasLayer; so put
## what lies over a panel there. It uses visibility layer 20. Use this freely, with no attribution.

const Blur := preload("gaussian_blur.gd")
const OWN_LAYER: int = 1 << 19

## In the viewport's units, from 0 to 1000.
@export_range(0.0, 1000.0, 0.01, "exp") var sigma: float = 16.0:
	set(value):
		_blur.sigma = value
	get:
		return _blur.sigma
@export var corner_radius: float = 16.0
## Laid over the blur, by its alpha.
@export var tint := Color(1, 1, 1, 0)

var _blur := Blur.new()
var _mirror := SubViewport.new()
var _shading := ShaderMaterial.new()


func _init() -> void:
	visibility_layer = OWN_LAYER
	_shading.shader = preload("blur_panel.gdshader")
	material = _shading
	_mirror.canvas_cull_mask &= ~OWN_LAYER
	_blur.visible = false
	_blur.add_child(_mirror)
	add_child(_blur, false, INTERNAL_MODE_FRONT)
	RenderingServer.frame_pre_draw.connect(_follow)


func _draw() -> void:
	draw_rect(Rect2(Vector2.ZERO, size), Color.WHITE)


func _follow() -> void:
	if not is_inside_tree():
		return
	var shows: bool = is_visible_in_tree()
	var viewport: Viewport = get_viewport()
	_mirror.render_target_update_mode = SubViewport.UPDATE_ONCE if shows else SubViewport.UPDATE_DISABLED
	_blur.source = _mirror.get_texture() if shows else null
	if _mirror.get_parent() != _blur.innermost():
		_mirror.reparent(_blur.innermost())
	if _mirror.world_2d != viewport.find_world_2d():
		_mirror.world_2d = viewport.find_world_2d()
		_mirror.world_3d = viewport.find_world_3d()
	_mirror.size = Vector2i(viewport.get_visible_rect().size)
	_mirror.canvas_transform = viewport.canvas_transform
	var camera: Camera3D = viewport.get_camera_3d()
	_mirror.disable_3d = camera == null
	if camera != null:
		RenderingServer.viewport_attach_camera(_mirror.get_viewport_rid(), camera.get_camera_rid())
	_blur.update()
	_shading.set_shader_parameter("backdrop", _blur.texture)
	_shading.set_shader_parameter("size", size)
	_shading.set_shader_parameter("corner_radius", minf(corner_radius, 0.5 * minf(size.x, size.y)))
	_shading.set_shader_parameter("tint", tint)

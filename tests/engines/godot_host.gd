extends Node
## Runs the jobs through the Godot kit, then lays a panel over the last picture. It prints what it gets.

const Blur := preload("res://addons/glblur/gaussian_blur.gd")
const Plan := preload("res://addons/glblur/blur_plan.gd")
const Glass := preload("res://addons/glblur/blur_panel.gd")


func print_pixels(label: String, texture: Texture2D) -> void:
	await RenderingServer.frame_post_draw
	var image: Image = texture.get_image()
	image.convert(Image.FORMAT_RGBA8)
	print(label, " ", Marshalls.raw_to_base64(image.get_data()))


func _ready() -> void:
	var blur := Blur.new()
	add_child(blur)
	for line: String in FileAccess.get_file_as_string("res://jobs.txt").split("\n", false):
		var words: PackedStringArray = line.split(" ")
		var size := Vector2i(int(words[0]), int(words[1]))
		var bytes: PackedByteArray = FileAccess.get_file_as_bytes("res://%dx%d.raw" % [size.x, size.y])
		blur.source = ImageTexture.create_from_image(Image.create_from_data(size.x, size.y, false, Image.FORMAT_RGBA8, bytes))
		blur.sigma = float(words[2])
		await RenderingServer.frame_pre_draw
		await print_pixels("pixels", blur.texture)
		var passes: Array = []
		for one: Plan.Pass in Plan.new(size, blur.sigma).passes:
			passes.append([one.kind, one.image, one.size.x, one.size.y, one.map.x, one.map.y, one.map.z, one.map.w,
					one.taps.x, one.taps.y, one.taps.z, one.taps.w])
		print("plan ", JSON.stringify(passes))

	var viewport := SubViewport.new()
	viewport.size = Vector2i(157, 101)
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	var backdrop := TextureRect.new()
	backdrop.texture = blur.source
	viewport.add_child(backdrop)
	add_child(viewport)
	await print_pixels("backdrop", viewport.get_texture())
	var panel := Glass.new()
	panel.position = Vector2(30, 20)
	panel.size = Vector2(100, 60)
	panel.sigma = 6.0
	viewport.add_child(panel)
	await RenderingServer.frame_post_draw
	await print_pixels("panel", viewport.get_texture())
	print("done")

extends RefCounted
## The passes of one blur. Use this freely, with no attribution.
##
## Halves the frame until sigma is 2 to 4 texels, runs the two Gaussian lines there, and doubles back. Resampling
## blurs too, so its variance is taken off sigma's, and nothing pops as the levels change. Each level has a border
## of two texels, which makes clamping there the same as clamping the frame.

enum Kind { FETCH, FOUR, LINE }  ## One fetch, four, or a Gaussian line.
const TARGET: int = -1


## Reads what the pass before it wrote, at uv * map.xy + map.zw.
class Pass:
	var kind: Kind
	var image: int  ## What it writes. An image's size depends only on the frame's.
	var size: Vector2i
	var map: Vector4
	var taps: Vector4  ## xy: the offset of four fetches, or a line's step; z, w: a line's sigma and first texel.


var passes: Array[Pass] = []
var _frame: Vector2i
var _from := Vector2i.ZERO


func _init(frame: Vector2i, sigma: float) -> void:
	_frame = frame
	var variance: float = sigma * sigma
	# Decoding comes first, because a filtered fetch would mix codes.
	_add(Kind.FETCH, 14, Vector2i.ZERO)
	if sigma >= 2.625 and sigma < 4.0:
		# Too narrow for a plain halving, so the lines do that, and [1 5 10 10 5 1] doubles back.
		_add(Kind.LINE, 13, Vector2i(1, 0), Vector2.RIGHT, sqrt(variance - 1.25))
		_add(Kind.LINE, 1, Vector2i.ONE, Vector2.DOWN, sqrt(variance - 1.25))
		_add(Kind.FOUR, TARGET, Vector2i.ZERO, Vector2(0.375, 0.375))
		return
	# Each halving with [1 3 3 1], and each doubling, adds 0.75 squared texels of its finer level.
	var levels: int = 0
	while levels < 6 and sigma >= 4 << levels:
		variance -= 1.5 * pow(4.0, levels)
		levels += 1
		_add(Kind.FOUR, levels, Vector2i(levels, levels), Vector2(0.75, 0.75))
	# A wide blur is smooth enough to skip level 1 on the way back, which adds 1 less.
	var skips: bool = sigma >= 24.0
	var rest: float = sqrt(variance + float(skips)) / (1 << levels)
	_add(Kind.LINE, levels + 6 if levels > 0 else 0, Vector2i(levels, levels), Vector2.RIGHT, rest)
	_add(Kind.LINE, levels if levels > 0 else TARGET, Vector2i(levels, levels), Vector2.DOWN, rest)
	for level: int in range(levels - 1, -1, -1):
		if level != 1 or not skips:
			_add(Kind.FETCH, level if level > 0 else TARGET, Vector2i(level, level))


func _add(kind: Kind, image: int, to: Vector2i, step := Vector2.ZERO, sigma: float = 0.0) -> void:
	var added := Pass.new()
	added.kind = kind
	added.image = image
	# A line that halves the image is centred between two texels.
	added.taps = Vector4(0, 0, sigma, 0.5 if kind == Kind.LINE and to.x + to.y > _from.x + _from.y else 0.0)
	for axis: int in 2:
		var in_border: int = 2 if _from[axis] > 0 else 0
		var out_border: int = 2 if to[axis] > 0 else 0
		var input: float = ((_frame[axis] - 1) >> _from[axis]) + 1 + 2 * in_border
		var scale: float = pow(2.0, to[axis] - _from[axis])
		added.size[axis] = ((_frame[axis] - 1) >> to[axis]) + 1 + 2 * out_border
		added.map[axis] = added.size[axis] * scale / input
		added.map[axis + 2] = (in_border - out_border * scale) / input
		added.taps[axis] = step[axis] / input
	passes.append(added)
	_from = to

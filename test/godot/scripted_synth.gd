extends MonoSynth
## A user's script, with callbacks of its own.

var processed = 0


func _ready():
	note_on("A4")


func _process(_delta):
	processed += 1
	if processed == 3:
		set_process(false)

extends "measure.gd"
## What an .sf3 costs to decode. The argument is its path.


func measure() -> void:
	var before := [processor_seconds(), resident_kilobytes()]
	var bank := SynthBank.load_soundfont(OS.get_cmdline_user_args()[0])
	figures.seconds = processor_seconds() - before[0]
	var status := FileAccess.open("/proc/self/status", FileAccess.READ)
	var line := status.get_line()
	while not line.begins_with("VmHWM"):
		line = status.get_line()
	figures.peak_share = 1024.0 * (line.to_int() - before[1]) / bank.soundfont.size()

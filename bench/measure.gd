extends SceneTree
## What every benchmark script in Godot shares. Each prints its figures as one line of JSON.

var figures: Dictionary[String, float] = {}


func _initialize() -> void:
	await process_frame
	await measure()
	print("FIGURES ", JSON.stringify(figures, "", false))
	quit()


func measure() -> void:
	await process_frame


func median(values: Array[float]) -> float:
	var sorted := values.duplicate()
	sorted.sort()
	return sorted[sorted.size() >> 1]


func microseconds(work: Callable) -> float:
	var start := Time.get_ticks_usec()
	work.call()
	return Time.get_ticks_usec() - start


func wait(seconds: float) -> void:
	await create_timer(seconds).timeout


func resident_kilobytes() -> float:
	return 4.0 * FileAccess.open("/proc/self/statm", FileAccess.READ).get_line().split(" ")[1].to_int()


## Of all of Godot's threads together.
func processor_seconds() -> float:
	var nanoseconds := 0
	for thread in DirAccess.get_directories_at("/proc/self/task"):
		var file := FileAccess.open("/proc/self/task/%s/schedstat" % thread, FileAccess.READ)
		nanoseconds += file.get_line().split(" ")[0].to_int()
	return nanoseconds / 1e9

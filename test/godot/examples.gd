extends "suite.gd"
## test/support/doc-examples.ts writes each GDScript example of the docs to res://examples.


func test_every_example_in_the_docs_runs_and_sounds():
	var files = ResourceLoader.list_directory("res://examples")
	above(files.size(), 5)
	for file in files:
		await listen(0.1)
		await hush()
		var example = load("res://examples/" + file).new()
		add_child(example)
		# An example may begin with a count-in.
		var peak = 0.0
		for turn in 6:
			peak = Sound.peak(await listen(0.7))
			if peak > 0.02:
				break
		above(peak, 0.02, file)
		example.free()
		AudioServer.bus_count = 1

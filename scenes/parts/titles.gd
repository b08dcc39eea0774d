extends RefCounted


## Turns a name into a label, such as "FM Piano" for fm_piano.
static func of(snake_name: String) -> String:
	var words := Array(snake_name.capitalize().split(" "))
	return " ".join(words.map(func(word: String) -> String: return word.to_upper() if word in ["Fm", "Lfo", "Pwm", "Ui"] else word))

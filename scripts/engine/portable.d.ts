// AssemblyScript's value types, as tsc and Node see them. A cast such as `x as i32` does nothing
// under Node, so engine code rounds first: `Math.floor(x) as i32`.
type i32 = number;
type f32 = number;
type f64 = number;
type bool = boolean;

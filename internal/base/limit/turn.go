package limit

import "runtime"

// WebAssembly has one thread and never takes it from a goroutine. The timers behind
// a deadline and behind the memory limit would not run until the work was done.
const cooperative = runtime.GOARCH == "wasm"

// turnSteps is the number of steps after which other goroutines get to run.
const turnSteps = 1 << 12

// A Turn lets a long loop share the only thread of WebAssembly. Elsewhere it costs nothing.
type Turn struct{ steps int }

// Step counts a step of work, and now and then lets timers and other goroutines run.
func (t *Turn) Step() {
	if cooperative {
		if t.steps++; t.steps%turnSteps == 0 {
			runtime.Gosched()
		}
	}
}

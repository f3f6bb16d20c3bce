// Package aspjit solves answer set programs written in clingo's language.
//
// Compile an encoding once. The Program is immutable, and any number of goroutines
// may use it at the same time, each with facts of its own:
//
//	program, err := aspjit.Compile(ctx, `{ in(X) } :- item(X).  :- in(1), in(2).`)
//	...
//	for answer, err := range program.Solve(ctx, aspjit.Options{}, aspjit.Text("item(1..3).")) {
//		...
//	}
//
// [Program.Solve] searches for answer sets, [Program.Eval] evaluates a stratified program
// without any search, and [Program.Verify] checks a given answer. [Answer.Why], [Answer.WhyNot]
// and [Program.WhyUnsatisfiable] explain the outcome.
// Rules that would be too large to ground are checked against the solver's candidates
// instead; [Program.WritePlan] shows which.
//
// Every call that takes a context returns soon after it is cancelled. Mistakes in a
// program are reported as [*Error], several at a time through [errors.Join].
package aspjit

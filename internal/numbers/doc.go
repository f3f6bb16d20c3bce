// Package numbers grounds rules over the keys of valued predicates, and leaves their integers to the engine.
//
// A predicate is valued if its other arguments, the key, determine some integer arguments in every answer set.
// Each such integer becomes a variable, and a helper atom says whether the key has a value at all:
//
//	:- start(J,T), start(K,U), before(J,K), U < T+5.
//
// becomes
//
//	:- has(J), has(K), before(J,K), not not test("start(K) < start(J) + 5").
//
// where the quoted text is a term. So the grounder works as ever, and gives each distinct test an atom.
//
// The work has four parts:
//
//  1. The analysis finds what could be valued (candidates.go, unique.go, families.go). It asks of each rule which
//     variables can stay unknown (reading.go, uses.go), and what to do where a key has several values (several.go, trends.go).
//  2. The rules are rewritten. Maxima and points in time come first (maxima.go, denials.go, sweep.go, turns.go, points.go),
//     and then each rule gets its tests (layout.go, rewrite.go, writer.go, hoist.go).
//  3. After grounding, the builder turns quoted terms into sums (values.go, variables.go, bounds.go, arithmetic.go,
//     products.go, totals.go), and tests into literals on them (formulas.go, forms.go). The result is a Model.
//  4. What cannot be seen in the rules, such as that no key has two values, is proved on the ground program
//     (claims.go, exclusion.go, proof.go, strata.go), or else assumed for a first search (assumptions.go).
//
// Nothing is valued until the split meets a rule that is too large. That, or a proof that fails, revises the Selection,
// and the split starts over. Each refusal has a cause that users can read (causes.go, why.go).
package numbers

package aspjit

import "context"

// VerifyGuess is [Program.Verify] for the atoms of some predicates, such as the chosen ones, whatever #show says.
// All other predicates count as hidden.
func (p *Program) VerifyGuess(ctx context.Context, options Options, guess Terms, facts ...Facts) (*Verdict, error) {
	options.ShowAll = false
	return newProgram(p.compiled().ShowingNothing(), Compiler{}).Verify(ctx, options, guess, facts...)
}

package aspjit

import (
	"context"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/session"
)

// An Explanation is a statement about a program, with the statements that bear it out.
type Explanation struct {
	// Kind says what is stated about Text and Rule:
	//
	//	"fact"           Text is given
	//	"derived"        Rule derives Text from Because
	//	"chosen"         Rule allows Text, and the answer has it
	//	"external"       Text is external, and the answer has it
	//	"holds"          Text, a negated atom or an aggregate over Because, holds
	//	"repeated"       Text is explained earlier
	//	"omitted"        Text says what is left out
	//	"absent"         Text is false; Because has the rules that could derive it
	//	"blocked"        the literal Text of Rule fails
	//	"not-chosen"     the body of Rule holds, but it does not force the atom
	//	"external-false" Text is external, and Rule declares it false
	//	"conflict"       the constraints in Because conflict, and none can be spared
	//	"unfinished"     they conflict, but the search for a smaller set was stopped
	//	"rule-conflict"  there is no answer even without constraints; Because may have bounds that conflict
	//	"constraint"     Rule is part of a conflict; Because has its offending instances if they are few
	//	"instance"       Bindings are an offending instance of Rule
	//	"satisfiable"    the program has an answer set
	Kind     string         `json:"kind"`
	Text     string         `json:"text,omitempty"`
	Rule     Rule           `json:"rule,omitzero"`
	Bindings Bindings       `json:"bindings,omitempty"`
	Because  []*Explanation `json:"because,omitempty"`
}

// Why explains the truth of an atom in the answer set that a search under options ends on: the first, or the optimum.
// It runs a search of its own, so among equally good answers it may pick another than [Program.Solve] does.
//
// For a true atom it returns a derivation down to facts and choices. For a false one it returns
// the kind "absent", with the literal that fails in each rule that could derive it.
// If there is no answer set, it returns what [Program.WhyUnsatisfiable] does.
func (p *Program) Why(ctx context.Context, options Options, atom Term, facts ...Facts) (*Explanation, error) {
	if err := atom.checkAtom(); err != nil {
		return nil, err
	}
	e, err := p.explain(options, func(s *session.Session) (*explain.Node, error) {
		return s.Why(ctx, loader(facts), func(terms *term.Table) term.Value { return intern(nil, terms, atom.text)[0] })
	})
	if e == nil && err == nil {
		return p.WhyUnsatisfiable(ctx, options, facts...)
	}
	return e, err
}

// WhyUnsatisfiable finds a minimal set of constraints that leave no answer set. If ctx
// ends after some conflict was found, it returns the smallest so far together with the error.
func (p *Program) WhyUnsatisfiable(ctx context.Context, options Options, facts ...Facts) (*Explanation, error) {
	return p.explain(options, func(s *session.Session) (*explain.Node, error) { return s.WhyUnsatisfiable(ctx, loader(facts)) })
}

func (p *Program) explain(options Options, ask func(*session.Session) (*explain.Node, error)) (e *Explanation, err error) {
	err = p.withSession(options, func(s *session.Session) error {
		node, err := ask(s)
		if node != nil {
			e = publicExplanation(s.Machine.Terms, node)
		}
		return err
	})
	return e, err
}

func publicExplanation(terms *term.Table, node *explain.Node) *Explanation {
	e := &Explanation{Kind: string(node.Kind), Text: node.Text}
	if in := node.Instance; in != nil {
		e.Rule, e.Bindings = publicRule(in.Rule.Origin), bindingsOf(terms, in)
	}
	for _, child := range node.Children {
		e.Because = append(e.Because, publicExplanation(terms, child))
	}
	return e
}

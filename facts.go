package aspjit

import (
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/session"
)

// Facts are the input of one call: a [Term], a list of [Terms], [Text] or a [Table].
type Facts interface{ addTo(*session.Input) error }

// Terms are atoms to be taken as facts.
type Terms []Term

// Text is facts in clingo's language, such as "node(1..3). edge(1,2;2,3)."
// The program's constants are replaced in it. Its positions name the file "<facts>".
type Text string

func (t Term) addTo(in *session.Input) error {
	if err := t.checkAtom(); err != nil {
		return err
	}
	in.Guard.Poll()
	name, list, _ := strings.Cut(t.text, "(")
	args := intern(make([]term.Value, 0, 8), in.Terms, strings.TrimSuffix(list, ")"))
	in.Facts.Of(signature(name, len(args)), source.Pos{}).Add(args)
	return nil
}

func signature(name string, arity int) facts.Signature {
	bare, negated := splitSign(name)
	return facts.Signature{Name: bare, Arity: arity, Negated: negated}
}

func (list Terms) addTo(in *session.Input) error {
	for _, t := range list {
		if err := t.addTo(in); err != nil {
			return err
		}
	}
	return nil
}

func (t Text) addTo(in *session.Input) error { return in.AddText("<facts>", string(t)) }

func loader(all []Facts) session.Loader {
	return func(in *session.Input) error {
		for _, f := range all {
			if f == nil {
				continue
			}
			if err := f.addTo(in); err != nil {
				return err
			}
		}
		return nil
	}
}

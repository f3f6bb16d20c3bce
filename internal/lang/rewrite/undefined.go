package rewrite

import (
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// warnOfUndefined warns once about each predicate that is read and never defined.
func (r *rewriter) warnOfUndefined() {
	var defined speller
	for i, u := range r.usage {
		if !u.read || u.defined {
			continue
		}
		r.poll()
		if defined == nil {
			defined = r.definedPredicates()
		}
		signature, hint := r.out.Preds[i].Signature, ""
		if nearest, ok := defined.nearest(signature); ok {
			hint = "; did you mean " + nearest.String() + "?"
		}
		r.warnf(u.readAt, source.AtomUndefined, "no fact or rule defines %s%s", signature, hint)
	}
}

func (r *rewriter) definedPredicates() speller {
	defined := speller{}
	for i := range r.out.Preds {
		if p := &r.out.Preds[i]; p.Role == ir.User && r.usage[i].defined {
			r.poll()
			defined.add(&p.Signature)
		}
	}
	return defined
}

// NearestRead returns a predicate that the rules of p read, and whose signature is easily taken for the given one.
func NearestRead(p *ir.Program, signature facts.Signature) (facts.Signature, bool) {
	read := speller{}
	for i := range p.Preds {
		if predicate := &p.Preds[i]; predicate.Role == ir.User && predicate.Read {
			read.add(&predicate.Signature)
		}
	}
	return read.nearest(signature)
}

// A speller finds similar predicates without comparing all pairs. Two names are close if dropping
// at most one letter from each makes them equal, which covers a wrong, missing, extra or swapped letter.
type speller map[spelling]*facts.Signature

type spelling struct {
	name  string
	arity int // or anyArity
	exact bool
}

const (
	anyArity = -1
	// Names that share fewer than minSharedLetters are not taken for each other.
	minSharedLetters = 3
	// Names longer than maxSpelledName match only exactly, as their spellings take quadratic space.
	maxSpelledName = 64
)

// spellings returns the keys of a signature, the most telling first.
func spellings(s facts.Signature) []spelling {
	keys := []spelling{{s.Name, s.Arity, true}, {s.Name, anyArity, true}}
	if len(s.Name) < minSharedLetters || len(s.Name) > maxSpelledName {
		return keys
	}
	name := strings.ToLower(s.Name)
	keys = append(keys, spelling{name: name, arity: s.Arity})
	if len(name) > minSharedLetters {
		for i := range len(name) {
			keys = append(keys, spelling{name: name[:i] + name[i+1:], arity: s.Arity})
		}
	}
	return keys
}

func (known speller) add(s *facts.Signature) {
	for _, key := range spellings(*s) {
		if known[key] == nil {
			known[key] = s
		}
	}
}

func (known speller) nearest(s facts.Signature) (facts.Signature, bool) {
	for _, key := range spellings(s) {
		if found := known[key]; found != nil {
			return *found, true
		}
	}
	return facts.Signature{}, false
}

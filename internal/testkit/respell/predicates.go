package respell

import (
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// asFluent spells level(K,L,T) as holds(level(K,L),T), and on(P) as holds(on(P)).
func asFluent(name string, atom ast.Term) ast.Term {
	if last := len(atom.Args) - 1; last > 0 {
		return function("holds"+name, function(atom.Name, atom.Args[:last]...), atom.Args[last])
	}
	return function("holds"+name, atom)
}

// withRole spells start(J,T) as value(start,J,T).
func withRole(name string, atom ast.Term) ast.Term {
	return function("value"+name, append([]ast.Term{function(atom.Name + name)}, atom.Args...)...)
}

// withPair spells at(R,X,Y) as at(R,(X,Y)).
func withPair(name string, atom ast.Term) ast.Term {
	at := max(len(atom.Args)-2, 0)
	args := append(slices.Clip(atom.Args[:at]), function("", atom.Args[at:]...))
	return function(atom.Name+name+"_"+strconv.Itoa(len(atom.Args)), args...)
}

// renaming makes a way that spells the atoms of all predicates anew, but for the domains. spell gets a suffix for its new names.
func renaming(spell func(suffix string, atom ast.Term) ast.Term) func(*Program) {
	return func(p *Program) {
		chosen, suffix := p.beyondDomains(), p.newName("")
		var rename change
		rename = func(t ast.Term, isAtom bool) ast.Term {
			if isAtom && t.Kind == ast.Pool {
				t.Args = mapped(t.Args, func(atom ast.Term) ast.Term { return rename(atom, true) })
			} else if isAtom && t.Kind == ast.Function && chosen[signaturesOf(t)[0]] {
				return spell(suffix, t)
			}
			return t
		}
		for i, s := range p.statements {
			if s.Kind == ast.ShowSignature && chosen[s.Signature] {
				atom := function(s.Signature.Name)
				for column := range s.Signature.Arity {
					atom.Args = append(atom.Args, variable("X"+strconv.Itoa(column)))
				}
				s = ast.Statement{Kind: ast.ShowTerm, Terms: []ast.Term{atom}, Body: []ast.Literal{holds(atom)}}
				p.statements = append(p.statements, ast.Statement{Kind: ast.ShowNothing})
			}
			p.statements[i] = rename.statement(s)
		}
	}
}

// beyondDomains returns the predicates that are guessed or recursive, or depend on one that is.
// It leaves out those whose atoms could not be renamed one by one, and all if some rule is marked with its layer.
func (p *Program) beyondDomains() map[facts.Signature]bool {
	found := map[facts.Signature]bool{}
	for size := -1; size < len(found); {
		size = len(found)
		for _, s := range p.statements {
			heads, read := defined(s), mentioned(ast.Statement{Body: s.Body})
			guesses := s.Kind == ast.AggregateRule || len(s.Head) > 1
			passesOn := func(other facts.Signature) bool { return found[other] || slices.Contains(heads, other) }
			if guesses || slices.ContainsFunc(read, passesOn) {
				for _, head := range heads {
					found[head] = true
				}
			}
		}
	}
	for _, s := range p.statements {
		if s.Hint != ast.NoHint {
			return nil
		}
		change(func(t ast.Term, isAtom bool) ast.Term {
			signatures := signaturesOf(t)
			for _, signature := range signatures {
				if isAtom && (signature.Arity == 0 || signature.Negated || len(slices.Compact(slices.Clone(signatures))) > 1) {
					delete(found, signature)
					signature.Negated = false
					delete(found, signature)
				}
			}
			return t
		}).statement(s)
	}
	return found
}

package aspjit

import (
	"io"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/aspjit/aspjit/internal/session"
)

// Atoms are a set of atoms, ordered by name, arity and sign, and then by clingo's order of terms.
// They never change, so they can be kept and shared between goroutines.
type Atoms struct {
	set     *session.Atoms
	members *sync.Map // from a signature to the set of its atoms, for Contains
}

func newAtoms(set *session.Atoms) Atoms { return Atoms{set, new(sync.Map)} }

func (a Atoms) groups() []session.Group {
	if a.set == nil {
		return nil
	}
	return a.set.Groups
}

// Len returns the number of atoms.
func (a Atoms) Len() (n int) {
	for _, group := range a.groups() {
		n += group.Count
	}
	return n
}

// All yields each atom.
func (a Atoms) All() iter.Seq[Term] { return a.terms(a.groups()) }

func (a Atoms) terms(groups []session.Group) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		var text []byte
		for _, group := range groups {
			for i := range group.Count {
				text = group.AppendAtom(text[:0], a.set.Terms, i)
				if !yield(Term{string(text)}) {
					return
				}
			}
		}
	}
}

// Of returns the atoms of one predicate. A name that starts with "-" is classically negated.
func (a Atoms) Of(name string, arity int) []Term {
	return slices.Collect(a.terms(a.find(session.Group{Signature: signature(name, arity)})))
}

// find returns the group that has the signature of like, or none.
func (a Atoms) find(like session.Group) []session.Group {
	i, found := slices.BinarySearchFunc(a.groups(), like, session.CompareGroups)
	if !found {
		return nil
	}
	return a.groups()[i : i+1]
}

// Contains reports whether atom is in the set.
func (a Atoms) Contains(atom Term) bool {
	like := session.Group{Signature: session.Loose()}
	if atom.Kind() == KindFunc {
		like.Signature = signature(atom.Name(), len(atom.Args()))
	}
	group := a.find(like)
	if group == nil {
		return false
	}
	members, ok := a.members.Load(like.Signature)
	if !ok {
		set := make(map[Term]bool, group[0].Count)
		for t := range a.terms(group) {
			set[t] = true
		}
		members, _ = a.members.LoadOrStore(like.Signature, set)
	}
	return members.(map[Term]bool)[atom]
}

// WriteTo writes the atoms with spaces between them.
func (a Atoms) WriteTo(w io.Writer) (total int64, err error) {
	const chunk = 1 << 15
	text, left := make([]byte, 0, 256), a.Len()
	for _, group := range a.groups() {
		for i := range group.Count {
			text = group.AppendAtom(text, a.set.Terms, i)
			left--
			if left > 0 {
				text = append(text, ' ')
				if len(text) < chunk {
					continue
				}
			}
			n, err := w.Write(text)
			total, text = total+int64(n), text[:0]
			if err != nil {
				return total, err
			}
		}
	}
	return total, nil
}

// String returns the atoms with spaces between them.
func (a Atoms) String() string {
	var text strings.Builder
	a.WriteTo(&text)
	return text.String()
}

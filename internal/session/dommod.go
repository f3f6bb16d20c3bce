package session

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A DomMod is a heuristic for whole classes of atoms, as clingo's --dom-mod gives it. The zero DomMod is none.
type DomMod struct {
	modifier int // an index into domModifiers
	classes  atomClass
}

// An atomClass is a set of classes, numbered as in clingo. The empty set stands for all atoms.
type atomClass uint8

const (
	onCycle atomClass = 1 << iota
	onHeadCycle
	inCyclicDisjunction
	inObjective
	isShown
)

// domModifiers are the names of the modifiers, by clingo's numbers.
func domModifiers() []string {
	return []string{"no", "level", "pos", "true", "neg", "false", "init", "factor"}
}

var errDomMod = errors.New("one of level, pos, true, neg, false, init and factor, " +
	"and after commas all or any of scc, hcc, disj, opt and show")

// ParseDomMod reads a modifier and classes, by name or by number. The error says what is wanted.
func ParseDomMod(text string) (d DomMod, err error) {
	words := strings.Split(strings.ToLower(cmp.Or(text, "no")), ",")
	if d.modifier = slices.Index(domModifiers(), words[0]); d.modifier < 0 {
		d.modifier, err = strconv.Atoi(words[0])
	}
	if err != nil || d.modifier < 0 || d.modifier >= len(domModifiers()) {
		return DomMod{}, errDomMod
	}
	for _, word := range words[1:] {
		if i := slices.Index([]string{"scc", "hcc", "disj", "opt", "show"}, word); i >= 0 {
			d.classes |= 1 << i
		} else if mask, err := strconv.ParseUint(word, 10, 5); err == nil {
			d.classes |= atomClass(mask)
		} else if word != "all" || len(words) > 2 {
			return DomMod{}, errDomMod
		}
	}
	return d, nil
}

// adjust makes the search see the atoms of the classes. But for the shown ones, they are a matter of the rules as written.
func (d DomMod) adjust(o *Options) {
	if d.modifier == 0 {
		return
	}
	if d.classes != isShown {
		o.Split = asWritten()
	}
	o.Split.ObserveShown = o.Split.ObserveShown || d.classes&isShown != 0
}

// heuristics returns the statements that d stands for. Here an Atom may be any literal.
// Each class has its number as its level, and a literal gets that of its highest class.
// All atoms are those of the user's predicates, unless the program is nameless, as aspif is.
func (d DomMod) heuristics(g *ground.Grounder, nameless bool) (statements []aspif.Heuristic) {
	if d.modifier == 0 {
		return nil
	}
	done := make([]bool, g.Program.Atoms+1)
	add := func(l aspif.Lit, class atomClass) {
		if l != ground.Always && !done[max(l, -l)] {
			done[max(l, -l)], statements = true, append(statements, d.heuristic(l, int32(max(class, 1))))
		}
	}
	for atom := aspif.Atom(1); nameless && d.classes == 0 && int32(atom) <= g.Program.Atoms; atom++ {
		add(atom, 0)
	}
	for _, t := range g.Tables {
		if t.Shown && d.classes&isShown != 0 || d.classes == 0 && t.Role == ir.User {
			for _, atom := range t.Atoms {
				add(atom, d.classes&isShown)
			}
		}
	}
	for _, level := range g.Program.Minimize {
		for i, l := range level.Lits {
			if d.classes&inObjective != 0 && level.Weights[i] > 0 {
				add(l, inObjective)
			} else if d.classes&inObjective != 0 && level.Weights[i] < 0 {
				add(-l, inObjective)
			}
		}
	}
	if d.classes&(onCycle|onHeadCycle|inCyclicDisjunction) != 0 {
		classes := cyclicClasses(g)
		for _, class := range []atomClass{inCyclicDisjunction, onHeadCycle, onCycle} {
			for atom, has := range classes {
				if has&d.classes&class != 0 {
					add(aspif.Atom(atom), class)
				}
			}
		}
	}
	return statements
}

func (d DomMod) heuristic(l aspif.Lit, level int32) aspif.Heuristic {
	const scorePerLevel = 100
	h := []aspif.Heuristic{
		1: {Modifier: aspif.ModifyLevel, Bias: level},
		2: {Modifier: aspif.ModifySign, Bias: 1},
		3: {Modifier: aspif.ModifyTrue, Bias: level},
		4: {Modifier: aspif.ModifySign, Bias: -1},
		5: {Modifier: aspif.ModifyFalse, Bias: level},
		6: {Modifier: aspif.ModifyInit, Bias: level * scorePerLevel},
		7: {Modifier: aspif.ModifyFactor, Bias: 1 + level},
	}[d.modifier]
	h.Atom, h.Priority = l, -1 // below all that is written
	return h
}

// cyclicClasses returns, for each atom, those of its classes that concern cycles.
func cyclicClasses(g *ground.Grounder) []atomClass {
	cycle, headCycles := g.PositiveCycles(), map[int32]bool{}
	classes := make([]atomClass, len(cycle))
	for rule := range g.Program.Rules() {
		for _, atom := range rule.Head {
			sharesCycle := func(other aspif.Atom) bool { return other != atom && cycle[other] == cycle[atom] }
			if !rule.Choice && cycle[atom] != 0 && slices.ContainsFunc(rule.Head, sharesCycle) {
				classes[atom], headCycles[cycle[atom]] = inCyclicDisjunction, true
			}
		}
	}
	for atom, c := range cycle {
		if c != 0 {
			classes[atom] |= onCycle
		}
		if headCycles[c] {
			classes[atom] |= onHeadCycle
		}
	}
	return classes
}

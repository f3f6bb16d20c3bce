package transform

import (
	"encoding/binary"
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Programs that other programs wrote have thousands of rules, or elements, that differ only in their constants:
//
//	p(2,a) :- p(1,a).   p(3,a) :- p(2,a).   ...     becomes     p(X,a) :- t(X,Y), p(Y,a).
//
// where t is a closed predicate with a row for each. The instances are the same. But one chain is
// compiled for all, and a new atom finds by index those that it concerns.

func (w *Workbench) fold(rules []*ir.Rule) Replacements {
	replaced, groups := Replacements{}, newFolding()
	many := len(rules) >= w.demandTuning.FoldedRules
	current := make([]*ir.Rule, len(rules))
	for i, rule := range rules {
		w.machine.Guard.Poll()
		if current[i] = w.foldElements(rule); current[i] != rule {
			replaced[rule] = current[i : i+1 : i+1]
		}
		if many {
			groups.addRule(i, current[i])
		}
	}
	for _, g := range groups.all {
		if len(g.members) < w.demandTuning.FoldedGroup {
			continue
		}
		folded := current[g.members[0]].WithBody(nil)
		table, abstract := w.tabulate(g, folded)
		folded.Head = slices.Clone(folded.Head)
		for i := range folded.Head {
			folded.Head[i].Args = abstract(folded.Head[i].Args)
		}
		folded.Body = append(withArgs(current[g.members[0]].Body, abstract), table)
		for _, member := range g.members {
			replaced[rules[member]] = nil
		}
		replaced[rules[g.members[0]]] = []*ir.Rule{folded}
	}
	return replaced
}

// foldElements returns rule itself if its aggregates have nothing to fold.
func (w *Workbench) foldElements(rule *ir.Rule) *ir.Rule {
	result := rule
	for at, l := range rule.Body {
		if l.Kind != ir.AggregateLiteral || len(l.Aggregate.Elements) < w.demandTuning.FoldedGroup {
			continue
		}
		a, groups := *l.Aggregate, newFolding()
		for i, e := range a.Elements {
			w.machine.Guard.Poll()
			groups.addElement(i, e, a.Globals)
		}
		a.Elements = nil
		folded := make([]bool, len(l.Aggregate.Elements))
		for _, g := range groups.all {
			if len(g.members) < w.demandTuning.FoldedGroup {
				continue
			}
			if result == rule {
				result = rule.WithBody(slices.Clone(rule.Body))
			}
			first := l.Aggregate.Elements[g.members[0]]
			table, abstract := w.tabulate(g, result)
			first.Tuple = abstract(first.Tuple)
			first.Condition = append(withArgs(first.Condition, abstract), table)
			a.Elements = append(a.Elements, first)
			for _, member := range g.members {
				folded[member] = true
			}
		}
		if a.Elements == nil {
			continue
		}
		for i, e := range l.Aggregate.Elements {
			if !folded[i] {
				a.Elements = append(a.Elements, e)
			}
		}
		result.Body[at].Aggregate = &a
	}
	return result
}

// tabulate makes a table of the constants in which a group differs, and returns its literal. abstract has to
// get the terms of the first member in the order of their shape, and puts new variables of rule for those constants.
func (w *Workbench) tabulate(g *group, rule *ir.Rule) (table ir.Literal, abstract func([]ir.Term) []ir.Term) {
	width := len(g.constants) / len(g.members)
	terms := make([]ir.Term, width)
	var vars []ir.Var
	for column := range terms {
		terms[column] = ir.ConstTerm(g.constants[column])
		for at := column; at < len(g.constants) && terms[column].Kind == ir.Const; at += width {
			if g.constants[at] != g.constants[column] {
				vars = append(vars, newVars(rule, 1)...)
				terms[column] = ir.VarTerm(vars[len(vars)-1])
			}
		}
	}
	var rows []term.Value
	for at, value := range g.constants {
		if terms[at%width].Kind == ir.Variable {
			rows = append(rows, value)
		}
	}
	abstract = func(args []ir.Term) []ir.Term {
		args = slices.Clone(args)
		for i, arg := range args {
			if arg.Kind == ir.Const {
				args[i], terms = terms[0], terms[1:]
			} else {
				args[i].Args = abstract(arg.Args)
			}
		}
		return args
	}
	return ir.Holds(w.tableOf(len(vars), &facts.Rows{Values: rows, Count: len(g.members)}), vars), abstract
}

// tableOf returns a closed predicate with some rows. Equal aggregates get the same one, so that their rules fold too.
func (w *Workbench) tableOf(arity int, rows *facts.Rows) ir.Pred {
	key := binary.AppendUvarint(nil, uint64(arity))
	for _, value := range rows.Values {
		key = binary.AppendVarint(key, int64(value))
	}
	pred, ok := w.tables[string(key)]
	if !ok {
		pred = w.db.AddHelper(arity)
		w.db.Tables[pred].Give(rows)
		w.tables[string(key)] = pred
	}
	return pred
}

func withArgs(literals []ir.Literal, change func([]ir.Term) []ir.Term) []ir.Literal {
	literals = slices.Clone(literals)
	for i := range literals {
		literals[i].Args, literals[i].Text = change(literals[i].Args), ""
	}
	return literals
}

// A folding sorts rules or elements by their shape, which is all but their constants and the numbers of their variables.
type folding struct {
	all     []*group
	byShape map[string]*group

	// Of the one in hand:
	shape     []byte
	constants []term.Value
	vars      []ir.Var
	// unique is set if it can give a message, which has to name its own place.
	unique bool
}

type group struct {
	members   []int
	constants []term.Value // a row for each member
}

func newFolding() *folding { return &folding{byShape: map[string]*group{}} }

func (f *folding) addRule(member int, rule *ir.Rule) {
	f.unique = rule.Kind != ir.Normal && rule.Kind != ir.Choice && rule.Kind != ir.Disjunction
	f.numbers(int(rule.Kind), int(rule.Origin.Hint), len(rule.Head))
	for _, h := range rule.Head {
		f.unique = f.unique || len(h.Condition) > 0
		f.numbers(int(h.Pred))
		f.terms(h.Args)
	}
	f.literals(rule.Body)
	f.finish(member)
}

func (f *folding) addElement(member int, e ir.Element, globals []ir.Var) {
	f.vars = append(f.vars, globals...)
	f.terms(e.Tuple)
	f.literals(e.Condition)
	f.finish(member)
}

func (f *folding) finish(member int) {
	if !f.unique {
		g := f.byShape[string(f.shape)]
		if g == nil {
			g = new(group)
			f.all, f.byShape[string(f.shape)] = append(f.all, g), g
		}
		g.members, g.constants = append(g.members, member), append(g.constants, f.constants...)
	}
	f.shape, f.constants, f.vars, f.unique = f.shape[:0], f.constants[:0], f.vars[:0], false
}

func (f *folding) numbers(all ...int) {
	for _, n := range all {
		f.shape = binary.AppendVarint(f.shape, int64(n))
	}
}

func (f *folding) literals(literals []ir.Literal) {
	f.numbers(len(literals))
	for i := range literals {
		l := &literals[i]
		f.unique = f.unique || l.Kind == ir.Range || l.Lenient
		f.numbers(int(l.Kind), int(l.Sign), int(l.Relation), int(l.Pred))
		if f.terms(l.Args); l.Kind == ir.AggregateLiteral {
			f.aggregate(l.Aggregate)
		}
	}
}

// aggregate makes the constants part of the shape, so that one ground aggregate serves the whole group.
func (f *folding) aggregate(a *ir.Aggregate) {
	before := len(f.constants)
	f.unique = f.unique || a.Function == ir.Sum || a.Function == ir.SumPlus
	f.numbers(int(a.Function), len(a.Guards), len(a.Elements))
	for _, guard := range a.Guards {
		f.numbers(int(guard.Relation))
		f.terms([]ir.Term{guard.Term})
	}
	for _, e := range a.Elements {
		f.terms(e.Tuple)
		if f.literals(e.Condition); e.Then != nil {
			f.literals([]ir.Literal{*e.Then})
		}
	}
	for _, value := range f.constants[before:] {
		f.numbers(int(value))
	}
	f.constants = f.constants[:before]
}

func (f *folding) terms(terms []ir.Term) {
	f.numbers(len(terms))
	for i := range terms {
		t := &terms[i]
		switch f.numbers(int(t.Kind)); t.Kind {
		case ir.Const:
			f.constants = append(f.constants, t.Value)
		case ir.Variable:
			if !slices.Contains(f.vars, t.Var) {
				f.vars = append(f.vars, t.Var)
			}
			f.numbers(slices.Index(f.vars, t.Var))
		case ir.Function:
			f.numbers(int(t.Value))
			f.terms(t.Args)
		default:
			f.unique = true
		}
	}
}

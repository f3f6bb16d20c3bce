package ground

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Name returns a row as it is shown.
func (g *Grounder) Name(t *Table, row int) string {
	g.machine.Guard.Poll()
	if t.Role == ir.ShowTerms {
		return g.machine.Terms.Format(t.Relation.Row(row)[0])
	}
	return string(g.machine.Terms.AppendFunction(nil, g.machine.Terms.Constant(t.Name, t.Negated), t.Relation.Row(row)))
}

// WriteAspif writes the finished program in clingo's intermediate format.
func (g *Grounder) WriteAspif(w io.Writer, project bool) error {
	var projected []aspif.Atom
	if project {
		projected = append([]aspif.Atom{}, g.Projected()...)
	}
	return g.Program.Write(g.machine.Guard.Polling(w), func(yield func(aspif.Output) bool) {
		for _, t := range g.Tables {
			for row := 0; t.Shown && row < t.Relation.Len(); row++ {
				output := aspif.Output{Name: g.Name(t, row)}
				if atom := t.Atom(row); atom != Always {
					output.Condition = []aspif.Lit{atom}
				}
				if !yield(output) {
					return
				}
			}
		}
	}, projected)
}

// A textWriter writes a ground program as rules that have the same answers.
type textWriter struct {
	*Grounder
	out   *bufio.Writer
	names []string // by atom; "" for those that the user has no name for
	aux   string   // the predicate of those
}

// WriteText writes the finished program as readable rules.
func (g *Grounder) WriteText(w io.Writer, project bool) error {
	t := &textWriter{Grounder: g, out: bufio.NewWriter(w), names: make([]string, g.Program.Atoms+1), aux: "_aux"}
	for _, table := range g.Tables {
		if strings.HasPrefix(table.Name, t.aux) {
			t.aux = table.Name + "_"
		}
	}
	t.writeFacts()
	for rule := range g.Program.Rules() {
		g.machine.Guard.Poll()
		t.writeRule(rule)
	}
	for _, level := range g.Program.Minimize {
		fmt.Fprintf(t.out, ":~ . [%d@%d]\n", level.Offset, level.Priority)
		for i, l := range level.Lits {
			fmt.Fprintf(t.out, ":~ %s. [%d@%d,%d]\n", t.literal(l), level.Weights[i], level.Priority, i)
		}
	}
	for _, edge := range g.Program.Edges {
		fmt.Fprintf(t.out, "#edge (%d,%d) : %s.\n", edge.From, edge.To, t.literal(edge.Condition))
	}
	if project {
		fmt.Fprintf(t.out, "#project %s/0.\n", t.aux)
		for _, atom := range g.Projected() {
			fmt.Fprintf(t.out, "#project %s.\n", t.literal(atom))
		}
	}
	t.writeHeuristics()
	t.writeShows()
	return t.out.Flush()
}

// writeFacts also names the atoms that are not facts.
func (t *textWriter) writeFacts() {
	for _, table := range t.Tables {
		for row := 0; table.Role == ir.User && row < table.Relation.Len(); row++ {
			if atom := table.Atom(row); atom == Always {
				fmt.Fprintf(t.out, "%s.\n", t.Name(table, row))
			} else {
				t.names[atom] = t.Name(table, row)
			}
		}
	}
}

func (t *textWriter) writeShows() {
	fmt.Fprintln(t.out, "#show.")
	for _, table := range t.Tables {
		if table.Shown && table.Role == ir.User && table.Relation.Len() > 0 {
			fmt.Fprintf(t.out, "#show %s.\n", table.Signature)
		}
		for row := 0; table.Role == ir.ShowTerms && row < table.Relation.Len(); row++ {
			if atom := table.Atom(row); atom == Always {
				fmt.Fprintf(t.out, "#show %s.\n", t.Name(table, row))
			} else {
				fmt.Fprintf(t.out, "#show %s : %s.\n", t.Name(table, row), t.literal(atom))
			}
		}
	}
}

func (t *textWriter) literal(l aspif.Lit) string {
	switch {
	case l < 0:
		return "not " + t.literal(-l)
	case t.names[l] == "":
		return t.aux + "(" + strconv.Itoa(int(l)) + ")"
	}
	return t.names[l]
}

func (t *textWriter) list(lits []aspif.Lit, weights []int64, separator string) string {
	parts := make([]string, len(lits))
	for i, l := range lits {
		if parts[i] = t.literal(l); weights != nil {
			parts[i] = fmt.Sprintf("%d,%d : %s", weights[i], i, parts[i])
		}
	}
	return strings.Join(parts, separator)
}

func (t *textWriter) writeRule(rule aspif.Rule) {
	text := t.list(rule.Head, nil, "; ")
	if rule.Choice {
		text = "{ " + text + " }"
	}
	if rule.Weights != nil {
		text += fmt.Sprintf(" :- %d <= #sum { %s }", rule.Bound, t.list(rule.Body, rule.Weights, "; "))
	} else if len(rule.Body) > 0 || len(rule.Head) == 0 {
		text += " :- " + t.list(rule.Body, nil, ", ")
	}
	fmt.Fprintf(t.out, "%s.\n", strings.TrimPrefix(text, " "))
}

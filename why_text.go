package aspjit

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/session"
)

// sentence words the top of an explanation.
func (e *Explanation) sentence() string {
	rule, text := Violation{e.Rule, e.Bindings}.String(), oneLine(e.Text)
	for _, word := range []func(kind explain.Kind, text, rule string) string{e.aboutAtom, e.aboutContrast, e.aboutConflict, e.aboutFlaw} {
		if sentence := word(explain.Kind(e.Kind), text, rule); sentence != "" {
			return sentence
		}
	}
	return "The program is satisfiable, so there is no conflict to explain."
}

// either returns the first text if a condition holds.
func either(condition bool, then, otherwise string) string {
	if condition {
		return then
	}
	return otherwise
}

func (e *Explanation) aboutAtom(kind explain.Kind, text, rule string) string {
	switch kind {
	case explain.Fact:
		return text + " is a fact"
	case explain.Derived:
		return text + " is derived by " + rule
	case explain.Chosen:
		return text + " is chosen by " + rule
	case explain.External:
		return text + " is external"
	case explain.Holds:
		return text + " holds"
	case explain.Repeated:
		return text + " is explained above"
	case explain.Omitted:
		return "not shown: " + text
	case explain.Absent:
		return text + " is false" + either(len(e.Because) == 0, ": it is no fact, and no rule can derive it", "")
	case explain.Blocked:
		return text + " fails in " + rule
	case explain.NotChosen:
		return "it is allowed but was not chosen by " + rule
	case explain.ExternalFalse:
		return "it is an external that is false, by " + rule
	}
	return ""
}

func (e *Explanation) aboutContrast(kind explain.Kind, text, _ string) string {
	changes := either(len(e.Because) > 0, ", with these changes:", "")
	answer := either(e.Unproven, "the best answer with it that was found so far", "the best answer with it")
	switch kind {
	case explain.Impossible:
		if len(e.Because) == 0 {
			return "it is impossible: whatever is chosen, no rule derives it"
		}
		return "it is impossible, because it conflicts with " + either(e.Unproven, "these, of which some may be to spare:", "these:")
	case explain.Costlier:
		return answer + " costs " + e.difference() + changes
	case explain.Cheaper:
		return "this answer is not optimal: " + answer + " costs " + e.difference() + changes
	case explain.AsGood:
		return "an answer with it is as good" + changes
	case explain.Added:
		return "add " + text
	case explain.Removed:
		return "remove " + text
	}
	return ""
}

// difference words the costs of a contrast, as in "3 more at priority 2 and 5 less at priority 1".
func (e *Explanation) difference() string {
	var parts []string
	for i, cost := range e.Costs {
		part := strings.TrimPrefix(strconv.FormatInt(cost, 10), "-") + either(cost > 0, " more", " less")
		if len(e.Priorities) > 1 {
			part += fmt.Sprintf(" at priority %d", e.Priorities[i])
		}
		if cost != 0 {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, " and ")
}

func (e *Explanation) aboutConflict(kind explain.Kind, text, rule string) string {
	const none = "There is no answer set"
	switch kind {
	case explain.Conflict:
		return none + ". These constraints conflict, and none of them can be spared:"
	case explain.Unfinished:
		return none + ". The search was stopped, so this smallest set of conflicting constraints found so far may not be minimal:"
	case explain.RuleConflict:
		return none + ": the rules conflict without any constraint." + either(len(e.Because) > 0, " These take part:", "")
	case explain.Constraint:
		return either(e.Unproven, "perhaps ", "") + rule
	case explain.Offending:
		return "with " + e.Bindings.String()
	case explain.Source:
		if e.Rule == (Rule{}) {
			return "the facts " + text
		} else if e.Rule.Text == text+"." {
			return rule
		}
		return strings.TrimSuffix(rule, " ") + " gives " + text
	}
	return ""
}

func (e *Explanation) aboutFlaw(kind explain.Kind, text, rule string) string {
	hasRule := e.Rule != Rule{}
	switch kind {
	case explain.Violated:
		return "violated: " + rule
	case explain.OutOfBounds:
		return "the value " + text + " is out of bounds in " + rule
	case explain.Missing:
		return text + " is missing, but " + either(hasRule, "it follows by "+rule, "it is a fact")
	case explain.Unfounded:
		if len(e.Because) > 0 {
			return text + " is unfounded: no rule gives it"
		}
		return text + " is unfounded: " + either(hasRule, "it is given by no rule, such as "+rule, "it is no fact, and no rule can give it")
	case explain.Needless:
		return text + " is unfounded: the rules hold without it, although it is in the head of " + rule
	case explain.Cycle:
		return "these edges form a cycle:"
	case explain.Edge:
		return text + " is declared by " + rule
	case explain.Incompletable:
		return "no choice of the hidden atoms makes this an answer set" + either(len(e.Because) > 0, ", because of these:", "")
	}
	return ""
}

// listedInstances is how many instances get a line each. More are summed up.
const listedInstances = 10

func (e *Explanation) writeText(w io.Writer, indent string) {
	fmt.Fprintln(w, indent+e.sentence())
	rest, instances := e.Because, 0
	for instances < len(rest) && explain.Kind(rest[instances].Kind) == explain.Offending {
		instances++
	}
	if instances > listedInstances {
		for _, line := range summedUp(rest[:instances]) {
			fmt.Fprintln(w, indent+"  with "+line)
		}
		rest = rest[instances:]
	}
	for _, child := range rest {
		child.writeText(w, indent+"  ")
	}
	if instances > 0 && e.Because[0].Unproven {
		fmt.Fprintln(w, indent+"  (some of these instances may be to spare)")
	}
	if len(e.Given) > 0 {
		fmt.Fprintln(w, indent+"Given:")
	}
	for _, given := range e.Given {
		given.writeText(w, indent+"  ")
	}
}

// summedUp returns a line for each group of instances that differ in one variable, as in "N=1..19;23, D=9".
// It picks the variable that makes the fewest lines.
func summedUp(instances []*Explanation) (fewest []string) {
	for varying := range max(len(instances[0].Bindings), 1) {
		var order []string
		values := map[string][]Term{}
		for _, in := range instances {
			shape, value := slices.Clone(in.Bindings), Term{}
			if varying < len(shape) {
				value, shape[varying].Value = shape[varying].Value, Term{"\x00"}
			}
			if values[shape.String()] == nil {
				order = append(order, shape.String())
			}
			values[shape.String()] = append(values[shape.String()], value)
		}
		if fewest == nil || len(order) < len(fewest) {
			for i, shape := range order {
				order[i] = strings.Replace(shape, "\x00", pooled(values[shape]), 1)
			}
			fewest = order
		}
	}
	return fewest
}

// pooled writes terms as a pool, with an interval for each run of integers.
func pooled(terms []Term) string {
	var parts []string
	for len(terms) > 0 {
		run := 1
		for run < len(terms) && terms[0].Kind() == KindInt && terms[run] == Int(terms[0].Int()+int64(run)) {
			run++
		}
		parts = append(parts, terms[0].String()+either(run > 1, ".."+terms[run-1].String(), ""))
		terms = terms[run:]
	}
	return strings.Join(parts, ";")
}

// writeDot writes the nodes below e, numbered from *next, and returns e's. An atom that was explained before keeps its node.
func (e *Explanation) writeDot(w io.Writer, next *int, atoms map[string]int) int {
	if id, ok := atoms[e.Text]; ok && explain.Kind(e.Kind) == explain.Repeated {
		return id
	}
	id := *next
	*next++
	if _, ok := atoms[e.Text]; !ok {
		atoms[e.Text] = id
	}
	fmt.Fprintf(w, "  n%d [label=%s];\n", id, session.QuoteDot(e.sentence()))
	for _, child := range e.Because {
		fmt.Fprintf(w, "  n%d -> n%d;\n", id, child.writeDot(w, next, atoms))
	}
	for _, given := range e.Given {
		fmt.Fprintf(w, "  n%d -> n%d [style=dashed];\n", id, given.writeDot(w, next, atoms))
	}
	return id
}

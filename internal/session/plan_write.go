package session

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// WriteText writes a paragraph for each rule, in source order.
func (p *Plan) WriteText(w io.Writer) error {
	out := bufio.NewWriter(w)
	for i, rule := range p.rules {
		if i > 0 {
			fmt.Fprintln(out)
		}
		fmt.Fprintf(out, "%s: %-6s %s\n", rule.Origin.Pos, rule.layer, strings.Join(strings.Fields(rule.Origin.Text), " "))
		if i > 0 && p.rules[i-1].Origin == rule.Origin || i+1 < len(p.rules) && p.rules[i+1].Origin == rule.Origin {
			fmt.Fprintf(out, "  part:   %s\n", p.part(rule.Rule))
		}
		fmt.Fprintf(out, "  size:   %s\n  reason: %s\n", rule.sizeInWords(), rule.reason)
		for _, line := range rule.details {
			if !strings.HasSuffix(line, " ") {
				fmt.Fprintf(out, "  %s\n", line)
			}
		}
	}
	if p.cutShort {
		fmt.Fprintln(out, "\nSome rules were too large to finish for this plan. Their lines that start with \"large:\" say why.")
	}
	if p.engine != "" {
		fmt.Fprintf(out, "\nengine: %s\n", p.engine)
	}
	return out.Flush()
}

func (r plannedRule) sizeInWords() string {
	switch {
	case !r.atLeast:
		return fmt.Sprintf("about %.0f instances", r.size)
	case r.size < 1:
		return "unknown, since it reads more atoms than a plan can list"
	}
	return fmt.Sprintf("more than %.0f instances", r.size)
}

// part says which part of its statement a rule is.
func (p *Plan) part(rule *ir.Rule) string {
	if len(rule.Head) == 0 {
		return "the constraint"
	}
	if table := p.program.Preds[rule.Head[0].Pred]; table.Named() {
		return "the rule for " + table.Signature.String()
	} else if table.Role == ir.Helper {
		return "a subquery"
	}
	return "the directive"
}

// WriteDot writes the dependency graph for Graphviz, coloured by layer.
func (p *Plan) WriteDot(w io.Writer) error {
	out := bufio.NewWriter(w)
	colours := [...]string{split.Fixed: "lightgrey", split.Ground: "lightblue", split.Lazy: "orange", split.Output: "palegreen"}
	lines := map[string]bool{}
	line := func(format string, first, second, third string) {
		if text := fmt.Sprintf(format, QuoteDot(first), second, third); !lines[text] {
			lines[text] = true
			fmt.Fprintf(out, "  %s;\n", text)
		}
	}
	// Helpers and directives have no name of their own, so their statement stands for them.
	tables, statements := p.program.Preds, map[ir.Pred]string{}
	name := func(pred ir.Pred) string {
		if tables[pred].Named() {
			return tables[pred].Signature.String()
		}
		return statements[pred]
	}
	for _, rule := range p.rules {
		for _, h := range rule.Head {
			statements[h.Pred] = rule.Origin.Pos.String()
		}
	}
	fmt.Fprintln(out, "digraph plan {\n  node [style=filled, fillcolor=lightgrey];")
	for _, rule := range p.rules {
		var targets []string
		for _, h := range rule.Head {
			if tables[h.Pred].Named() {
				targets = append(targets, name(h.Pred))
				line("%s [fillcolor=%s, tooltip=%s]", name(h.Pred), colours[rule.layer], rule.layer.String())
			}
		}
		if targets == nil {
			targets = []string{rule.Origin.Pos.String()}
			line("%s [shape=box, fillcolor=%s, tooltip=%s]", targets[0], colours[rule.layer], rule.layer.String())
		}
		rule.VisitAtoms(func(atom *ir.Literal, direct bool) {
			style := "dashed"
			if direct {
				style = "solid"
			}
			for _, target := range targets {
				if from := name(atom.Pred); from != "" && (from != target || tables[atom.Pred].Named()) {
					line("%s -> %s [style=%s]", from, QuoteDot(target), style)
				}
			}
		})
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// QuoteDot returns text as a string of Graphviz's language.
func QuoteDot(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(text) + `"`
}

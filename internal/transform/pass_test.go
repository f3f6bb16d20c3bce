package transform_test

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/numbers"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/internal/transform"
	"github.com/aspjit/aspjit/scc"
)

var record = flag.Bool("record", false, "write what the passes make into the file of cases")

// Each case of the file is "== PASS: what it shows", a program, a line "--", and the rules that the pass has a part in.
// That the answers stay the same is tested at the top level, on random programs.
const casesFile = "testdata/passes.txt"

func TestPasses(t *testing.T) {
	data, err := os.ReadFile(casesFile)
	if err != nil {
		t.Fatal(err)
	}
	recorded, untested := "", transform.PassNames()
	for _, text := range strings.Split(string(data), "== ")[1:] {
		title, text, _ := strings.Cut(text, "\n")
		before, want, _ := strings.Cut(text, "--\n")
		pass, _, _ := strings.Cut(title, ":")
		t.Run(title, func(t *testing.T) {
			got := after(t, before, pass)
			if recorded += "== " + title + "\n" + before + "--\n" + got + "\n"; got != "" {
				untested = slices.DeleteFunc(untested, func(name string) bool { return name == pass })
			}
			if strings.TrimSpace(got) != strings.TrimSpace(want) && !*record {
				t.Errorf("got\n%swant\n%s", got, want)
			}
		})
	}
	if len(untested) > 0 && flag.Lookup("test.run").Value.String() == "" {
		t.Errorf("no case shows the passes %q", untested)
	}
	if *record {
		if err := os.WriteFile(casesFile, []byte(strings.TrimSuffix(recorded, "\n")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// after splits a program, and returns the rules that a pass has had a part in, one on each line.
func after(t *testing.T, text, pass string) (lines string) {
	program := testprog.Compile(t, text)
	written := formatted(program, program.Rules)
	m := &closures.Machine{Terms: program.Terms.Fork(), Guard: limit.NewGuard(new(tuning.Census).Watch(tuning.Default()))}
	var options split.Options
	if pass == transform.Valued || pass == "maxima" {
		options.Numbers = numbers.NewSelection(false, false)
	}
	var layers *split.Split
	var rules []*ir.Rule
	if err := limit.Catch(func() {
		for layers == nil || options.Numbers.Revised() {
			layers = split.Run(m, ground.New(m, ground.NewDatabase(program.Preds, m.Guard)), scc.Analyse(program), options)
		}
		for _, c := range layers.Graph.Components {
			rules = append(rules, finalRules(layers, c)...)
		}
	}); err != nil {
		t.Fatal(err)
	}
	if now := formatted(program, program.Rules); now != written {
		t.Errorf("the original became\n%s", now)
	}
	result := &ir.Program{Terms: m.Terms}
	for _, table := range layers.Grounder.Tables {
		result.Preds = append(result.Preds, table.Predicate)
	}
	rules = slices.DeleteFunc(rules, func(r *ir.Rule) bool { return !slices.Contains(r.Passes(), pass) })
	slices.SortStableFunc(rules, func(a, b *ir.Rule) int { return a.Origin.Index - b.Origin.Index })
	if options.Numbers != nil { // those rules are in the words of package numbers, which tests them
		return statements(rules)
	}
	return formatted(result, rules)
}

func finalRules(layers *split.Split, c *scc.Component) []*ir.Rule {
	switch d := layers.Decisions[c.Index]; {
	case d.Layer == split.Lazy && c.IsConstraint():
		return layers.Passes.Apply(transform.Checking, c.Rules)
	case d.Layer == split.Ground:
		return d.Grounded
	}
	return c.Rules
}

func formatted(p *ir.Program, rules []*ir.Rule) (lines string) {
	for _, rule := range rules {
		lines += p.FormatRule(rule) + "\n"
	}
	return lines
}

func statements(rules []*ir.Rule) (lines string) {
	for _, rule := range slices.CompactFunc(rules, func(a, b *ir.Rule) bool { return a.Origin == b.Origin }) {
		lines += "rewritten: " + rule.Origin.Text + "\n"
	}
	return lines
}

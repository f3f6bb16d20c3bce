package vet

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

func findings(ctx context.Context, files ...string) (found []source.Warning, err error) {
	var inputs []grammar.Input
	for i, text := range files {
		inputs = append(inputs, grammar.Input{Name: fmt.Sprint(i), Data: []byte(text)})
	}
	tree, err := grammar.Parse(ctx, inputs, grammar.Options{})
	if err != nil {
		return nil, err
	}
	var warnings []source.Warning
	rules, err := rewrite.Program(ctx, tree, rewrite.Options{Warn: func(w source.Warning) { warnings = append(warnings, w) }})
	if err != nil {
		return nil, err
	}
	err = Program(ctx, Input{Tree: tree, Rules: rules, Warnings: warnings}, func(w source.Warning) { found = append(found, w) })
	return found, err
}

func TestFindings(t *testing.T) {
	text, err := os.ReadFile("testdata/findings.txt")
	if err != nil {
		t.Fatal(err)
	}
	for program := range strings.SplitSeq(string(text), "\n\n") {
		found, err := findings(t.Context(), strings.Split(program, "\n% file\n")...)
		if err != nil {
			t.Fatalf("%s\n%v", program, err)
		}
		met := map[string]bool{}
		for _, w := range found {
			line := w.Pos.LineText()
			_, expectation, _ := strings.Cut(line, "%! ")
			class, part, _ := strings.Cut(expectation, ": ")
			if met[line] = true; class != string(w.Class) || !strings.Contains(w.Message, part) {
				t.Errorf("%s\n\tgot %s: %s", line, w.Class, w.Message)
			}
		}
		for line := range strings.SplitSeq(program, "\n") {
			if strings.Contains(line, "%! ") && !met[line] {
				t.Errorf("%s\n\tgot nothing", line)
			}
		}
	}
}

// A rule that is said never to fire can be deleted, and the reference solver finds the same answers.
func TestDeadRulesAreDead(t *testing.T) {
	deleted := 0
	for seed := range uint64(300) {
		text := randprog.Generate(seed)
		tree, err := grammar.Parse(t.Context(), []grammar.Input{{Data: []byte(text)}}, grammar.Options{})
		if err != nil {
			t.Fatal(err)
		}
		rules, err := rewrite.Program(t.Context(), tree, rewrite.Options{})
		if err != nil {
			continue
		}
		if err := Program(t.Context(), Input{Tree: tree, Rules: rules}, func(source.Warning) {}); err != nil {
			t.Fatal(err)
		}
		contradictory, rest := false, text
		c := newChecker(t.Context(), tree, rules, func(source.Warning) { contradictory = true })
		for _, s := range c.statements {
			body := c.newJoin(s)
			body.add(s.Body)
			contradictory = false
			if c.checkContradictions(s); (body.failed || contradictory) && s.Kind <= ast.AggregateRule && strings.Count(text, s.Text) == 1 {
				rest = strings.Replace(rest, s.Text, "", 1)
			}
		}
		if rest == text {
			continue
		}
		before, errBefore := reference.Solve(text)
		after, errAfter := reference.Solve(rest)
		if errBefore != nil || errAfter != nil {
			continue
		}
		if deleted++; !slices.Equal(reference.Canonical(before), reference.Canonical(after)) {
			t.Fatalf("seed %d: the answers of\n%s\nare not those of\n%s", seed, text, rest)
		}
	}
	if deleted < 20 {
		t.Errorf("only %d programs had a dead rule", deleted)
	}
}

// Unbounded, the columns of this program would have millions of parts.
func TestManyFunctionsStaySmall(t *testing.T) {
	text := "p(a).\n"
	for i := range 60 {
		text += fmt.Sprintf("p(f%d(X,X,X,X)) :- p(X).\n", i)
	}
	if found, err := findings(t.Context(), text+"q :- p(f1(a,a,a,f2(a,a,a,a))).\nr :- p(7)."); err != nil || len(found) != 1 {
		t.Errorf("got %v (%v), want one finding", found, err)
	}
}

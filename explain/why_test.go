package explain

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
)

func outline(n *Node) string {
	text := strings.TrimSpace(string(n.Kind) + " " + n.Text)
	var parts []string
	for _, child := range n.Children {
		parts = append(parts, outline(child))
	}
	if parts != nil {
		text += " <" + strings.Join(parts, "; ") + ">"
	}
	return text
}

func TestWhyAndWhyNot(t *testing.T) {
	for _, c := range []struct{ rules, chosen, want string }{
		{"{ g }. a :- b. b :- a. b :- g, not c.", "g", "derived a <derived b <chosen g; holds not c>>"},
		{"{ g }. b :- g. a :- b, g.", "g", "derived a <derived b <chosen g>; repeated g>"},
		{"{ g(1..3) }. a :- 2 { g(X) }.", "g(1) g(3)", "derived a <holds 2 { g(X) } <chosen g(1); chosen g(3)>>"},
		{"{ g }. a :- g. a :- not b. b :- not g.", "", "absent a <blocked g; blocked not b <derived b <holds not g>>>"},
		{"{ a } :- b. b.", "", "absent a <not-chosen>"},
		{"d(1..5). a :- d(X), q(X).", "", "absent a <blocked q(1); blocked q(2); blocked q(3); omitted more instances that fail at the same literal>"},

		// A disjunct without a value drops its instance.
		{"d(k). a; p(3-Y) :- d(Y).", "", "absent a <blocked the arithmetic of the head>"},
		{"d(k;1). a; p(3-Y) :- d(Y).", "p(2)", "absent a <not-chosen>"},
		{"d(k;1). a; p(3-Y) : d(Y).", "", "absent a <blocked the arithmetic of the head>"},
		{"d(k;1). e. a; p(3-Y) : d(Y). { a } :- e.", "a", "chosen a <fact e>"},

		{"#external a. [true]", "a", "external a"},
		{"#external a. [free]", "", "absent a <not-chosen>"},
		{"#external a.", "", "absent a <external-false a>"},
		{"#external a. [release] #external a. [true]", "", "absent a <external-false a>"},
		{"#external a : b. [true]", "", "absent a <blocked b>"},
		// A condition only has to be possible.
		{"{ g }. #external e : g. [true] a :- e.", "e", "derived a <external e>"},
		{"{ g }. #external p(1) : g. [true] p(2) :- p(1). a :- p(2).", "p(1) p(2)", "derived a <derived p(2) <external p(1)>>"},
		// A rule that can apply overrides the declaration.
		{"{ g }. #external a. [true] a :- g.", "g a", "derived a <chosen g>"},
		{"{ g }. #external a. [free] a :- g.", "", "absent a <blocked g>"},
		{"#external a. [true] a :- never.", "a", "external a"},
	} {
		if got := outline(newFixture(t, tuning.Default(), c.rules, c.chosen).ask(t, "a/0")); got != c.want {
			t.Errorf("%s\ngot  %s\nwant %s", c.rules, got, c.want)
		}
	}
}

func TestLongDerivationsAndAggregatesAreCutShort(t *testing.T) {
	rules := fmt.Sprintf("n(0). n(X+1) :- n(X), X < %d. d(1..%d). a :- 1 { d(X) }.", 2*mostDepth, mostPremises+7)
	f := newFixture(t, tuning.Default(), rules, "")
	last := f.ask(t, "n/1", 2*mostDepth)
	for len(last.Children) > 0 {
		last = last.Children[0]
	}
	if want := fmt.Sprintf("omitted the derivation of n(%d)", mostDepth-1); outline(last) != want {
		t.Errorf("got %s, want %s", outline(last), want)
	}
	if premises := f.ask(t, "a/0").Children[0].Children; len(premises) != mostPremises+1 || premises[mostPremises].Text != "7 more atoms" {
		t.Errorf("got %d premises", len(premises))
	}
}

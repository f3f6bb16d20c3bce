package table

import (
	"fmt"
	"strings"
	"testing"
)

func TestScaledColumns(t *testing.T) {
	for _, c := range []struct{ data, column, atoms, message string }{
		{"a\n1.5\n-0.07\n+2\n.25\n3.\n19.990\n", "a*100", "p(150) p(-7) p(200) p(25) p(300) p(1999)", ""},
		{"a;b\n1,5;x\n1,250;y\n", "A * 100", "p(150) p(125)", ""},
		{"hours\n7.75\n", "hours*60", "p(465)", ""},
		{"a\n90071992547409.93\n", "a*100", "p(9007199254740993)", ""},
		{"a*2,a\n1,5\n", "a*2", "p(1)", ""},
		{"a,b\n1.250,x\n", "a*1000", "p(1250)", ""},
		{"a,b\n1.5,x\n,y\n", "a*10", `p(15) p("")`, "is a string among the integers"},
		{"a;b\n1,250;x\n", "a*1000", "p(1250)", "is read as a number with three decimals"},
		{"a\n1.5\n2.345\n", "a*100", "", `t.csv:3:1: "2.345" in the column "a" times 100 is no integer, and nothing is rounded; scale by 1000`},
		{"a,b\n\"1,200\",x\n", "a*100", "", "could have a decimal mark or a mark for thousands"},
		{"a;b\n1.200;x\n", "a*100", "", "could have a decimal mark or a mark for thousands"},
		{"a;b\n1.200;x\n3,5;y\n", "a*100", "", "has another mark"},
		{"a,b\n\"1,200.5\",x\n", "a*100", "", "cannot be scaled"},
		{"a\n1.2E+11\n", "a*100", "", "cannot be scaled"},
		{"a\n20%\n", "a*100", "", "cannot be scaled"},
		{"a\n9223372036854775807\n", "a*10", "", "does not fit"},
		{"a\n1\n", "a*0", "", `no column "a*0"`},
		{"a\n1\n", "b*10", "", `no column "b"`},
	} {
		r := read(c.data, c.column)
		got := strings.Join(r.warnings, "\n")
		if r.err != nil {
			got = fmt.Sprint(r.err)
		}
		readRight := r.err != nil && c.atoms == "" || r.err == nil && r.atoms() == c.atoms
		if !readRight || !strings.Contains(got, c.message) || c.message == "" && got != "" {
			t.Errorf("%q as %s: got %s and %q", c.data, c.column, r.atoms(), got)
		}
	}
}

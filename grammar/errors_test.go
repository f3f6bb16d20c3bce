package grammar

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/source"
)

func readTestdata(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func errorsIn(t *testing.T, text string) source.Errors {
	t.Helper()
	var list source.Errors
	if _, err := parseText(text); !errors.As(err, &list) {
		t.Fatalf("%.60q: got %v, want located errors", text, err)
	}
	return list
}

func TestErrorMessages(t *testing.T) {
	above := "" // keeps line numbers those of the file
	for _, chunk := range strings.Split(readTestdata(t, "errors.lp"), "\n---\n") {
		lines := strings.Split(above+chunk, "\n")
		above = strings.Repeat("\n", len(lines)+1)
		want := map[int32]string{}
		for i, line := range lines {
			if code, message, found := strings.Cut(line, "  %! "); found {
				lines[i], want[int32(i+1)] = code, message
			}
		}
		for _, err := range errorsIn(t, strings.Join(lines, "\n")) {
			message, expected := want[err.Pos.Line]
			if got := fmt.Sprintf("%d: %s", err.Pos.Column, err.Message); !expected || !strings.HasPrefix(got, message) {
				t.Errorf("errors.lp:%d: got %q, want %q", err.Pos.Line, got, message)
			}
			delete(want, err.Pos.Line)
		}
		for line, message := range want {
			t.Errorf("errors.lp:%d: got no error, want %q", line, message)
		}
	}
}

func TestErrorsAreCapped(t *testing.T) {
	if got := len(errorsIn(t, strings.Repeat("a b.\n", 3*source.MaxErrors))); got != source.MaxErrors {
		t.Errorf("got %d errors, want %d", got, source.MaxErrors)
	}
}

func TestNestingLimit(t *testing.T) {
	for _, shape := range [][2]string{
		{"f(", ")"}, {"(", ",)"}, {"(", ")"}, {"|", "|"}, {"-", ""}, {"~", ""}, {"1+", ""}, {"2**", ""}, {"1..", ""},
	} {
		for _, statement := range []string{"p(%s).", ":- p(%s)."} {
			nested := func(depth int) string {
				return fmt.Sprintf(statement, strings.Repeat(shape[0], depth)+"x"+strings.Repeat(shape[1], depth))
			}
			mustParse(t, nested(MaxDepth-1))
			for _, depth := range []int{MaxDepth, 100 * MaxDepth} {
				if list := errorsIn(t, nested(depth)); len(list) != 1 || !strings.Contains(list[0].Message, "nested more than") {
					t.Errorf("%q nested %d deep: got %v", shape, depth, list)
				}
			}
		}
	}
}

func TestNestingAddsUpAcrossBrackets(t *testing.T) {
	half := strings.Repeat("+1", MaxDepth/2)
	mustParse(t, "p(1"+half+",1"+half+",(1"+half+")).")
	errorsIn(t, "p((1"+half+")"+half+").")
	errorsIn(t, "p(f(1"+half+",1)"+half+").")
}

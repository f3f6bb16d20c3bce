package main

import (
	"strings"
	"testing"
)

func TestServeTakesTheFlagsOfTheCommand(t *testing.T) {
	requests := `{"id":1,"op":"configure","flags":["0","-c","n=2","--restarts=no","file.lp"]}
		{"id":2,"op":"open","sources":[{"name":"p","text":"{ a(1..n) }. b :- c."}]}
		{"id":3,"op":"solve","yield":"none"}
		{"id":4,"op":"configure","flags":["--facts","p=-"]}
		{"id":5,"op":"configure","flags":["--models=many"]}`
	var stdout, stderr strings.Builder
	p := &process{stdin: strings.NewReader(requests), stdout: &stdout, stderr: &stderr}
	if status := p.execute(t.Context(), []string{"serve"}); status != 0 || stderr.Len() > 0 {
		t.Fatalf("exit status %d: %s", status, &stderr)
	}
	for _, want := range []string{
		`"flags":["--models=0","--const=n=2"],"files":["file.lp"]`, "--restarts only tunes", `"clingo":"p:1:19-20: info: atom does not occur`,
		`"answers":4,`, "standard input carries the requests", "--models cannot be",
	} {
		if !strings.Contains(stdout.String(), want) {
			t.Errorf("%s is not in:\n%s", want, &stdout)
		}
	}
}

package main

import (
	"encoding/json"
	"strings"
	"sync"
	"testing"

	"github.com/aspjit/aspjit/internal/serve"
)

// events returns all that a server sends for some requests.
func events(t *testing.T, requests ...string) (lines []string) {
	var mu sync.Mutex
	server := newServer(func(line []byte) {
		mu.Lock()
		defer mu.Unlock()
		lines = append(lines, string(line))
	})
	for _, r := range requests {
		server.Receive([]byte(r))
	}
	server.Close()
	server.Run(t.Context())
	return lines
}

func TestOutline(t *testing.T) {
	for request, want := range map[string]string{
		`{"op":"outline","sources":[{"text":"p(Who) :- q(Who)."}]}`: `"p/1":{"columns":["Who"]`,
		`{"op":"outline","sources":[{"text":"p(Who)."}]}`:           `{"id":0,"done":true}`,
		`{"op":"outline"}`: `one source with a text`,
	} {
		if got := strings.Join(events(t, request), "\n"); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", request, got, want)
		}
	}
}

// The page drops answers, and relies on a search giving the same answer under the same number again.
func TestAnswersAreFoundAgain(t *testing.T) {
	const queens = "1 { q(R,1..8) } 1 :- R = 1..8. :- q(R,C), q(S,C), R < S. :- q(R,C), q(S,D), R < S, S-R = |C-D|."
	answers := func(program, fields string) map[int64]string {
		found := map[int64]string{}
		for _, line := range events(t, `{"op":"open","sources":[{"name":"p","text":"`+program+`"}]}`, `{"op":"solve",`+fields+`}`) {
			var e serve.Event
			if err := json.Unmarshal([]byte(line), &e); err != nil || len(e.Errors) > 0 {
				t.Fatal(line, err)
			}
			if e.Answer != nil {
				found[e.Answer.Number] = strings.Join(e.Answer.Atoms, " ")
			}
		}
		return found
	}
	for _, c := range []struct{ objective, limit string }{
		{"", `"limit":0`}, {"#maximize { C*R*R,R : q(R,C) }.", `"limit":-1`}, {"#minimize { C*R*R,R : q(R,C) }.", `"limit":0`},
	} {
		first, again := answers(queens+c.objective, c.limit), answers(queens+c.objective, c.limit+`,"from":2,"count":50`)
		if len(again) != min(len(first)-1, 50) {
			t.Errorf("%v: got %d of %d answers", c, len(again), len(first))
		}
		for number, atoms := range again {
			if atoms != first[number] {
				t.Errorf("%v: answer %d was %s, and is now %s", c, number, first[number], atoms)
			}
		}
	}
}

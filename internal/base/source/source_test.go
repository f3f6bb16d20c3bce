package source

import "testing"

func TestErrorsShowTheirPlace(t *testing.T) {
	pos := Pos{File: &File{Name: "a.lp", Text: "one\ntwo % \xe9\xe9\nthree"}, Line: 2, Column: 3}
	list := Errors{Errorf(pos, "bad %s", "thing"), Errorf(Pos{}, "nowhere")}
	if got, want := list.Err().Error(), "a.lp:2:3: bad thing\nnowhere"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := pos.LineText(), "two % \uFFFD\uFFFD"; got != want {
		t.Errorf("got line %q, want %q", got, want)
	}
	if err := Errors(nil).Err(); err != nil {
		t.Errorf("an empty list is the error %v", err)
	}
}

func TestNearest(t *testing.T) {
	candidates := []string{"p", "edges", "edge", "reachable"}
	for word, want := range map[string]string{"egde": "edge", "edge": "edge", "rechabel": "reachable", "q": "", "node": ""} {
		if got := Nearest(word, candidates); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

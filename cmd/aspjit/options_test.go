package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestIncludeLooksAlongClingoPath(t *testing.T) {
	library := t.TempDir()
	for name, text := range map[string]string{"part.lp": `#include "beside.lp". part.`, "beside.lp": "beside."} {
		if err := os.WriteFile(filepath.Join(library, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("CLINGOPATH", t.TempDir()+string(filepath.ListSeparator)+library)
	if stdout, stderr, _ := command(t.Context(), "run -V0", `#include "part.lp".`); !strings.HasPrefix(stdout, "beside part\n") {
		t.Errorf("got %q, %q", stdout, stderr)
	}
}

func TestJSONHasACallForEachStep(t *testing.T) {
	stdout, _, _ := command(t.Context(), "run --outf=2 -c imin=3", "#include <incmode>. #program check(t). :- query(t), t = 1.")
	var got struct {
		Calls int
		Call  []struct{ Witnesses []json.RawMessage }
	}
	if err := json.Unmarshal([]byte(stdout), &got); err != nil || got.Calls != 3 || len(got.Call) != 3 {
		t.Fatalf("got %v for %s", err, stdout)
	}
	for step, want := range []int{1, 0, 1} {
		if len(got.Call[step].Witnesses) != want {
			t.Errorf("step %d should have %d answers: %s", step, want, stdout)
		}
	}
}

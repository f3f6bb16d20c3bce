// Package translatetest runs ground programs on every engine, for the tests of the layers above them.
package translatetest

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/aspif/aspiftest"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/gopher"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/solver/translate"
)

// A Maker returns an engine without constraints.
type Maker func(seed uint64) sat.Engine

// Native is the Maker of native engines.
func Native(seed uint64) sat.Engine { return native.New(seed) }

// ForEngines runs test for each kind of engine, with how many programs to try: gophersat gets fewer.
func ForEngines(t *testing.T, programs uint64, test func(t *testing.T, maker Maker, programs uint64)) {
	t.Run("native", func(t *testing.T) { test(t, Native, programs) })
	t.Run("gophersat", func(t *testing.T) {
		test(t, func(seed uint64) sat.Engine { return gopher.New(seed) }, programs/4)
	})
}

// Loaded is a program in an engine.
type Loaded struct {
	*translate.Mapping
	Program *aspif.Program
	Engine  sat.Engine
}

// Load puts p into a new engine.
func Load(t testing.TB, p *aspif.Program, maker Maker, seed uint64) Loaded {
	t.Helper()
	return LoadTuned(t, tuning.Default(), p, maker, seed)
}

// LoadTuned is Load under other thresholds.
func LoadTuned(t testing.TB, tune *tuning.Tuning, p *aspif.Program, maker Maker, seed uint64) Loaded {
	t.Helper()
	engine := maker(seed)
	m, err := translate.Load(t.Context(), tune, p, engine, func() sat.Engine { return maker(seed) })
	if err != nil {
		t.Fatal(err)
	}
	return Loaded{m, p, engine}
}

// Set returns the atoms that are true in a model.
func (l Loaded) Set(model sat.Assignment) aspiftest.Set {
	return aspiftest.SetOf(l.Program, func(atom aspif.Atom) bool { return model.True(l.Lit(atom)) })
}

// Text returns p as aspif, to show it in a failure.
func Text(p *aspif.Program) string {
	var text strings.Builder
	if err := p.Write(&text, nil, nil); err != nil {
		return err.Error()
	}
	return text.String()
}

// CompareRandom checks that every engine finds each answer of random programs once, and nothing else.
// The thresholds are random too.
func CompareRandom(t *testing.T, programs uint64, shape aspiftest.Shape, census *tuning.Census) {
	ForEngines(t, programs, func(t *testing.T, maker Maker, programs uint64) {
		for seed := range programs {
			p := aspiftest.Random(seed, shape)
			tune := census.Watch(tuning.Draw(rand.New(rand.NewPCG(seed, 2))))
			l := LoadTuned(t, tune, p, maker, seed%3)
			var got []aspiftest.Set
			exhausted, err := l.Engine.Enumerate(t.Context(), nil, l.Vars(), func(model sat.Assignment) bool {
				got = append(got, l.Set(model))
				return true
			})
			slices.Sort(got)
			if want := aspiftest.Answers(p); !exhausted || err != nil || !slices.Equal(got, want) {
				t.Fatalf("seed %d: got %b (exhausted %t, error %v), want %b for\n%s", seed, got, exhausted, err, want, Text(p))
			}
		}
	})
}

// RequireTaken fails for each path of a part of the tuning that the census has never seen.
func RequireTaken(t *testing.T, census *tuning.Census, part string) {
	t.Helper()
	for path, uses := range census.Uses() {
		if strings.HasPrefix(path, part+".") && uses == 0 {
			t.Errorf("no program took the path %s", path)
		}
	}
}

package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/aspjit/aspjit/bench/encodings"
	"github.com/aspjit/aspjit/bench/instances"
	"github.com/aspjit/aspjit/bench/shapes"
)

// A run shorter than repeatBelow is noisy, so the median of three counts.
const repeatBelow = 500 * time.Millisecond

// A table has a row for each instance and a column for each solver.
type table struct {
	solvers []solver
	rows    []row
	seed    uint64
	limits  limits
}

type row struct {
	group, instance string
	results         []result // by solver
}

func (o options) newTable(solvers []solver, quick bool, from []group) *table {
	t := &table{solvers: solvers, seed: o.seed, limits: o.limits}
	for _, g := range from {
		names, limit := g.full, fullLimit
		if quick {
			names, limit = g.quick, quickLimit
		}
		t.limits.time = cmp.Or(t.limits.time, limit)
		for _, instance := range names {
			if o.only.MatchString(g.name + " " + instance) {
				t.rows = append(t.rows, row{group: g.name, instance: instance})
			}
		}
	}
	return t
}

// fill runs every solver on every instance.
func (t *table) fill(ctx context.Context, progress progress) error {
	directory, err := os.MkdirTemp("", "aspjit-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(directory)
	defer progress.clear()
	for i := range t.rows {
		r := &t.rows[i]
		files, optimising, err := t.writeFiles(directory, r.instance)
		if err != nil {
			return err
		}
		for _, s := range t.solvers {
			progress.show(fmt.Sprintf("[%d/%d] %s: %s", i+1, len(t.rows), r.instance, s.name))
			r.results = append(r.results, s.measure(ctx, files, optimising, t.limits))
			if ctx.Err() != nil {
				return errors.New("interrupted")
			}
		}
	}
	return nil
}

func (t *table) writeFiles(directory, instance string) (files []string, optimising bool, err error) {
	if shape, err := shapes.FS.ReadFile(instance + ".lp"); err == nil {
		file := filepath.Join(directory, "shape.lp")
		return []string{file}, optimises(shape), os.WriteFile(file, shape, 0o666)
	}
	encoding, err := encodings.FS.ReadFile(instances.Family(instance) + ".lp")
	if err != nil {
		return nil, false, err
	}
	var input bytes.Buffer
	files = []string{filepath.Join(directory, "encoding.lp"), filepath.Join(directory, "instance.lp")}
	err = instances.Write(&input, instance, t.seed)
	err = errors.Join(err, os.WriteFile(files[0], encoding, 0o666), os.WriteFile(files[1], input.Bytes(), 0o666))
	return files, optimises(encoding), err
}

func optimises(program []byte) bool { return regexp.MustCompile(`:~|#m..imize`).Match(program) }

func (s solver) measure(ctx context.Context, files []string, optimising bool, l limits) result {
	if !optimising || s.optimisationFlags == nil {
		return median(ctx, slices.Concat(s.command, files), l)
	}
	tuned := median(ctx, slices.Concat(s.command, s.optimisationFlags, files), l)
	if tuned.solved() {
		l.time = tuned.elapsed
	}
	if plain := median(ctx, slices.Concat(s.command, files), l); plain.solved() {
		return plain
	}
	return tuned
}

func median(ctx context.Context, command []string, l limits) result {
	first := execute(ctx, command, l)
	if !first.solved() || first.elapsed >= repeatBelow {
		return first
	}
	runs := []result{first, execute(ctx, command, l), execute(ctx, command, l)}
	slices.SortFunc(runs, func(a, b result) int { return cmp.Compare(a.elapsed, b.elapsed) })
	return runs[1]
}

// verdicts returns the different things that the solvers claim.
func (r row) verdicts() []string {
	var verdicts []string
	for _, result := range r.results {
		if result.solved() && !slices.Contains(verdicts, result.verdict) {
			verdicts = append(verdicts, result.verdict)
		}
	}
	return verdicts
}

// faults lists failures and disagreements. Running into a limit is neither.
func (t *table) faults() []error {
	var faults []error
	for _, r := range t.rows {
		if verdicts := r.verdicts(); len(verdicts) > 1 {
			faults = append(faults, fmt.Errorf("%s: the solvers disagree: %q", r.instance, verdicts))
		}
		for i, result := range r.results {
			if result.outcome == failed {
				faults = append(faults, fmt.Errorf("%s: %s failed: %s", r.instance, t.solvers[i].name, result.complaint))
			}
		}
	}
	return faults
}

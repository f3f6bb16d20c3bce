package main

import "context"

// vet reports the likely mistakes of a program.
func (j *job) vet(ctx context.Context) error {
	compiler, sources, err := j.read(ctx)
	if err != nil {
		return err
	}
	findings, err := compiler.Vet(ctx, sources...)
	for _, finding := range findings {
		if !j.settings.Silenced[finding.Class] {
			j.console.warn(finding)
			j.faulted = true
		}
	}
	return err
}

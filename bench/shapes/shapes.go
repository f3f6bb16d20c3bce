// Package shapes holds programs as people first write them, each of which blows up in a grounder.
//
// They need no input, and all have an answer. Some state it, or its cost, in a comment. Those results
// come from model-written rewritings and direct algorithms.
package shapes

import (
	"embed"
	"io/fs"
	"strings"
)

// FS has a file NAME.lp for each shape.
//
//go:embed *.lp
var FS embed.FS

// Names returns the names of all shapes.
func Names() []string {
	names, _ := fs.Glob(FS, "*.lp") // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".lp")
	}
	return names
}

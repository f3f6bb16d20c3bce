// Package encodings holds the benchmark programs. Package instances generates their input.
package encodings

import "embed"

// FS has a file NAME.lp for each family of instances.
//
//go:embed *.lp
var FS embed.FS

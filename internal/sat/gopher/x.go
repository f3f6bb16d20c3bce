package gopher

import (
	"os"
	"strconv"
)

func X(n string, d int) int {
	if s := os.Getenv(n); s != "" {
		d, _ = strconv.Atoi(s)
	}
	return d
}

package native

import (
	"testing"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/sattest"
)

func TestContract(t *testing.T) {
	sattest.Run(t, 20000, func(seed uint64) sat.Engine { return New(seed) })
}

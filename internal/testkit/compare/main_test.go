package compare

import (
	"log"
	"os"
	"testing"
)

// TestMain moves to the root of the module, where the tests find testdata, the examples and the docs.
func TestMain(m *testing.M) {
	if _, err := os.Stat("go.mod"); err != nil {
		if err := os.Chdir("../../.."); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}

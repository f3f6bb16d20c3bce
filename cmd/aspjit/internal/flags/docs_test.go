package flags

import (
	"maps"
	"os"
	"regexp"
	"testing"
)

func TestTheManualListsClingosOptions(t *testing.T) {
	manual, err := os.ReadFile("../../../../docs/command-line.md")
	if err != nil {
		t.Fatal(err)
	}
	listed := map[string]string{}
	for _, row := range regexp.MustCompile(`(?m)^\| (The same|Ignored|Refused) \|([^|]*)\|`).FindAllStringSubmatch(string(manual), -1) {
		for _, option := range regexp.MustCompile("`--([^`]+)`").FindAllStringSubmatch(row[2], -1) {
			listed[option[1]] += row[1]
		}
	}
	actual := map[string]string{"help": "The same"}
	for _, f := range table() {
		if f.clingo {
			actual[f.name] = "The same"
		}
	}
	for _, f := range foreigners() {
		actual[f.name] += map[bool]string{true: "Ignored", false: "Refused"}[f.ignored]
	}
	all := maps.Clone(listed)
	maps.Copy(all, actual)
	for name := range all {
		if listed[name] != actual[name] {
			t.Errorf("--%s is %q in the manual, and %q in the code", name, listed[name], actual[name])
		}
	}
}

package gopher

import (
	"os"
	"runtime/debug"
	"strings"
	"testing"
)

func TestOtherVersionsAreRefusedByName(t *testing.T) {
	for named, m := range map[string]debug.Module{
		"v1.5.0":  {Path: modulePath, Version: "v1.5.0"},
		"../fork": {Path: modulePath, Version: moduleVersion, Replace: &debug.Module{Path: "../fork", Version: "(devel)"}},
	} {
		if err := checkModules([]*debug.Module{&m}); err == nil || !strings.Contains(err.Error(), named) {
			t.Errorf("%s: error %v", named, err)
		}
	}
	pinned := debug.Module{Path: modulePath, Version: "v1.5.0", Replace: &debug.Module{Path: modulePath, Version: moduleVersion}}
	if err := checkModules([]*debug.Module{{Path: "example.com/other", Version: "v2.0.0"}, &pinned}); err != nil {
		t.Error(err)
	}
}

func TestTheKnownVersionIsTheRequiredOne(t *testing.T) {
	goMod, err := os.ReadFile("../../../go.mod")
	if err != nil || !strings.Contains(string(goMod), modulePath+" "+moduleVersion+"\n") {
		t.Errorf("go.mod does not require %s %s (error %v)", modulePath, moduleVersion, err)
	}
}

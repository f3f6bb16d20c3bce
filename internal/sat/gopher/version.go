package gopher

import (
	"fmt"
	"runtime/debug"
)

const (
	modulePath    = "github.com/crillab/gophersat"
	moduleVersion = "v1.4.0"
)

// CheckVersion refuses a gophersat whose faults and internals this package does not know.
// The go.mod of a host program may select any. A binary without build information passes.
func CheckVersion() error {
	if info, ok := debug.ReadBuildInfo(); ok {
		return checkModules(info.Deps)
	}
	return nil
}

func checkModules(modules []*debug.Module) error {
	for _, m := range modules {
		if m.Path != modulePath {
			continue
		}
		if m.Replace != nil {
			m = m.Replace
		}
		if m.Path != modulePath || m.Version != moduleVersion {
			return fmt.Errorf("the solver gophersat needs %s %s, but this program was built with %s %s",
				modulePath, moduleVersion, m.Path, m.Version)
		}
	}
	return nil
}

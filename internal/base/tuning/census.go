package tuning

import (
	"reflect"
	"sync"
	"sync/atomic"
)

// A Census counts the uses of fast paths and passes over any number of runs. The zero Census is ready to use.
type Census struct {
	mutex sync.Mutex
	uses  map[string]*atomic.Int64
}

// Watch returns a copy of t whose paths are counted.
func (c *Census) Watch(t *Tuning) *Tuning {
	watched := *t
	watched.census = c
	watched.visit(func(name string, field reflect.StructField, value reflect.Value) {
		if field.Type == reflect.TypeFor[Path]() {
			value.Set(reflect.ValueOf(c.path(name)))
		}
	})
	return &watched
}

func (c *Census) path(name string) Path {
	if c == nil {
		return Path{}
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.uses[name] == nil {
		if c.uses == nil {
			c.uses = map[string]*atomic.Int64{}
		}
		c.uses[name] = new(atomic.Int64)
	}
	return Path{c.uses[name]}
}

// Uses returns the count of each path, by names such as "Join.OnBits", and of each pass that was asked about.
func (c *Census) Uses() map[string]int64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	uses := make(map[string]int64, len(c.uses))
	for name, count := range c.uses {
		uses[name] = count.Load()
	}
	return uses
}

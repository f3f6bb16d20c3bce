// Package tuning holds every size and budget that switches a fast path on, in one value that is handed down.
//
// A fast path that starts at some size is never reached by a small test. So the random tests draw
// these values, extremes included, and count how often each path was taken. No value may change a result.
//
// A threshold is a field of a numeric type with the tag `tune:"DEFAULT draw LOW..HIGH"`. A fast path is a
// field of type Path. Declaring either is enough to have it drawn or counted.
package tuning

import (
	"fmt"
	"hash/fnv"
	"reflect"
	"sync"
	"sync/atomic"
)

// A Tuning is the thresholds of one run, by the part that reads them. It does not change once it is in use.
type Tuning struct {
	Join       Join
	Aggregates Aggregates
	Demand     Demand
	Spelling   Spelling
	Split      Split
	Nogoods    Nogoods
	Steps      Steps
	Lazy       Lazy
	Numbers    Numbers
	Schedules  Schedules
	Engine     Engine
	Search     Search
	Local      Local
	Completion Completion
	Gophersat  Gophersat
	Handover   Handover
	Stability  Stability
	Around     Around
	Why        Why

	// PassesOff, unless it is 0, picks one in four of the passes to be left out. AllPasses leaves out all.
	PassesOff uint64

	census *Census // nil outside tests
}

// AllPasses is the value of Tuning.PassesOff under which rules run as they are written.
const AllPasses = ^uint64(0)

// A Path is a fast path whose uses can be counted. Any goroutine may use it.
type Path struct{ uses *atomic.Int64 }

// Taken records one use.
func (p Path) Taken() {
	if p.uses != nil {
		p.uses.Add(1)
	}
}

// Pass returns the path of the pass with the given name, and whether the pass is to run.
func (t *Tuning) Pass(name string) (path Path, on bool) {
	if t.PassesOff == 0 || t.PassesOff == AllPasses {
		return t.census.path(name), t.PassesOff == 0
	}
	hash := fnv.New64a()
	fmt.Fprint(hash, t.PassesOff, name)
	return t.census.path(name), hash.Sum64()>>32%4 != 0
}

// Watched reports whether the tuning is that of a test, which wants the output of each pass checked.
func (t *Tuning) Watched() bool { return t.census != nil }

// Default returns the tuning that users get. It is shared, so a test changes a copy.
func Default() *Tuning { return defaults() }

var defaults = sync.OnceValue(func() *Tuning {
	t := new(Tuning)
	for _, k := range t.knobs() {
		k.set(k.usual)
	}
	return t
})

// A knob is one threshold with its tag.
type knob struct {
	name             string
	value            reflect.Value
	usual, low, high float64
}

func (k knob) get() float64 { return k.value.Convert(reflect.TypeFor[float64]()).Float() }

func (k knob) set(v float64) { k.value.Set(reflect.ValueOf(v).Convert(k.value.Type())) }

func (t *Tuning) knobs() (knobs []knob) {
	t.visit(func(name string, field reflect.StructField, value reflect.Value) {
		if tag, ok := field.Tag.Lookup("tune"); ok {
			knobs = append(knobs, parseKnob(name, tag, value))
		}
	})
	return knobs
}

// visit calls each for the fields of all parts, with names such as "Join.BitRows".
func (t *Tuning) visit(each func(name string, field reflect.StructField, value reflect.Value)) {
	all := reflect.ValueOf(t).Elem()
	for i := range all.NumField() {
		part := all.Field(i)
		for k := 0; part.Kind() == reflect.Struct && k < part.NumField(); k++ {
			field := part.Type().Field(k)
			each(all.Type().Field(i).Name+"."+field.Name, field, part.Field(k))
		}
	}
}

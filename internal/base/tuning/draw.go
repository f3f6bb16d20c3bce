package tuning

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
)

// parseKnob reads a tag. One that is malformed is a mistake in this package, which any test then meets.
func parseKnob(name, tag string, value reflect.Value) knob {
	number := func(text string) float64 {
		n, err := strconv.ParseFloat(text, 64)
		if err != nil {
			panic("tuning: " + name + " has the malformed tag " + strconv.Quote(tag))
		}
		return n
	}
	usual, limits, _ := strings.Cut(tag, " draw ")
	low, high, _ := strings.Cut(limits, "..")
	return knob{name, value, number(usual), number(low), number(high)}
}

// Draw returns a random tuning. A fast path often needs several thresholds at
// their low end at once, so one number sets how likely that is for all of them.
func Draw(random *rand.Rand) *Tuning {
	t, eager := new(Tuning), random.Float64()
	for _, k := range t.knobs() {
		switch {
		case random.Float64() < eager:
			k.set(k.low)
		case random.IntN(4) == 0:
			k.set(k.usual)
		case random.IntN(4) == 0:
			k.set(k.high)
		default:
			k.set(k.low + math.Expm1(random.Float64()*math.Log1p(k.high-k.low)))
		}
	}
	if random.IntN(4) == 0 {
		t.PassesOff = random.Uint64()
	}
	return t
}

// String lists what differs from the default.
func (t *Tuning) String() string {
	var changed []string
	for _, k := range t.knobs() {
		if k.get() != k.usual {
			changed = append(changed, fmt.Sprintf("%s=%v", k.name, k.value))
		}
	}
	if t.PassesOff != 0 {
		changed = append(changed, fmt.Sprint("PassesOff=", t.PassesOff))
	}
	return strings.Join(changed, " ")
}

package tuning

import (
	"math/rand/v2"
	"testing"
)

func TestDrawsStayInRangeAndReachBothEnds(t *testing.T) {
	random, ends := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for range 200 {
		for _, k := range Draw(random).knobs() {
			switch v := k.get(); {
			case v == k.low:
				ends[k.name] |= 1
			case v == k.high:
				ends[k.name] |= 2
			case v != k.usual && (v < k.low || v > k.high):
				t.Fatalf("%s is %v", k.name, v)
			}
		}
	}
	for _, k := range Default().knobs() {
		if ends[k.name] != 3 {
			t.Errorf("%s was not drawn at both ends", k.name)
		}
	}
}

func TestOnlyAWatchedTuningIsCounted(t *testing.T) {
	var census Census
	watched := census.Watch(Default())
	watched.Join.OnBits.Taken()
	Default().Join.OnBits.Taken()
	path, on := watched.Pass("a pass")
	path.Taken()
	if uses := census.Uses(); !on || uses["Join.OnBits"] != 1 || uses["a pass"] != 1 || uses["Join.Sliced"] != 0 {
		t.Errorf("on: %v, uses: %v", on, uses)
	}
	if text := watched.String(); text != "" {
		t.Errorf("the default differs from itself in %s", text)
	}
}

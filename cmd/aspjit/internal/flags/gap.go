package flags

import (
	"math"
	"strconv"
	"strings"
)

func setGap(s *Settings, value string) error {
	percent, err := strconv.ParseFloat(strings.TrimSuffix(value, "%"), 64)
	if err != nil || !(percent >= 0) || math.IsInf(percent, 0) {
		return want("a percentage from 0")
	}
	s.Options.Gap = percent
	return nil
}

package mutate

import (
	"math/rand/v2"
	"regexp"
	"strconv"
)

var (
	commentPattern = regexp.MustCompile(`(?m)%.*$`)
	// sizePattern matches a number, with what stands before it if that makes it an arity or the value of a constant.
	sizePattern = regexp.MustCompile(`(#show [\w-]+/|#const \w+ ?= ?|\b)(\d+)\b`)
)

// Miniature returns a real program with its sizes cut down to what the reference solver can do.
// It knows no program: each large number gives way to a small one, the same wherever it stands.
func Miniature(random *rand.Rand, text string) string {
	const largestKept = 3
	small := map[string]string{}
	return sizePattern.ReplaceAllStringFunc(commentPattern.ReplaceAllString(text, ""), func(match string) string {
		parts := sizePattern.FindStringSubmatch(match)
		before, digits := parts[1], parts[2]
		if n, _ := strconv.Atoi(digits); n <= largestKept || before != "" && before[len(before)-1] == '/' {
			return match
		}
		if small[digits] == "" {
			// A longer number stays a little larger, so that a horizon still has room for some durations.
			small[digits] = strconv.Itoa(max(1, min(len(digits), 4)-1) + random.IntN(3))
		}
		return before + small[digits]
	})
}

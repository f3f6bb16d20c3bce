package examples

// These tests run the examples and the tutorial with the built command, as a reader would.

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// patience tells a hang from a busy machine.
const patience = 2 * time.Minute

// results has the output of each example, in which "..." stands for anything.
var results = map[string]string{
	"access.lp":    `...may("0042",approve,payment)...SATISFIABLE...`,
	"colouring.lp": "...colour(9,...\nSATISFIABLE...",
	"delivery.lp":  "...Optimization: 64\nOPTIMUM FOUND...",
	"jobshop.lp":   "...done(145)...OPTIMUM FOUND...",
	"meetings.lp":  "There is no answer set. These constraints conflict...H < 10...H >= 12...",
	"packages.lp":  "...install(payments,4) install(shop,3) install(tls,2)...Optimization: 2\nOPTIMUM FOUND...",
	"regions.lp":   "...border(...\nSATISFIABLE...",
	"robot.lp":     "...do(9,drop(parts))\nOptimization: 9\nOPTIMUM FOUND...",
	"roster.lp":    "Day,Shift,Name\n1,early,Nurse A\n...7,night,Nurse ...",
}

var (
	commandInComment = regexp.MustCompile(`(?m)^%   (aspjit (?:.*\\\n)*.*)`)
	codeBlock        = regexp.MustCompile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```$")
	shellWord        = regexp.MustCompile(`(?:'[^']*'|[^\s'])+`)
)

func TestCommands(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "aspjit.exe")
	if out, err := exec.Command("go", "build", "-o", binary, "../cmd/aspjit").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	files, _ := filepath.Glob("*.lp")
	if len(files) != len(results) {
		t.Fatalf("the examples are %v, but %d have results", files, len(results))
	}
	for _, file := range files {
		t.Run(file, func(t *testing.T) {
			line := "aspjit run examples/" + file
			if match := commandInComment.FindStringSubmatch(read(t, file)); match != nil {
				line = strings.ReplaceAll(match[1], "\\\n%", "")
			}
			check(t, binary, "..", line, results[file])
		})
	}
	for _, page := range []string{"tutorial", "explaining"} {
		t.Run(page, func(t *testing.T) { followPage(t, binary, page) })
	}
}

// followPage saves each code block that names a file, and runs each that shows a console.
func followPage(t *testing.T, binary, page string) {
	folder, tutorial, ran := t.TempDir(), read(t, "../docs/"+page+".md"), 0
	for _, block := range codeBlock.FindAllStringSubmatch(tutorial, -1) {
		language, file, text := block[1], block[2], block[3]
		if language == "console" {
			line, want, _ := strings.Cut(strings.TrimPrefix(text, "$ "), "\n")
			check(t, binary, folder, line, want)
			ran++
		} else if err := os.WriteFile(filepath.Join(folder, file), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if shown := strings.Count(tutorial, "\n$ "); ran == 0 || ran != shown {
		t.Errorf("ran %d of %d commands", ran, shown)
	}
}

func check(t *testing.T, binary, folder, line, want string) {
	t.Helper()
	words := shellWord.FindAllString(line, -1)
	for i, word := range words {
		words[i] = strings.ReplaceAll(word, "'", "")
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	var stderr strings.Builder
	command := exec.CommandContext(ctx, binary, words[1:]...)
	command.Dir, command.Stderr = folder, &stderr
	out, err := command.Output()
	if strings.HasSuffix(want, "INVALID\n") && command.ProcessState.ExitCode() == 1 {
		err = nil
	}
	pattern := fmt.Sprintf(`(?s)\A%s\z`, strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`, ".*"))
	if err != nil || strings.Contains(stderr.String(), "warning") || !regexp.MustCompile(pattern).Match(out) {
		t.Errorf("%s: %v\n%s%s\nwant:\n%s", line, err, out, &stderr, want)
	}
}

func read(t *testing.T, name string) string {
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

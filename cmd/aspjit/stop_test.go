package main

import (
	"bytes"
	"context"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/aspjit/aspjit/cmd/aspjit/internal/host"
)

// A transcript is an output that can be read while a goroutine that was left behind still writes.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (t *transcript) Write(data []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(data)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.String()
}

// stopsAndHangs returns a context, and an output whose writes interrupt it and then hang until the test is over.
func stopsAndHangs(t *testing.T) (context.Context, io.Writer) {
	ctx, cancel := context.WithCancelCause(context.Background())
	return ctx, onWrite(func() error {
		cancel(host.ErrInterrupted)
		<-t.Context().Done()
		return io.ErrClosedPipe
	})
}

func TestStopDoesNotWaitForAReader(t *testing.T) {
	for _, line := range []string{"run 0", "ground", "plan", "explain"} {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			ctx, stdout := stopsAndHangs(t)
			var stderr transcript
			p := &process{stdin: strings.NewReader("{a(1..60)}."), stdout: stdout, stderr: &stderr}
			if status := p.execute(ctx, strings.Fields(line)); status != exitStopped || !strings.Contains(stderr.String(), "interrupted, and the output is incomplete") {
				t.Errorf("status %d, %q", status, &stderr)
			}
		})
	}
}

func TestStopDoesNotWaitForStandardError(t *testing.T) {
	t.Parallel()
	ctx, stderr := stopsAndHangs(t)
	p := &process{stdin: strings.NewReader("a :- b."), stdout: io.Discard, stderr: stderr}
	if status := p.execute(ctx, []string{"run"}); status != exitStopped {
		t.Errorf("status %d", status)
	}
}

func TestStopDoesNotWaitForInput(t *testing.T) {
	stdin, never := io.Pipe()
	defer never.Close()
	var stdout transcript
	p := &process{stdin: stdin, stdout: &stdout, stderr: io.Discard}
	if status := p.execute(t.Context(), []string{"run", "--time-limit=0.01"}); status != exitStopped || !strings.HasPrefix(stdout.String(), "UNKNOWN\n\nTIME LIMIT") {
		t.Errorf("status %d, %q", status, &stdout)
	}
}

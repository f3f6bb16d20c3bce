//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// asCommand makes the test binary act as the command.
const asCommand = "ASPJIT_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// spawn returns the command as a process, to be started by a shell after setUp.
func spawn(t *testing.T, setUp, line, stdin string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", setUp+"\nexec \"$0\" "+line, self)
	cmd.Env, cmd.Stdin = append(os.Environ(), asCommand+"=1"), strings.NewReader(stdin)
	return cmd
}

// endless has answers at once, and an optimum that takes ages to prove.
const endless = `{ in(1..26,1..25) }. :- 2 { in(P,1..25) }, P=1..26. :- in(P,H), in(Q,H), P < Q, (P*Q+H)\97 != 0.
	placed(P) :- in(P,_). :~ P=1..26, not placed(P). [1,P] :~ in(P,H). [(P*H*H)\89@-1,P,H]`

func TestSignalsSentTwiceKeepTheAnswers(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGXCPU, syscall.SIGALRM} {
		cmd := spawn(t, "", "run --clingo-exit-codes --time-limit=60", endless)
		pipe, _ := cmd.StdoutPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		stdout := bufio.NewReader(pipe)
		stdout.Peek(1) // the first answer
		cmd.Process.Signal(signal)
		cmd.Process.Signal(signal)
		if ossignal.Ignored(signal) {
			cmd.Process.Signal(syscall.SIGTERM) // the tests run under nohup, or in the background
		}
		text, _ := io.ReadAll(stdout)
		cmd.Wait()
		if cmd.ProcessState.ExitCode() != clingoSatisfiable+clingoStopped || !strings.Contains(string(text), "\nSATISFIABLE\n\nINTERRUPTED") {
			t.Errorf("%v: %v", signal, cmd.ProcessState)
		}
	}
}

func TestIgnoredSignalsStayIgnored(t *testing.T) {
	cmd := spawn(t, "trap '' INT HUP", "run 0", "{ a(1..14) }.")
	pipe, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	stdout := bufio.NewReader(pipe)
	stdout.Peek(1) // the answers fill the pipe, so the run cannot end before they are read
	cmd.Process.Signal(syscall.SIGINT)
	cmd.Process.Signal(syscall.SIGHUP)
	text, _ := io.ReadAll(stdout)
	if err := cmd.Wait(); err != nil || !strings.HasSuffix(string(text), "Models       : 16384\n") {
		t.Errorf("the run ended with %v and %q", err, text[max(len(text)-80, 0):])
	}
}

// A file that is included from a pipe blocks inside the library, where no context reaches.
func TestStopDoesNotWaitForTheLibrary(t *testing.T) {
	t.Parallel()
	pipe := filepath.Join(t.TempDir(), "pipe.lp")
	if err := exec.Command("mkfifo", pipe).Run(); err != nil {
		t.Skip(err)
	}
	cmd := spawn(t, "", "run --time-limit=0.1", `#include "`+pipe+`".`)
	if stdout, _ := cmd.Output(); cmd.ProcessState.ExitCode() != exitStopped || !strings.HasPrefix(string(stdout), "UNKNOWN\n\nTIME LIMIT") {
		t.Errorf("%v, %q", cmd.ProcessState, stdout)
	}
}

package serve

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"sync"
	"time"
)

const (
	// LongestRequest is the usual limit on the bytes of a line.
	LongestRequest = 256 << 20
	// closingGrace is how long the requests may still run after the input has closed, and then how long they may take to stop.
	closingGrace = 500 * time.Millisecond
	flushDelay   = time.Millisecond
	bufferSize   = 1 << 16
)

// Stream serves the lines of in, of which none may be longer than longest, until that closes or ctx ends. It sets the host's Send.
func Stream(ctx context.Context, host Host, in io.Reader, out io.Writer, longest int) {
	w := &lineWriter{w: bufio.NewWriterSize(out, bufferSize)}
	host.Send = w.send
	s := New(host)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		s.receiveAll(bufio.NewReaderSize(in, bufferSize), longest)
		s.Close()
		time.AfterFunc(closingGrace, cancel)
	}()
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		s.Run(ctx)
	}()
	select {
	case <-finished:
	case <-ctx.Done():
		select {
		case <-finished:
		case <-time.After(closingGrace): // it may be writing to a client that does not read
		}
	}
}

func (s *Server) receiveAll(in *bufio.Reader, longest int) {
	for {
		line, tooLong, err := readLine(in, longest)
		if tooLong {
			s.Refuse(leadingID(line), fmt.Errorf("the request is longer than %d bytes", longest))
		} else if len(bytes.TrimSpace(line)) > 0 {
			s.Receive(line)
		}
		if err != nil {
			return
		}
	}
}

// readLine reads a whole line, but keeps only the start of one that is too long.
func readLine(in *bufio.Reader, longest int) (line []byte, tooLong bool, err error) {
	for err = bufio.ErrBufferFull; err == bufio.ErrBufferFull; {
		var piece []byte
		piece, err = in.ReadSlice('\n')
		if !tooLong {
			line = append(line, piece...)
			tooLong = len(bytes.TrimSuffix(line, []byte("\n"))) > longest
		}
	}
	return line, tooLong, err
}

// leadingID returns the ID of a request that starts with it, or 0.
func leadingID(line []byte) (id int64) {
	if match := regexp.MustCompile(`^\s*\{\s*"id"\s*:\s*(\d{1,18})\b`).FindSubmatch(line); match != nil {
		id, _ = strconv.ParseInt(string(match[1]), 10, 64)
	}
	return id
}

// A lineWriter buffers events, since there can be millions, and flushes by a timer, since there can be hours between two.
// It drops errors: a client that has gone has closed the input too.
type lineWriter struct {
	mu      sync.Mutex
	w       *bufio.Writer
	pending bool
}

func (l *lineWriter) send(line []byte, urgent bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.w.Write(line)
	l.w.WriteByte('\n')
	if urgent {
		l.w.Flush()
	} else if !l.pending {
		l.pending = true
		time.AfterFunc(flushDelay, l.flush)
	}
}

func (l *lineWriter) flush() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.pending = false
	l.w.Flush()
}

//go:build !js

package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"os"
)

// main answers the requests on standard input, so that the page's can be tried and profiled without a browser.
func main() {
	requests, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	server := newServer(func(line []byte) { fmt.Printf("%s\n", line) })
	for line := range bytes.Lines(requests) {
		server.Receive(line)
	}
	server.Close()
	server.Run(context.Background())
}

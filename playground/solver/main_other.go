//go:build !js

package main

import (
	"context"
	"encoding/json"
	"log"
	"os"
)

// main answers one request from standard input, so that the page's requests can be tried and profiled without a browser.
func main() {
	var r request
	if err := json.NewDecoder(os.Stdin).Decode(&r); err != nil {
		log.Fatal(err)
	}
	out := json.NewEncoder(os.Stdout)
	serve(context.Background(), r, func(e event) {
		if err := out.Encode(e); err != nil {
			log.Fatal(err)
		}
	})
}

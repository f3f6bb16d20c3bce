package main

import (
	"context"
	"fmt"
	"slices"
	"testing"
)

func Example() {
	if _, _, err := run(context.Background()); err != nil {
		fmt.Println(err)
	}
	// Output:
	// placed 500 pods
	// they still fit in 100 of 100 cases
}

func TestDrainedNodesAreEmpty(t *testing.T) {
	pods, nodes := cluster()
	p, err := newPlanner(t.Context(), pods[:20], nodes[:6])
	if err != nil {
		t.Fatal(err)
	}
	placed, err := p.whatIfDrained(t.Context(), []int{2})
	if err != nil || len(placed) != 20 || slices.ContainsFunc(placed, func(p Placement) bool { return p.Node == 2 }) {
		t.Errorf("without node 2: %v, %v", placed, err)
	}
	// A service of five pods needs five nodes.
	if placed, err := p.whatIfDrained(t.Context(), []int{0, 1}); err != nil || placed != nil {
		t.Errorf("without two nodes: %v, %v", placed, err)
	}
}

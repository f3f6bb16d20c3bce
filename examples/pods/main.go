// Pods places 500 pods on 50 nodes, and then asks 100 times what happens if some nodes are drained.
// One session answers all the questions, without grounding again:
//
//	go run ./examples/pods
//
// With -times it also prints how long that took, and with -facts it only prints the cluster, for whatif.py.
package main

import (
	"context"
	_ "embed"
	"flag"
	"fmt"
	"log"
	"time"

	"github.com/aspjit/aspjit"
)

//go:embed pods.lp
var rules string

const questions = 100

// A Pod is the fact pod/4.
type Pod struct{ ID, Service, Cores, Memory int }

// A Node is the fact node/4.
type Node struct{ ID, Zone, Cores, Memory int }

// A Placement is the atom on/2.
type Placement struct{ Pod, Node int }

func cluster() (pods []Pod, nodes []Node) {
	for id := range 500 {
		pods = append(pods, Pod{id, id / 5, 1 + id*7%4, 1 + id*11%8})
	}
	for id := range 50 {
		nodes = append(nodes, Node{id, id % 3, 32, 64})
	}
	return pods, nodes
}

// drainedIn returns the nodes that a question is about.
func drainedIn(question, nodes int) []int { return []int{question % nodes, (question*7 + 3) % nodes} }

// A planner asks one session.
type planner struct{ session *aspjit.Session }

func newPlanner(ctx context.Context, pods []Pod, nodes []Node) (*planner, error) {
	program, err := aspjit.Compile(ctx, rules)
	if err != nil {
		return nil, err
	}
	session, err := program.NewSession(aspjit.Options{})
	if err != nil {
		return nil, err
	}
	if err := session.AddFacts(ctx, aspjit.Structs("pod", pods), aspjit.Structs("node", nodes)); err != nil {
		return nil, err
	}
	return &planner{session}, session.Ground(ctx)
}

// place returns where the pods go, or nil if they do not fit.
func (p *planner) place(ctx context.Context) ([]Placement, error) {
	for answer, err := range p.session.Solve(ctx, aspjit.Options{Limit: 1}) {
		if err != nil {
			return nil, err
		}
		return aspjit.Decode[Placement](answer.Atoms, "on")
	}
	return nil, nil
}

// whatIfDrained is place while some nodes are drained.
func (p *planner) whatIfDrained(ctx context.Context, nodes []int) ([]Placement, error) {
	if err := p.drain(ctx, nodes, aspjit.True); err != nil {
		return nil, err
	}
	placed, err := p.place(ctx)
	if err != nil {
		return nil, err
	}
	return placed, p.drain(ctx, nodes, aspjit.False)
}

func (p *planner) drain(ctx context.Context, nodes []int, truth aspjit.Truth) error {
	for _, node := range nodes {
		if err := p.session.Assign(ctx, aspjit.Func("drained", aspjit.Int(node)), truth); err != nil {
			return err
		}
	}
	return nil
}

// run returns the time of the first answer, and the mean time of a question.
func run(ctx context.Context) (first, each time.Duration, err error) {
	pods, nodes := cluster()
	start := time.Now()
	p, err := newPlanner(ctx, pods, nodes)
	if err != nil {
		return 0, 0, err
	}
	placed, err := p.place(ctx)
	if err != nil {
		return 0, 0, err
	}
	first = time.Since(start)
	fmt.Println("placed", len(placed), "pods")

	fitting := 0
	for question := range questions {
		placed, err := p.whatIfDrained(ctx, drainedIn(question, len(nodes)))
		if err != nil {
			return 0, 0, err
		}
		if placed != nil {
			fitting++
		}
	}
	fmt.Println("they still fit in", fitting, "of", questions, "cases")
	return first, (time.Since(start) - first) / questions, nil
}

func printFacts() {
	pods, nodes := cluster()
	for _, p := range pods {
		fmt.Printf("pod(%d,%d,%d,%d).\n", p.ID, p.Service, p.Cores, p.Memory)
	}
	for _, n := range nodes {
		fmt.Printf("node(%d,%d,%d,%d).\n", n.ID, n.Zone, n.Cores, n.Memory)
	}
}

func main() {
	times, facts := flag.Bool("times", false, "print the times"), flag.Bool("facts", false, "print the cluster as facts")
	if flag.Parse(); *facts {
		printFacts()
		return
	}
	first, each, err := run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	if *times {
		fmt.Printf("first answer %.1f ms, each question %.1f ms\n", first.Seconds()*1000, each.Seconds()*1000)
	}
}

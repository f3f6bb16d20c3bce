package aspjit_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/aspjit/aspjit"
)

func Example() {
	program := aspjit.MustCompile(`
		1 { colour(N,(red;green)) } 1 :- node(N).
		:- edge(A,B), colour(A,C), colour(B,C).
		:- colour(1,green).
		#show colour/2.`)
	facts := aspjit.Text("node(1..3). edge(1,2). edge(2,3).")
	for answer, err := range program.Solve(context.Background(), aspjit.Options{}, facts) {
		if err != nil {
			log.Fatal(err)
		}
		for _, atom := range answer.Of("colour", 2) {
			args := atom.Args()
			fmt.Println(args[0].Int(), args[1].Name())
		}
	}
	// Output:
	// 1 red
	// 2 green
	// 3 red
}

func ExampleProgram_Solve_optimum() {
	knapsack := aspjit.MustCompile(`
		{ take(I) } :- item(I,_,_).
		:- #sum { W,I : take(I), item(I,W,_) } > 5.
		#maximize { V,I : take(I), item(I,_,V) }.
		#show take/1.`)
	item := func(name string, weight, value int) aspjit.Term {
		return aspjit.Func("item", aspjit.String(name), aspjit.Int(weight), aspjit.Int(value))
	}
	items := aspjit.Terms{item("tent", 4, 5), item("stove", 3, 4), item("rope", 2, 3)}
	for answer, err := range knapsack.Solve(context.Background(), aspjit.Options{}, items) {
		if err != nil {
			log.Fatal(err)
		}
		if answer.Optimal {
			fmt.Println(answer, answer.Costs)
		}
	}
	// Output: take("rope") take("stove") [-7]
}

func ExampleProgram_Eval() {
	policy := aspjit.MustCompile(`may(U,A) :- role(U,R), grants(R,A).
:- may(U,pay), may(U,approve).`)
	result, err := policy.Eval(context.Background(), aspjit.Text("role(u1,(clerk;head)). grants(clerk,pay;head,approve)."))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Of("may", 2))
	fmt.Println(result.Violations[0])
	// Output:
	// [may(u1,approve) may(u1,pay)]
	// <program>:2:1: :- may(U,pay), may(U,approve). with U=u1
}

func ExampleProgram_Why() {
	program := aspjit.MustCompile(`flies(X) :- bird(X), not penguin(X).`)
	facts := aspjit.Text("bird(a;b). penguin(b).")
	for _, bird := range []string{"a", "b"} {
		why, err := program.Why(context.Background(), aspjit.Options{}, aspjit.Func("flies", aspjit.Func(bird)), facts)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(why)
	}
	// Output:
	// flies(a) is derived by <program>:1:1: flies(X) :- bird(X), not penguin(X). with X=a
	//   bird(a) is a fact
	//   not penguin(a) holds
	// flies(b) is false
	//   not penguin(b) fails in <program>:1:1: flies(X) :- bird(X), not penguin(X). with X=b
	//     penguin(b) is a fact
}

func ExampleProgram_WhyUnsatisfiable() {
	program := aspjit.MustCompile(`{ on(1..3) }.
:- on(1), on(3).
:- not on(2).
:- on(X), X > 1.`)
	why, err := program.WhyUnsatisfiable(context.Background(), aspjit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(why)
	// Output:
	// There is no answer set. These constraints conflict, and none of them can be spared:
	//   <program>:3:1: :- not on(2).
	//   <program>:4:1: :- on(X), X > 1.
	//     with X=2
}

func ExampleCompileFS() {
	files := fstest.MapFS{
		"rules/main.lp": {Data: []byte(`#include "base.lp". big(X) :- size(X), X > Y.`)},
		"rules/base.lp": {Data: []byte(`size(1..3).`)},
	}
	_, err := aspjit.CompileFS(context.Background(), files, "rules/main.lp")
	if mistake := (*aspjit.Error)(nil); errors.As(err, &mistake) {
		fmt.Println(mistake.Position)
	}
	// Output: rules/main.lp:1:44
}

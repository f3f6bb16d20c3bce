// Package compare holds the tests that compare the whole product with known answers: those of the reference solver for random
// programs, and those recorded in testdata. It also has the other tests that run the product under thresholds of their own.
// They run in the root of the module. docs/testing.md describes them.
//
// The helpers that it exports serve the tests of package aspjit too.
package compare

// Package ground instantiates rules into a ground program.
//
// It runs the same chains as the evaluation of stratified rules, over the atoms that are
// possibly true, with a sink that writes a ground rule. What is certain is left out:
// a fact is no literal, and a predicate of facts alone is closed and costs nothing.
package ground

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A Database holds the atoms of each predicate that are or may be true.
type Database struct {
	Tables  []*Table // indexed by ir.Pred
	guard   *limit.Guard
	settled []External // those in force, by atom
	tests   *Table     // nil unless some predicate is valued
}

// A Table is the atoms of one predicate.
type Table struct {
	ir.Predicate
	Relation *join.Relation
	// Given is how many of the first rows are facts of the input, or atoms of earlier steps.
	Given int
	// Atoms has the ground atom of each row, or Always. It is nil if all rows are certain.
	Atoms []aspif.Atom

	// Deferred is set if the atoms are not grounded, but derived from each candidate.
	Deferred bool

	sealed     []aspif.Atom // Atoms as the earlier steps have left it, with one for each of the Given rows
	unfinished bool         // its rules are being grounded
	// Atoms that were met under "not" before any rule derived them.
	awaited      *join.Relation
	awaitedAtoms []aspif.Atom
}

// NewDatabase returns tables for preds that hold their facts.
func NewDatabase(preds []ir.Predicate, guard *limit.Guard) *Database {
	db := &Database{Tables: make([]*Table, 0, len(preds)), guard: guard}
	for _, p := range preds {
		if t := db.Tables[db.add(p)]; p.Facts != nil {
			t.Give(p.Facts)
		}
	}
	return db
}

func (db *Database) add(p ir.Predicate) ir.Pred {
	db.Tables = append(db.Tables, &Table{Predicate: p, Relation: join.NewRelation(p.Arity, db.guard)})
	return ir.Pred(len(db.Tables) - 1)
}

// AddHelper adds a predicate that stands for part of a rule.
func (db *Database) AddHelper(arity int) ir.Pred {
	return db.add(ir.Predicate{Signature: facts.Signature{Name: "#part", Arity: arity}, Role: ir.Helper})
}

// AddTests adds the predicate with the role ir.Tests.
func (db *Database) AddTests() ir.Pred {
	pred := db.AddHelper(1)
	db.tests = db.Tables[pred]
	db.tests.Role, db.tests.Atoms = ir.Tests, []aspif.Atom{}
	return pred
}

// Relation returns the atoms of a predicate that are or may be true.
func (db *Database) Relation(pred ir.Pred) *join.Relation { return db.Tables[pred].Relation }

// Open reports whether a predicate may have atoms that are not certain.
func (db *Database) Open(pred ir.Pred) bool { return db.Tables[pred].Open() }

// Deferred reports whether a predicate is left to be derived from each candidate.
func (db *Database) Deferred(pred ir.Pred) bool { return db.Tables[pred].Deferred }

// Varies reports whether a predicate can differ between candidates.
func (db *Database) Varies(pred ir.Pred) bool { return db.Deferred(pred) || db.Open(pred) }

// Source is the database as chains read it.
func (db *Database) Source() closures.Source {
	return closures.Source{Relation: db.Relation, Open: db.Open, Certain: db.certain}
}

func (db *Database) certain(pred ir.Pred) *join.Relation {
	t := db.Tables[pred]
	facts := join.NewRelation(t.Arity, db.guard)
	for row, atom := range t.Atoms {
		if atom == Always {
			facts.Append(t.Relation.Row(row))
		}
	}
	return facts
}

// smallTable is a number of facts whose hash table is not worth freeing.
const smallTable = 1 << 14

// Shed frees the indexes of large tables, for the engine is about to need the memory. No chain may be left.
func (db *Database) Shed() {
	for _, t := range db.Tables {
		if t.Relation.Len() > smallTable {
			t.Relation.Shed()
		}
	}
}

// Give adds facts. No rule may have added to the table yet.
func (t *Table) Give(rows *facts.Rows) {
	t.Relation.InsertAll(rows.Values, rows.Count)
	if t.Given = t.Relation.Len(); t.Given > smallTable {
		t.Relation.DropTable() // most facts are only ever scanned
	}
}

// Open reports whether the table may have atoms that are not certain.
func (t *Table) Open() bool { return t.Atoms != nil || t.unfinished }

// Finished reports whether the table has all its rows.
func (t *Table) Finished() bool { return !t.unfinished }

// Atom returns the ground atom of a row, or Always.
func (t *Table) Atom(row int) aspif.Atom {
	if t.Atoms == nil {
		return Always
	}
	return t.Atoms[row]
}

// Reset forgets all but the facts that were given.
func (t *Table) Reset() {
	t.Relation.Truncate(t.Given)
	t.Atoms, t.unfinished, t.awaited, t.awaitedAtoms = slices.Clone(t.sealed), false, nil, nil
}

// Suppose marks the table as open without grounding anything, so that rules over it can be estimated.
func (t *Table) Suppose() { t.unfinished = true }

func (t *Table) begin() {
	if t.unfinished = true; t.Atoms == nil {
		t.Atoms = make([]aspif.Atom, t.Relation.Len())
	}
}

func (t *Table) finish() {
	t.unfinished, t.awaited, t.awaitedAtoms = false, nil, nil
	for _, atom := range t.Atoms {
		if atom != Always {
			return
		}
	}
	t.Atoms = nil
}

package local

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
)

// A grid is the guesses of one predicate and one shape of terms, as points whose coordinates are their arguments.
// It only suggests moves. Whether one is any good is told by the constraints, so no meaning is read into an argument.
type grid struct {
	axes    []axis
	guesses []node
	points  []int32 // the coordinates of each guess in turn

	dense  []node // by code
	sparse map[int64]node

	members []int32 // the indexes of the true guesses
	spots   []int32 // by index: where a true guess stands in members
	version int64   // rises with each change of members
}

// An axis is an argument that has several values.
type axis struct {
	values  []term.Value // ascending
	stride  int64        // of its coordinate in the code of a point
	holders [][]int32    // by coordinate: the indexes of the true guesses
}

// A seat is where a guess stands in the grids.
type seat struct {
	grid  *grid // nil if it is in none
	index int32
}

const (
	mostGrids     = 6
	mostAxes      = 5
	sparsestDense = 8 // a grid is an array if one in so many of its points is a guess
)

// newGrids returns the largest grids.
func newGrids(p *Problem, c *circuit, lits []lit, meter *limit.Meter) (grids []*grid) {
	for _, table := range p.Tables {
		for _, shape := range shapesOf(table, p.Terms, c, lits, meter) {
			if g := newGrid(shape, p.Terms); g != nil {
				grids = append(grids, g)
			}
		}
	}
	slices.SortStableFunc(grids, func(a, b *grid) int { return cmp.Compare(len(b.guesses), len(a.guesses)) })
	return grids[:min(len(grids), mostGrids)]
}

// A shape is guesses whose arguments nest alike, with the leaves of each in turn.
type shape struct {
	guesses []node
	leaves  []term.Value
}

func shapesOf(table Table, terms *term.Table, c *circuit, lits []lit, meter *limit.Meter) (shapes []*shape) {
	known := map[string]*shape{}
	var f flattener
	for row, atom := range table.Atoms {
		meter.Spend(1)
		if atom <= 0 || int(atom) >= len(lits) {
			continue
		}
		if g := lits[atom].node(); c.isGuess(g) && c.atoms[g] == atom && c.fixed[g] >= 0 {
			f.nesting, f.leaves = f.nesting[:0], f.leaves[:0]
			f.flatten(terms, table.Row(row), 0)
			s := known[string(f.nesting)]
			if s == nil {
				s = new(shape)
				known[string(f.nesting)], shapes = s, append(shapes, s)
			}
			s.guesses, s.leaves = append(s.guesses, g), append(s.leaves, f.leaves...)
		}
	}
	return shapes
}

type flattener struct {
	nesting []byte
	leaves  []term.Value
}

// flatten takes apart the terms at the top of an atom, as in holds(on(A,B),T). Deeper ones are values.
func (f *flattener) flatten(terms *term.Table, values []term.Value, depth int) {
	f.nesting = append(f.nesting, byte(len(values)))
	for _, v := range values {
		if functor, args := terms.Split(v); depth == 0 && len(args) > 0 && len(args) < mostAxes {
			f.nesting = binary.AppendVarint(append(f.nesting, 1), int64(functor))
			f.flatten(terms, args, depth+1)
		} else {
			f.nesting, f.leaves = append(f.nesting, 0), append(f.leaves, v)
		}
	}
}

// newGrid returns nil if the shape makes no grid of a useful size.
func newGrid(s *shape, terms *term.Table) *grid {
	g, width, volume := &grid{guesses: s.guesses}, len(s.leaves)/len(s.guesses), int64(1)
	var columns [][]int32
	for column := range width {
		coordinates := map[term.Value]int32{}
		for i := range s.guesses {
			coordinates[s.leaves[i*width+column]] = 0
		}
		values := slices.SortedFunc(maps.Keys(coordinates), terms.Compare)
		if len(values) < 2 {
			continue
		} else if len(g.axes) == mostAxes || volume > 1<<62/int64(len(values)) {
			return nil
		}
		for i, v := range values {
			coordinates[v] = int32(i)
		}
		columns = append(columns, make([]int32, len(s.guesses)))
		for i := range s.guesses {
			columns[len(g.axes)][i] = coordinates[s.leaves[i*width+column]]
		}
		g.axes = append(g.axes, axis{values, volume, make([][]int32, len(values))})
		volume *= int64(len(values))
	}
	if len(g.axes) == 0 {
		return nil
	}
	for i := range s.guesses {
		for _, column := range columns {
			g.points = append(g.points, column[i])
		}
	}
	g.index(volume)
	return g
}

func (g *grid) index(volume int64) {
	if g.spots = make([]int32, len(g.guesses)); volume <= sparsestDense*int64(len(g.guesses)) {
		g.dense = make([]node, volume)
	} else {
		g.sparse = make(map[int64]node, len(g.guesses))
	}
	for i, guess := range g.guesses {
		if code := g.code(g.point(int32(i))); g.dense != nil {
			g.dense[code] = guess
		} else {
			g.sparse[code] = guess
		}
	}
}

func (g *grid) point(index int32) []int32 { return g.points[int(index)*len(g.axes):][:len(g.axes)] }

func (g *grid) code(point []int32) (code int64) {
	for i, x := range point {
		code += int64(x) * g.axes[i].stride
	}
	return code
}

// at returns the guess with a code, or 0.
func (g *grid) at(code int64) node {
	if g.dense != nil {
		return g.dense[code]
	}
	return g.sparse[code]
}

// note records that a guess has become true or false.
func (g *grid) note(index int32, on bool) {
	g.version++
	if on {
		g.spots[index], g.members = int32(len(g.members)), append(g.members, index)
	} else {
		last := g.members[len(g.members)-1]
		g.members[g.spots[index]], g.spots[last] = last, g.spots[index]
		g.members = g.members[:len(g.members)-1]
	}
	for i, x := range g.point(index) {
		holders := &g.axes[i].holders[x]
		if on {
			*holders = append(*holders, index)
		} else {
			last := len(*holders) - 1
			(*holders)[slices.Index(*holders, index)] = (*holders)[last]
			*holders = (*holders)[:last]
		}
	}
}

// has reports whether a guess was true when it was last noted.
func (g *grid) has(index int32) bool {
	return int(g.spots[index]) < len(g.members) && g.members[g.spots[index]] == index
}

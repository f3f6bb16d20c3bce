package join

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// movedOut marks a long group, which has an array of its own. What it outgrows
// can then be collected, while a hole in entries stays and is copied with it.
const movedOut = math.MaxUint32

// extend adds rows one by one.
func (x *Index) extend(from int) {
	r := x.source
	for g := len(x.limits); g < x.keys.count; g++ {
		x.limits = append(x.limits, x.spans[2*g+1])
	}
	for row := from; row < r.count; row++ {
		g, fresh := x.groupOf(r.Row(row))
		if fresh {
			x.spans, x.limits = append(x.spans, 0, 0), append(x.limits, 0)
		}
		span := x.spans[2*g : 2*g+2]
		if span[0] != movedOut && span[1] == x.limits[g] {
			x.move(g)
		}
		if span[0] != movedOut {
			x.put(&span[1], row)
			continue
		}
		group := &x.long[span[1]]
		n := len(*group)
		*group = limit.Grow(r.guard, *group, x.stride)[:n+x.stride]
		x.write((*group)[n:], row)
	}
}

// move takes a full group to the end of entries with twice the room, or out of entries if it is long.
func (x *Index) move(g int) {
	guard, span, group := x.source.guard, x.spans[2*g:2*g+2], x.group(g)
	if len(group) >= x.source.tuning.LongGroup {
		x.source.tuning.MovedOut.Taken()
		span[0], span[1] = movedOut, uint32(len(x.long))
		x.long = append(x.long, limit.Grow(guard, slices.Clip(group), x.stride))
		return
	}
	at, room := len(x.entries), max(2*len(group), x.stride)
	x.entries = limit.Grow(guard, x.entries, room)[:at+room]
	copy(x.entries[at:], group)
	span[0], span[1], x.limits[g] = uint32(at), uint32(at+len(group)), uint32(at+room)
}

package scc

// Components finds the strongly connected components of the graph on the nodes 0..n-1.
// They are numbered from 0 so that no successor of a node has a larger number than the node.
func Components(n int, successors func(node int32) []int32) (component []int32, count int) {
	// Tarjan's algorithm with an explicit stack, because chains can be millions long.
	const open = -1
	type visit struct {
		node, low int32
		rest      []int32
	}
	var (
		rank    = make([]int32, n) // from 1, in the order of first visit
		visits  []visit
		waiting []int32 // visited nodes that have no component yet
		visited int32
	)
	component = make([]int32, n)
	enter := func(node int32) {
		visited++
		rank[node], component[node] = visited, open
		waiting = append(waiting, node)
		visits = append(visits, visit{node, visited, successors(node)})
	}
	for root := range int32(n) {
		if rank[root] == 0 {
			enter(root)
		}
		for len(visits) > 0 {
			top := &visits[len(visits)-1]
			if len(top.rest) > 0 {
				next := top.rest[0]
				top.rest = top.rest[1:]
				if rank[next] == 0 {
					enter(next)
				} else if component[next] == open {
					top.low = min(top.low, rank[next])
				}
				continue
			}
			node, low := top.node, top.low
			visits = visits[:len(visits)-1]
			if low < rank[node] {
				parent := &visits[len(visits)-1]
				parent.low = min(parent.low, low)
				continue
			}
			for component[node] == open {
				component[waiting[len(waiting)-1]] = int32(count)
				waiting = waiting[:len(waiting)-1]
			}
			count++
		}
	}
	return component, count
}

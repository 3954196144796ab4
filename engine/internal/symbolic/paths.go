package symbolic

// The edges of the reachability graph are the pairs of a marking and a rule that is enabled in it. They are counted from the
// top level down, by following the number of paths that lead to each node: once for all paths, which gives the markings, and
// once for each remainder of the rules' guards, for the paths that satisfy the guards above it.

import (
	"math/big"
	"slices"

	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/petri"
)

// paths has a number for some of the nodes of a layer.
type paths struct {
	nodes  []mdd.Node
	counts []big.Int
}

// flow is the paths that go on through the edges where a local function is defined, each so many times.
type flow struct {
	from  *paths
	local *Local
	times int
}

// pathCounter holds the flows from one layer into the next, by the remainder of the guards that they have yet to satisfy.
type pathCounter struct {
	*Space
	pools *pools
	// weights has, for the present level, how many markings each value stands for under each local function.
	weights map[*Local][]*big.Int
	rests   []*Relation
	flows   map[*Relation][]flow
	// slot has, for each node of the next layer, one more than its index in the paths that are being summed.
	slot []int32
}

func (s *Space) countPaths(d mdd.Diagram, events *Events, p *pools) (markings, edges *big.Int) {
	c := pathCounter{Space: s, pools: p, flows: map[*Relation][]flow{}}
	all := &paths{[]mdd.Node{0}, []big.Int{*big.NewInt(1)}}
	c.send(nil, flow{all, nil, events.Idle})
	edges = new(big.Int)
	held := 0
	for level := s.Top(); level >= 0 && s.Err() == nil; level-- {
		c.follow(level, events.At[level], all)
		rests, flows := c.rests, c.flows
		c.rests, c.flows = nil, make(map[*Relation][]flow, len(flows))
		c.weights = nil
		if slices.ContainsFunc(s.Levels[level].Places, func(head int) bool { return len(p.members[head]) > 1 }) {
			c.weights = map[*Local][]*big.Int{}
		}
		before := s.Meter.Held()
		all = c.sum(level, &d[level], []flow{{all, nil, 1}})
		for _, rest := range rests {
			next := c.sum(level, &d[level], flows[rest])
			switch {
			case len(next.nodes) == 0:
			case level == 0:
				edges = &next.counts[0]
			case rest == nil:
				c.send(nil, flow{next, nil, 1})
			default:
				c.follow(level-1, rest, next)
			}
		}
		s.Meter.Hold(-held)
		held = s.Meter.Held() + held - before
	}
	if s.Err() != nil {
		return nil, nil
	}
	return &all.counts[0], edges
}

// follow sends paths that have come to a level along the branches of a relation.
func (c *pathCounter) follow(level int, r *Relation, from *paths) {
	switch {
	case r == nil:
	case r.Level < level:
		c.send(r, flow{from, nil, 1})
	default:
		for _, b := range r.Branches {
			c.send(b.Rest, flow{from, b.Local, b.Rules})
		}
	}
}

func (c *pathCounter) send(rest *Relation, f flow) {
	if f.times == 0 {
		return
	}
	if c.flows[rest] == nil {
		c.rests = append(c.rests, rest)
	}
	c.flows[rest] = append(c.flows[rest], f)
	c.Meter.Spend(valueCost)
}

// sum returns the paths that the flows bring to the layer below.
func (c *pathCounter) sum(level int, layer *mdd.Layer, flows []flow) *paths {
	const additionCost, numberCost, numberBytes = 15, 60, 80
	to := &paths{}
	var multiple, weighted, times big.Int
	for _, f := range flows {
		times.SetInt64(int64(f.times))
		if c.weights != nil && c.weights[f.local] == nil {
			c.weights[f.local] = make([]*big.Int, len(c.Levels[level].Values))
		}
		weights := c.weights[f.local]
		for i, node := range f.from.nodes {
			count, edges := &f.from.counts[i], layer.Edges(int(node))
			if f.times > 1 {
				count = multiple.Mul(count, &times)
			}
			work := mdd.EdgeCost * (2 + len(edges))
			for _, e := range edges {
				if c.Next(f.local, e.Value) == Disabled {
					continue
				}
				for int(e.Child) >= len(c.slot) {
					c.slot = append(c.slot, 0)
				}
				if c.slot[e.Child] == 0 {
					to.nodes, to.counts = append(to.nodes, e.Child), append(to.counts, big.Int{})
					c.slot[e.Child] = int32(len(to.nodes))
					work += numberCost
					c.Meter.Hold(numberBytes + 8*len(count.Bits()))
				}
				total := &to.counts[c.slot[e.Child]-1]
				if weights == nil {
					total.Add(total, count)
				} else {
					total.Add(total, weighted.Mul(count, c.weight(weights, level, f.local, e.Value)))
					work += additionCost + len(weighted.Bits())
				}
				work += additionCost + len(count.Bits())
			}
			if !c.Meter.Spend(work) {
				break
			}
		}
	}
	for _, node := range to.nodes {
		c.slot[node] = 0
	}
	return to
}

// weight returns an entry of the weights of a local function, which it first works out if need be.
func (c *pathCounter) weight(weights []*big.Int, level int, l *Local, value uint32) *big.Int {
	if weights[value] == nil {
		var guards []petri.Guard
		if l != nil {
			guards = l.Rule.Guards
		}
		weights[value] = c.pools.spreads(c.Levels[level].Values[value], guards)
	}
	return weights[value]
}

// A walk in a fixed order must come back to one of its markings, but on a long way round it is likely to run into a dead
// marking or out of the automaton's component first. A dive is such a walk that steps back from there and goes on: a depth-first
// search from one accepting state, which knows markings by their hashes. It leaves out the transitions that no cycle can fire,
// so no new process starts and makes the way round longer.

package walk

import (
	"math"

	"enpac/engine/internal/explicit/tokengame"
)

type diver struct {
	*propositions
	trail     *tokengame.Trail
	transient []bool
	ranking   ranking
	// depths has the place on the stack of each product state that was visited, or left.
	depths map[uint64]int32
	stack  []frame
}

// left is the depth of a state that is no longer on the stack.
const left = math.MaxInt32

// frame is a product state on the way of a dive.
type frame struct {
	key uint64
	// passed is the rank of the last transition that was tried here.
	passed uint64
	// entry is the transition that has led here, and lastAccepting the depth of the last accepting state up to this one.
	entry, lastAccepting int32
	automatonState       int
}

// dive returns steps from the game's marking, of which those from loop on are a cycle through an accepting state.
// There are none if it has found no cycle in so many tries, where one among many transitions counts as several.
// The game is left in any marking.
func dive(p *propositions, accepting int, transient []bool, order ranking, effort int) (steps []int32, loop int) {
	const stateBytes, ranksPerTry = 128, 64
	d := &diver{propositions: p, trail: tokengame.NewTrail(p.Game), transient: transient, ranking: order, depths: map[uint64]int32{}}
	held := 0
	defer func() { p.Meter.Hold(-held) }()
	d.enter(frame{key: p.key(accepting), automatonState: accepting})
	for effort > 0 && p.Meter.Spend(24) {
		effort -= 1 + len(p.Enabled)/ranksPerTry
		if bytes := stateBytes*len(d.depths) + d.trail.Bytes(); bytes > held {
			p.Meter.Hold(bytes - held)
			held = bytes
		}
		top := &d.stack[len(d.stack)-1]
		t := d.nextTry(top)
		if t < 0 && len(d.stack) == 1 {
			break
		}
		if t < 0 {
			d.depths[top.key], d.stack = left, d.stack[:len(d.stack)-1]
			d.trail.Pop()
			continue
		}
		if !d.trail.Push(t) {
			continue
		}
		next, stays := d.follow(top.automatonState)
		depth, visited := d.depths[p.key(next)]
		switch {
		case stays && !visited:
			d.enter(frame{key: p.key(next), entry: t, lastAccepting: top.lastAccepting, automatonState: next})
		case stays && depth <= top.lastAccepting:
			for _, f := range d.stack[1:] {
				steps = append(steps, f.entry)
			}
			return append(steps, t), int(depth)
		default:
			d.trail.Pop()
		}
	}
	return nil, 0
}

func (d *diver) enter(f frame) {
	depth := int32(len(d.stack))
	if d.automaton.States[f.automatonState].Accepting {
		f.lastAccepting = depth
	}
	d.depths[f.key], d.stack = depth, append(d.stack, f)
}

// nextTry returns the enabled transition whose rank comes next at the frame, or -1.
func (d *diver) nextTry(f *frame) int32 {
	best, bestRank := int32(-1), uint64(math.MaxUint64)
	d.Meter.Spend(len(d.Enabled))
	for _, t := range d.Enabled {
		if rank := d.ranking.of(t); f.passed < rank && rank < bestRank && !d.transient[t] {
			best, bestRank = t, rank
		}
	}
	f.passed = bestRank
	return best
}

// follow returns the state nearest to acceptance to which the game's marking takes the automaton, within its component.
func (d *diver) follow(from int) (to int, stays bool) {
	states, values := d.automaton.States, d.evaluate()
	d.Meter.Spend(len(states[from].Edges) / 2)
	for _, e := range states[from].Edges {
		if e.Matches(values) && states[e.To].Component == states[from].Component && (!stays || states[e.To].Distance < states[to].Distance) {
			to, stays = e.To, true
		}
	}
	return to, stays
}

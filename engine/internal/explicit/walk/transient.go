package walk

import "enpac/engine/internal/explicit/tokengame"

// transients marks transitions that no cycle can fire, such as those that start a process. One is transient
// if it moves a place one way, and all that move it back are transient too. It returns nil if the meter fails.
func transients(g *tokengame.Game) []bool {
	const placeBytes, moverBytes = 64, 8
	m := g.Meter
	if !m.Hold(len(g.Rules) + placeBytes*len(g.Marking)) {
		return nil
	}
	held := placeBytes * len(g.Marking)
	defer func() { m.Hold(-held) }()
	// The moves of place p are numbered 2p for down and 2p+1 for up. A reset may be both.
	movers, left := make([][]int32, 2*len(g.Marking)), make([]int32, 2*len(g.Marking))
	moves := func(t int32, visit func(move int)) {
		m.Spend(1 + 4*len(g.Rules[t].Effects))
		for _, e := range g.Rules[t].Effects {
			if e.Delta < 0 || e.Reset {
				visit(2 * e.Place)
			}
			if e.Delta > 0 {
				visit(2*e.Place + 1)
			}
		}
	}
	for t := int32(0); int(t) < len(g.Rules) && m.Err() == nil; t++ {
		moves(t, func(move int) {
			movers[move] = append(movers[move], t)
			left[move]++
			held += moverBytes
			m.Hold(moverBytes)
		})
	}
	var missing []int
	for move, count := range left {
		if count == 0 {
			missing = append(missing, move)
		}
	}
	transient := make([]bool, len(g.Rules))
	for i := 0; i < len(missing) && m.Spend(1); i++ {
		for _, t := range movers[missing[i]^1] {
			if transient[t] {
				continue
			}
			transient[t] = true
			moves(t, func(move int) {
				left[move]--
				if left[move] == 0 {
					missing = append(missing, move)
				}
			})
		}
	}
	return transient
}

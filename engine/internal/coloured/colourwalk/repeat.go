package colourwalk

import (
	"errors"
	"math"
	"math/bits"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/logic/buchi"
)

// record is what the walks of all rounds have done, so that a new round goes on to longer ones.
type record struct {
	plain, bursting effort
	fired           int
}

type effort struct {
	walks uint
	steps int64
}

// repeat walks until the meter has so many steps. Walks with bursts are far longer than the others, and get a third of the work.
func (w *walker) repeat(initial buchi.States, past *record, end int64) (*coloured.Run, error) {
	const mostTokens, emptyings, lead = 1 << 18, 4, 16
	tokens := 0
	for _, total := range w.game.Totals {
		tokens = max(tokens, int(min(total, mostTokens)))
	}
	for m := w.meter; m.Steps() < end && m.Spend(20); {
		kind, steps, spare, before := &past.plain, 32, 0, m.Steps()
		if 2*past.bursting.steps < past.plain.steps {
			// That is enough to empty the fullest place a few times, and grows with the walks so far.
			kind, steps, spare = &past.bursting, steps+4*len(w.weights), emptyings*tokens+past.fired
			// A walk that takes all processes through the whole net is of use only if it gets to the end. So it is allowed
			// all its steps at once, as soon as those are not too many more than the steps so far.
			if through := 2 * int64(len(w.weights)) * int64(tokens); through <= lead*int64(past.fired) {
				spare += int(through)
			}
		}
		kind.walks++
		// A walk three times as long comes half as often.
		run := w.walk(initial, int(float64(steps)*math.Pow(3, float64(bits.TrailingZeros(kind.walks)))), spare)
		if run != nil && m.Err() == nil {
			return run, nil
		}
		past.fired += w.game.Steps()
		for w.game.Steps() > 0 && m.Err() == nil {
			w.game.Undo()
		}
		kind.steps += m.Steps() - before
	}
	if errors.Is(w.meter.Err(), budget.ErrMemory) {
		// The next round begins with short walks again. If the shortest has failed, there is no use in that.
		walks := past.plain.walks + past.bursting.walks
		*past = record{}
		if walks > 1 {
			return nil, nil
		}
	}
	return nil, w.meter.Err()
}

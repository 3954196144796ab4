// Package random makes seeded random nets and formulas for property tests.
package random

import (
	"math/rand/v2"

	"enpac/engine/petri"
)

// Shape is a family of nets.
type Shape string

// The shapes. All but General are bounded, and only Extended has more than input and output arcs.
const (
	// General nets have weighted arcs, and may have source transitions and be unbounded.
	General Shape = "general"
	// Conservative nets keep a weighted sum of all places, so an invariant covers them.
	Conservative Shape = "conservative"
	// Safe nets never hold two tokens in a place, and declare nothing.
	Safe Shape = "safe"
	// Units nets are synchronised state machines that are declared as safe units.
	Units Shape = "units"
	// Pipeline nets have chains of private steps between a few shared places.
	Pipeline Shape = "pipeline"
	// Extended nets have read, inhibitor and reset arcs and capacities.
	Extended Shape = "extended"
	// Wide nets have few markings, which take several 64-bit words in every encoding.
	Wide Shape = "wide"
)

// Shapes lists every shape.
func Shapes() []Shape {
	return []Shape{General, Conservative, Safe, Units, Pipeline, Extended, Wide}
}

// NetOptions steer Net. The zero value gives a small net of any shape.
type NetOptions struct {
	// Shape is drawn at random when it is empty.
	Shape Shape
	// Size is about the number of places, 6 if it is zero. Wide nets have over a hundred.
	Size int
	// Bounded keeps the transitions of General nets from adding tokens.
	Bounded bool
}

// Net returns a valid net with at least one place and one transition, in shuffled order.
// Its name is its shape, and its ids are p0, p1, ... and t0, t1, ...
func Net(rng *rand.Rand, o NetOptions) *petri.Net {
	if o.Shape == "" {
		o.Shape = pick(rng, Shapes())
	}
	if o.Size <= 0 {
		o.Size = 6
	}
	d := &draft{rng: rng}
	size := max(2, between(rng, o.Size-o.Size/3, o.Size+o.Size/3))
	switch o.Shape {
	case General:
		d.general(size, o.Bounded)
	case Conservative:
		d.conservative(size)
	case Safe:
		d.safe(size)
	case Units:
		d.machines(size)
	case Pipeline:
		d.pipeline(size)
	case Extended:
		d.extended(size)
	case Wide:
		d.wide(size)
	default:
		panic("random: unknown shape " + string(o.Shape))
	}
	return d.finish(string(o.Shape))
}

// between returns a number from low to high, both included.
func between(rng *rand.Rand, low, high int) int { return low + rng.IntN(high-low+1) }

func oneIn(rng *rand.Rand, n int) bool { return rng.IntN(n) == 0 }

func pick[T any](rng *rand.Rand, from []T) T { return from[rng.IntN(len(from))] }

// sample returns up to k different numbers below n.
func sample(rng *rand.Rand, n, k int) []int { return rng.Perm(n)[:min(k, n)] }

package lp

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"enpac/engine/internal/exact"
)

// Farkas certificates. When the simplex finds no pivot, the multipliers of the rows suggest why there is
// no solution. They are rounded to integers and checked exactly, so a rounding error can lose a proof
// but never make one.

// multiple is a row times an integer.
type multiple struct {
	row    int
	factor int64
}

// certify rounds the multipliers of the pivot row to a Farkas certificate, and checks it.
func (p *Problem) certify(direction float64) bool {
	smallest := math.Inf(1)
	for i := range p.multipliers.used.Ascending {
		if size := math.Abs(p.multipliers.values[i]); size > minPivot {
			smallest = min(smallest, size)
		}
	}
	const maxScale = 1 << 50
	scale := 1 / smallest
	for i := range p.multipliers.used.Ascending {
		if size := math.Abs(p.multipliers.values[i]); size > minPivot {
			scale *= denominator(size * scale)
			if size*scale > maxScale {
				return false
			}
		}
	}
	var certificate []multiple
	for i := range p.multipliers.used.Ascending {
		factor := math.Round(p.multipliers.values[i] * scale * direction)
		if !(math.Abs(factor) <= maxScale) {
			return false
		}
		certificate = append(certificate, multiple{i, int64(factor)})
	}
	return p.refutes(certificate)
}

// denominator returns that of the first convergent of x's continued fraction that is close to x.
func denominator(x float64) float64 {
	const tolerance, maxDenominator = 1e-10, 1 << 24
	previous, current := 0.0, 1.0
	for rest := x - math.Floor(x); current < maxDenominator; rest -= math.Floor(rest) {
		if scaled := x * current; math.Abs(scaled-math.Round(scaled)) <= 1e-8+tolerance*scaled || rest == 0 {
			break
		}
		rest = 1 / rest
		previous, current = current, previous+math.Floor(rest)*current
	}
	return current
}

// refutes reports whether the sum of the multiples, which is zero in any solution, is positive
// for all values within the bounds. Nothing here is rounded. It records the bounds that it used.
func (p *Problem) refutes(certificate []multiple) bool {
	sum := map[Var]int64{}
	for _, m := range certificate {
		for _, term := range p.rows[m.row] {
			c, fits := exact.MulAdd(sum[term.Var], m.factor, term.Coefficient)
			if !fits {
				return false
			}
			sum[term.Var] = c
			if c == 0 {
				delete(sum, term.Var)
			}
		}
		p.meter.Spend(16 * len(p.rows[m.row]))
	}
	p.conflict = p.conflict[:0]
	var least, coefficient, bound big.Int
	for _, v := range slices.Sorted(maps.Keys(sum)) {
		c, x := sum[v], &p.vars[v]
		switch {
		case c > 0 && x.lower != NoLower:
			bound.SetInt64(x.lower)
		case c < 0 && x.upper != NoUpper:
			bound.SetInt64(x.upper)
		default:
			return false
		}
		least.Add(&least, bound.Mul(&bound, coefficient.SetInt64(c)))
		p.conflict = append(p.conflict, Bound{Var: v, Upper: c < 0})
	}
	return least.Sign() > 0
}

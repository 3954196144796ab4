package mdd

import "math"

// estimated marks a header that keeps a magnitude, as the bits of a float32. A traversal may write over it.
const estimated = 1 << 31

// seen returns what the present traversal has noted in a header, or 0.
func seen(header *Edge) Node {
	if header.Child&estimated != 0 {
		return 0
	}
	return header.Child
}

// Magnitude returns about the binary logarithm of the number of vectors in the sets, which it takes to be disjoint.
// Each node keeps its own, so only new nodes cost anything.
func (f *Forest) Magnitude(sets []Edge) float64 {
	// The sum so far is scaled * 2^greatest.
	greatest, scaled := 0.0, 0.0
	for _, e := range sets {
		switch m := f.magnitude(e.Child); {
		case m == greatest:
			scaled++
		case m < greatest:
			scaled += math.Exp2(m - greatest)
		default:
			greatest, scaled = m, scaled*math.Exp2(greatest-m)+1
		}
	}
	if !f.Meter.Spend(LookupCost*(1+len(sets))) || scaled <= 1 {
		return greatest
	}
	return greatest + math.Log2(scaled)
}

func (f *Forest) magnitude(n Node) float64 {
	if n <= One || f.Err() != nil {
		return 0
	}
	header := f.header(n)
	if header.Child&estimated == 0 {
		header.Child = estimated | Node(math.Float32bits(float32(f.Magnitude(f.Edges(n)))))
	}
	return float64(math.Float32frombits(uint32(header.Child &^ estimated)))
}

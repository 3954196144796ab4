package runs

// This file has the means, and the confidence interval of a geometric mean.
//
// The interval is a percentile bootstrap with a fixed seed. The formulas of one net tend to gain alike, so
// where there are enough nets it draws whole nets. Few samples make a percentile interval too narrow, which
// is corrected by taking the percentiles that Student's t would (the "expanded" percentile interval).

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	resamples = 2000
	// leastNets is the number of nets from which on whole nets are drawn.
	leastNets = 10
	// LeastValues is the fewest values that can show a significant difference:
	// five fall on one side by chance more than once in twenty times.
	LeastValues = 6
)

// Mean gathers values, each from a net. The zero Mean is empty.
type Mean struct {
	sum   float64
	count int
	// logs are those of the positive values. byNet has the sums of each net's, and net is the last one.
	logs  []float64
	byNet []logSum
	net   string
}

type logSum struct{ sum, count float64 }

// Add leaves out NaN and +Inf. The values of one net must come one after the other.
func (m *Mean) Add(net string, value float64) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return
	}
	m.sum += value
	m.count++
	if value <= 0 {
		return
	}
	if len(m.byNet) == 0 || net != m.net {
		m.byNet, m.net = append(m.byNet, logSum{}), net
	}
	log, last := math.Log(value), &m.byNet[len(m.byNet)-1]
	m.logs = append(m.logs, log)
	last.sum += log
	last.count++
}

// Arithmetic is NaN without values.
func (m *Mean) Arithmetic() float64 { return m.sum / float64(m.count) }

// Geometric is that of the positive values, and NaN without any.
func (m *Mean) Geometric() float64 {
	total := 0.0
	for _, log := range m.logs {
		total += log
	}
	return math.Exp(total / float64(len(m.logs)))
}

// Interval is a 95% confidence interval.
type Interval struct{ Low, High float64 }

// Interval returns that of the geometric mean. Both its ends are NaN with fewer than two values.
func (m *Mean) Interval() Interval {
	units := m.byNet
	if len(units) < leastNets {
		units = make([]logSum, len(m.logs))
		for i, log := range m.logs {
			units[i] = logSum{log, 1}
		}
	}
	if len(units) < 2 {
		return Interval{math.NaN(), math.NaN()}
	}
	random := rand.New(rand.NewPCG(1, 1))
	means := make([]float64, resamples)
	for i := range means {
		var total logSum
		for range units {
			drawn := units[random.IntN(len(units))]
			total.sum += drawn.sum
			total.count += drawn.count
		}
		means[i] = total.sum / total.count
	}
	slices.Sort(means)
	tail := expandedTail(float64(len(units)))
	return Interval{math.Exp(quantile(means, tail)), math.Exp(quantile(means, 1-tail))}
}

// expandedTail returns the share of the resamples to leave out at each end. It falls to 2.5% from below as n grows.
func expandedTail(n float64) float64 {
	// This is the 97.5% point of Student's t, from its series around that of the normal distribution.
	const z = 1.959964
	freedom := n - 1
	t := z + (z*z*z+z)/(4*freedom) + (5*z*z*z*z*z+16*z*z*z+3*z)/(96*freedom*freedom)
	return math.Erfc(t*math.Sqrt(n/freedom)/math.Sqrt2) / 2
}

func sorted(values []float64) []float64 { return slices.Sorted(slices.Values(values)) }

func quantile(sorted []float64, share float64) float64 {
	return sorted[int(math.Round(share*float64(len(sorted)-1)))]
}

// Finding is what the ratios between two presets show.
type Finding uint8

// The findings.
const (
	// NoDifference is that there are no ratios, or that all are 1.
	NoDifference Finding = iota
	// TooFew is fewer than LeastValues ratios.
	TooFew
	// NotSignificant is an interval that includes 1.
	NotSignificant
	// OnlyNoise is an interval that leaves out 1, but not if the ratios within noise count as 1.
	OnlyNoise
	// Significant is any other difference.
	Significant
)

// Gain sums up the ratios of some pairs in one measure.
type Gain struct {
	Arithmetic, Geometric float64
	Interval
	Finding Finding
	// Ratios counts those in the means, and WithinNoise those of them that noise may explain.
	Ratios, WithinNoise int
}

// GainOf leaves out +Inf and zero, so that a loss to a limit counts no more than a win. The pairs are sorted by net.
func GainOf(pairs []Pair, m Measure) Gain {
	var all, beyondNoise Mean
	var g Gain
	differ := false
	for _, pair := range pairs {
		ratio := pair.Ratio(m)
		if !(ratio > 0) || math.IsInf(ratio, 1) {
			continue
		}
		g.Ratios++
		differ = differ || ratio != 1
		all.Add(pair.Base.Net, ratio)
		if pair.WithinNoise(m) {
			g.WithinNoise++
			ratio = 1
		}
		beyondNoise.Add(pair.Base.Net, ratio)
	}
	g.Arithmetic, g.Geometric, g.Interval = all.Arithmetic(), all.Geometric(), all.Interval()
	switch {
	case !differ:
		g.Finding = NoDifference
	case g.Ratios < LeastValues:
		g.Finding = TooFew
	case g.side() == 0:
		g.Finding = NotSignificant
	case g.WithinNoise > 0 && beyondNoise.Interval().side() != g.side():
		g.Finding = OnlyNoise
	default:
		g.Finding = Significant
	}
	return g
}

// side is 1 if the interval lies above 1, -1 if it lies below, and otherwise 0.
func (i Interval) side() int {
	switch {
	case i.Low > 1:
		return 1
	case i.High < 1:
		return -1
	}
	return 0
}

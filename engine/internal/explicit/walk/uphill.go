package walk

import "enpac/engine/internal/explicit/tokengame"

// climbingStyle is how far a climbing walk departs from its policy.
type climbingStyle uint8

const (
	byPolicy climbingStyle = iota
	// keepingSum and keepingWorth pass over the steps that lose any, if they soon find another.
	keepingSum
	keepingWorth
	// gainingWorth takes the best of several steps.
	gainingWorth
	climbingStyles
)

func (c *climber) choose(style climbingStyle) int32 {
	const mostTries = 64
	best := c.pick(0, false)
	if style == byPolicy {
		return best
	}
	gain, enabled := c.gains[min(style-keepingSum, 1)], c.game.Enabled
	tries := min(mostTries, len(enabled))
	if style == gainingWorth {
		tries = min(c.policy.among, len(enabled))
	}
	// Neighbours in the list are as good as a sample, and a short list is then tried in full.
	first := c.rng.IntN(len(enabled))
	for try := 0; try < tries && (style == gainingWorth || gain[best] < 0) && c.meter.Spend(1); try++ {
		if t := enabled[(first+try)%len(enabled)]; gain[t] > gain[best] {
			best = t
		}
	}
	return best
}

// gains returns what each transition adds to the sum, and to the worth of a marking. Worth spreads backwards from the
// sum, breadth first: the places that a transition needs share most of the worth of the place that it fills.
func gains(g *tokengame.Game, weights []int64) (gains [2][]float64) {
	const decay = 0.9
	worth, fillers := make([]float64, len(weights)), make([][]int32, len(weights))
	for t := 0; t < len(g.Rules) && g.Meter.Spend(1+12*len(g.Rules[t].Effects)); t++ {
		for _, e := range g.Rules[t].Effects {
			if e.Delta > 0 {
				fillers[e.Place] = append(fillers[e.Place], int32(t))
			}
		}
	}
	var queue []int
	for p, weight := range weights {
		if worth[p] = float64(weight); weight > 0 {
			queue = append(queue, p)
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, t := range fillers[queue[i]] {
			guards := g.Rules[t].Guards
			g.Meter.Spend(1 + len(guards))
			for _, guard := range guards {
				if guard.Min > 0 && worth[guard.Place] == 0 {
					worth[guard.Place] = decay * worth[queue[i]] / float64(len(guards)) / float64(guard.Min)
					if worth[guard.Place] > 0 {
						queue = append(queue, guard.Place)
					}
				}
			}
		}
	}
	gains = [2][]float64{make([]float64, len(g.Rules)), make([]float64, len(g.Rules))}
	for t := range g.Rules {
		for _, e := range g.Rules[t].Effects {
			// The conversions keep a processor from fusing the two operations, which would round differently.
			gains[0][t] += float64(float64(weights[e.Place]) * float64(e.Delta))
			gains[1][t] += float64(worth[e.Place] * float64(e.Delta))
		}
	}
	return gains
}

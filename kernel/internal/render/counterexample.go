package render

import (
	"cmp"

	"enpac/engine"
	"enpac/engine/petri"
)

// RunSummary gives the shape of a counterexample from the lengths of its parts.
func RunSummary(prefix, cycle int, end petri.End) string {
	steps, repeated := Count(prefix, "step"), "a cycle of "+Count(cycle, "step")+" for ever"
	usual, atOnce := steps+", then "+repeated, repeated
	switch end {
	case petri.EndCycle, petri.EndGrowing:
	case petri.EndDeadlock:
		usual, atOnce = steps+" to a dead marking", "the initial marking is dead"
	case petri.EndOpen:
		usual, atOnce = steps+", after which every run violates the formula", "every run violates the formula"
	}
	if prefix == 0 {
		return "Counterexample: " + atOnce
	}
	return "Counterexample: " + usual
}

// WitnessSummary gives the length of a witness, and says whether its last marking is dead and whether it is the shortest.
func WitnessSummary(steps int, dead, shortest bool) string {
	if steps == 0 {
		return "Witness: the initial marking satisfies the condition"
	}
	summary := "Witness: " + Count(steps, "step") + " to such a marking"
	if dead {
		summary += ", which is dead"
	}
	if shortest {
		return summary + ". No run there is shorter"
	}
	return summary + ". There may be a shorter run"
}

// EvidenceSummary gives the length of a run to a marking that refutes AG EF p, or a property of the whole net.
func EvidenceSummary(steps int, dead bool) string {
	switch {
	case steps == 0:
		return "Counterexample: the initial marking"
	case dead:
		return "Counterexample: " + Count(steps, "step") + " to a dead marking"
	}
	return "Counterexample: " + Count(steps, "step") + " to such a marking"
}

// Run returns the counterexample or the witness of the check, or nil.
func (c Check) Run() *engine.Counterexample { return cmp.Or(c.Counterexample, c.Witness) }

// RunInWords lists the transitions of a check's run that cannot be replayed, folded if there are many.
func RunInWords(check Check) Block {
	run := check.Run()
	if check.Witness != nil && run.End == petri.EndGrowing {
		return Pump(run)
	}
	summary := RunSummary(len(run.Prefix), len(run.Cycle), run.End) + Growth(run.Growing)
	if check.Witness != nil {
		summary = WitnessSummary(len(run.Prefix), run.End == petri.EndDeadlock, check.Shortest)
	} else if check.Evidence != "" && len(run.Cycle) == 0 {
		summary = EvidenceSummary(len(run.Prefix), run.End == petri.EndDeadlock)
	}
	return listedRun(summary, run.Prefix, run.Cycle, run.Labels)
}

func listedRun(summary string, prefix, cycle []string, labels map[string]string) Block {
	const mostOpen = 30
	body := Facts(Fact{"prefix", steps(prefix, labels)}, Fact{"cycle", steps(cycle, labels)})
	if body.Text == "" {
		return Line(Plain(summary))
	}
	return Fold(Plain(summary), len(prefix)+len(cycle) <= mostOpen, body)
}

// steps lists transitions, with repeats counted and the middle of a long list left out.
func steps(ids []string, labels map[string]string) Inline {

	const mostAtEachEnd = 50
	step := func(id string) Inline { return Code(cmp.Or(labels[id], id)) }
	repeats := func(ids []string) Inline {
		if len(ids) == 1 {
			return step(ids[0])
		}
		return Join(" ", step(ids[0]), Faint("×"+Number(len(ids))))
	}
	var first, last []Inline
	for len(ids) > 0 && len(first) < mostAtEachEnd {
		n := 1
		for n < len(ids) && ids[n] == ids[0] {
			n++
		}
		first, ids = append(first, repeats(ids[:n])), ids[n:]
	}
	if leftOut := len(ids) - mostAtEachEnd; leftOut > 0 {
		last, ids = []Inline{Faint("… " + Count(leftOut, "step") + " …")}, ids[leftOut:]
	}
	for _, id := range ids {
		last = append(last, step(id))
	}
	return Join(", ", append(first, last...)...)
}

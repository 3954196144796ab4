package render

import (
	"strconv"
	"strings"

	"enpac/engine"
	"enpac/engine/petri"
)

// Growth names the places to which a growing cycle adds, to follow the summary of its run. It is empty for other runs.
func Growth(places []string) string {
	if len(places) == 0 {
		return ""
	}
	return ". Each round adds tokens to " + somePlaces(places)
}

func somePlaces(places []string) string {
	const mostNamed = 8
	var names []string
	for _, place := range places[:min(len(places), mostNamed)] {
		names = append(names, Clip(place, 60))
	}
	if more := len(places) - len(names); more > 0 {
		names = append(names, Count(more, "more place"))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// PumpSummary gives the shape of a growing run that shows a net or a sum to be unbounded.
func PumpSummary(prefix, cycle int, places []string) string {
	return ExerciseSummary(prefix, cycle, petri.EndGrowing) + Growth(places)
}

// Pump lists the transitions of such a run.
func Pump(run *engine.Counterexample) Block {
	return listedRun(PumpSummary(len(run.Prefix), len(run.Cycle), run.Growing), run.Prefix, run.Cycle, run.Labels)
}

// Pumps lists a chain of pumps, if there is one.
func Pumps(chain []engine.Counterexample) Block {
	if len(chain) == 0 {
		return Block{}
	}
	blocks := []Block{Line(Plain("Witness: " + Count(len(chain), "cycle") + " in a row. Each can repeat any number of times, if those before it have repeated often enough."))}
	for i, pump := range chain {
		blocks = append(blocks, listedRun("Cycle "+strconv.Itoa(i+1)+" fills "+somePlaces(pump.Growing), pump.Prefix, pump.Cycle, pump.Labels))
	}
	return Stack(blocks...)
}

// Unbounded shows that a state space is infinite. The run goes below it.
func Unbounded(name string, space engine.StateSpace, places []string) Block {
	verb := " is"
	if len(places) > 1 {
		verb = " are"
	}
	return Stack(Line(badge(red, engine.Infinite), Plain("The state space of"), Strong(name), Plain("is infinite: "+somePlaces(places)+verb+" unbounded.")),
		DroppedUnits(space.DroppedUnits), effort(space.Effort))
}

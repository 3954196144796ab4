package render

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/petri"
	"enpac/internal/label"
)

// NetHeading is a net's name and size, in one line.
func NetHeading(name string, model *engine.Model) Block {
	size := NetSize(model.Nodes())
	if model.Coloured() {
		size = "a coloured net with " + size
	}
	return Line(Strong(name+":"), Plain(size))
}

// NetSize counts places, transitions and arcs.
func NetSize(net *petri.Net) string {
	arcs := 0
	for i := range net.Transitions {
		t := &net.Transitions[i]
		arcs += len(t.In) + len(t.Out) + len(t.Read) + len(t.Inhibit) + len(t.Reset)
	}
	return Count(len(net.Places), "place") + ", " + Count(len(net.Transitions), "transition") + ", " + Count(arcs, "arc")
}

// NetSummary describes a net that has just been loaded. Unfolded is empty unless it is coloured.
func NetSummary(name string, model *engine.Model, properties []engine.Property, unfolded Inline) Block {
	net := model.Nodes()
	places := label.Places(net)
	warnings := slices.Concat(model.Warnings(), FormulaWarnings(properties))
	faulty := slices.DeleteFunc(slices.Clone(properties), func(p engine.Property) bool { return p.Err == nil })
	if len(faulty) > 0 {
		warnings = append(warnings, FormulaName(faulty[0])+" cannot be checked: "+faulty[0].Err.Error())
	}
	if len(faulty) > 1 {
		warnings = append(warnings, Count(len(faulty)-1, "more formula")+" cannot be checked: show formulas says why")
	}
	return Stack(NetHeading(name, model), Facts(
		Fact{"unfolded", unfolded},
		Fact{"places", someNames(places)},
		Fact{"transitions", someNames(label.Transitions(net))},
		Fact{"initial marking", Join(": ", Plain(initialTokens(net)), markedNames(net, places))},
		Fact{"final marking", finalMarkings(net, places)},
		Fact{"end places", someNames(endPlaces(net, places))},
		Fact{"has", Plain(features(net))},
		Fact{"formulas", formulaNames(properties)},
	), Warnings(warnings), DroppedUnits(model.DroppedUnits()))
}

// Warnings shows the first few warnings, and folds the rest.
func Warnings(texts []string) Block {
	const mostOpen, mostFolded = 4, 100
	var blocks []Block
	for _, text := range texts[:min(len(texts), mostFolded)] {
		blocks = append(blocks, Warning(text))
	}
	if len(blocks) <= mostOpen {
		return Stack(blocks...)
	}
	return Stack(Stack(blocks[:mostOpen]...),
		Fold(Plain(Count(len(texts)-mostOpen, "more warning")), false, Stack(blocks[mostOpen:]...)))
}

const mostNames = 8

func someNames(names []string) Inline {
	var parts []Inline
	for _, name := range names[:min(len(names), mostNames)] {
		parts = append(parts, Code(Clip(name, 40)))
	}
	if len(names) > mostNames {
		parts = append(parts, Plain("…"))
	}
	return Join(", ", parts...)
}

func initialTokens(net *petri.Net) string {
	var total, tokens big.Int
	marked := 0
	for i := range net.Places {
		if net.Places[i].Initial > 0 {
			total.Add(&total, tokens.SetInt64(net.Places[i].Initial))
			marked++
		}
	}
	switch {
	case marked == 0:
		return "no tokens"
	case total.IsInt64():
		return Count(total.Int64(), "token") + " in " + Count(marked, "place")
	}
	return total.String() + " tokens in " + Count(marked, "place")
}

// markedNames names the places that have tokens, if they are few.
func markedNames(net *petri.Net, labels []string) Inline {
	var names []string
	for i := range net.Places {
		if net.Places[i].Initial > 0 {
			names = append(names, labels[i])
		}
		if len(names) > mostNames {
			return Inline{}
		}
	}
	return someNames(names)
}

// finalMarkings lists the first few that the net states.
func finalMarkings(net *petri.Net, labels []string) Inline {
	const mostMarkings = 4
	var parts []Inline
	for _, final := range net.Final[:min(len(net.Final), mostMarkings)] {
		var names []string
		for p, tokens := range final {
			if tokens > 0 {
				names = append(names, strings.TrimSuffix(labels[p]+"*"+Number(tokens), "*1"))
			}
		}
		parts = append(parts, cmp.Or(someNames(names), Plain("no tokens")))
	}
	if more := len(net.Final) - mostMarkings; more > 0 {
		parts = append(parts, Plain(Number(more)+" more"))
	}
	return Join("; or ", parts...)
}

// endPlaces names those that get tokens and never lose any. A workflow's formulas are about
// them, and the names that process miners give do not tell which they are.
func endPlaces(net *petri.Net, labels []string) []string {
	filled, emptied := make([]bool, len(net.Places)), make([]bool, len(net.Places))
	for i := range net.Transitions {
		t := &net.Transitions[i]
		for _, arc := range t.Out {
			filled[arc.Place] = true
		}
		for _, arc := range t.In {
			emptied[arc.Place] = true
		}
		for _, p := range t.Reset {
			emptied[p] = true
		}
	}
	var names []string
	for p := range net.Places {
		if filled[p] && !emptied[p] {
			names = append(names, labels[p])
		}
	}
	return names
}

// features lists what the net has beyond places, transitions and plain arcs.
func features(net *petri.Net) string {
	var read, inhibit, reset, limited, silent int
	for i := range net.Transitions {
		t := &net.Transitions[i]
		read, inhibit, reset = read+len(t.Read), inhibit+len(t.Inhibit), reset+len(t.Reset)
		if t.Silent {
			silent++
		}
	}
	for i := range net.Places {
		if net.Places[i].Capacity > 0 {
			limited++
		}
	}
	var list []string
	add := func(n int, noun, after string) {
		if n > 0 {
			list = append(list, Count(n, noun)+after)
		}
	}
	add(silent, "silent transition", "")
	add(read, "read arc", "")
	add(inhibit, "inhibitor arc", "")
	add(reset, "reset arc", "")
	add(limited, "place", " with a capacity")
	if net.UnitSafe {
		add(len(net.Units), "unit", ", declared safe")
	} else {
		add(len(net.Units), "unit", "")
	}
	return strings.Join(list, ", ")
}

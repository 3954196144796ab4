package picture

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"enpac/engine/petri"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// summary stands for a net that is too large to draw: its families of nodes, and where to look.
func (v *netView) summary() render.Block {
	if len(v.Places)+len(v.Transitions) == 0 {
		return render.Line(render.Plain("There is nothing to draw."))
	}
	marked, start := markedPlaces(v.Marking), ""
	switch {
	case len(v.Enabled) > 0:
		start = v.Transitions[v.Enabled[0]].ID
	case len(v.Places) > 0:
		start = v.Places[0].ID
	default:
		start = v.Transitions[0].ID
	}
	return render.Stack(
		render.Line(render.Plain("It is too large to draw whole. For a part of it:"), render.Code("show net around="+script.Quote(start))),
		families("places", "marked", v.names.Places, marked),
		families("transitions", "enabled", v.names.Transitions, v.Enabled),
		legend(append([]string{"# stands for a number, and [#] for a colour"}, v.Remarks...)...))
}

// families counts the nodes whose names differ only in their numbers, and how many of them are active.
func families(kind, activity string, names []string, active []int) render.Block {
	type family struct {
		pattern              string
		first, count, active int
	}
	var list []*family
	byPattern := map[string]*family{}
	for i, name := range names {
		pattern := familyOf(name)
		if byPattern[pattern] == nil {
			byPattern[pattern] = &family{pattern: pattern, first: i}
			list = append(list, byPattern[pattern])
		}
		byPattern[pattern].count++
	}
	for _, i := range active {
		byPattern[familyOf(names[i])].active++
	}
	slices.SortStableFunc(list, func(a, b *family) int { return b.count - a.count })
	columns := []render.Column{{Title: "name"}, {Title: kind, Numeric: true}, {Title: activity, Numeric: true}, {Title: "such as"}}
	return foldedTable("The "+kind+", by the form of their names", columns, len(list), func(i int) []render.Inline {
		f := list[i]
		return []render.Inline{render.Code(render.Clip(f.pattern, longestName)), render.Plain(render.Number(f.count)),
			render.Plain(render.Number(f.active)), render.Code(render.Clip(names[f.first], longestName))}
	})
}

func familyOf(name string) string {
	var pattern strings.Builder
	name, _, coloured := strings.Cut(name, "[")
	inNumber := false
	for _, r := range name {
		if !unicode.IsDigit(r) {
			pattern.WriteRune(r)
		} else if !inNumber {
			pattern.WriteByte('#')
		}
		inNumber = unicode.IsDigit(r)
	}
	if coloured {
		pattern.WriteString("[#]")
	}
	return pattern.String()
}

func markedPlaces(m petri.Marking) []int {
	var marked []int
	for p, tokens := range m {
		if tokens > 0 {
			marked = append(marked, p)
		}
	}
	return marked
}

// tokensAt is a marked place, with its number of tokens unless that is 1.
func tokensAt(name string, tokens int64) string {
	if tokens == 1 {
		return name
	}
	return name + "×" + render.Number(tokens)
}

func tokensIn(places []int, m petri.Marking, names game.Names, most int) string {
	return listed(len(places), most, ", ", func(i int) string {
		return tokensAt(render.Clip(names.Places[places[i]], longestName), m[places[i]])
	})
}

// Marking shows a marking of the token game, and what can fire in it.
func Marking(g *game.Game, heading render.Block, m petri.Marking, most int) *Picture {
	tokens := cmp.Or(tokensIn(markedPlaces(m), m, g.Names, most), "no tokens")
	enabled := render.Code(someOf(g.Enabled(m), most, g.Transitions))
	if enabled.Text == "" {
		enabled = render.Strong("nothing: the marking is dead")
	}
	if g.IsFinal(m) {
		heading = render.Stack(heading, render.Line(render.Strong("This is a final marking.")))
	}
	return &Picture{heading: heading, notes: render.Facts(render.Fact{Label: "marking", Value: render.Code(tokens)}, render.Fact{Label: "enabled", Value: enabled})}
}

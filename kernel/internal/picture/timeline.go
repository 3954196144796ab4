package picture

import (
	"enpac/engine/petri"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scene"
)

// drawTimeline has a lane for each proposition, high where it holds. Time runs to the right:
// each marking takes a column, and a firing stands on the line between two.
func (v *traceView) drawTimeline(s *scene.Scene) {
	const laneHeight, high, gapWidth = 26.0, 16.0, 44.0
	width := min(max(760/float64(len(v.rows)), 15), 46)
	groupsTop := laneHeight * float64(max(len(v.names), 1))
	bottom := groupsTop + groupLaneHeight*float64(len(v.lanes))
	lefts, right := make([]float64, len(v.rows)), 0.0
	for i, r := range v.rows {
		if r.skipped > 0 {
			s.Write(scene.Label{Text: "… " + render.Count(r.skipped, "step") + " …", At: scene.At(right+gapWidth/2, -6), Size: smallText, Upward: true, Faint: true})
			right += gapWidth
		}
		lefts[i], right = right, right+width
	}
	v.drawEnding(s, lefts, width, bottom)
	numbered := -width
	for i, r := range v.rows {
		number := scene.Label{Text: render.Number(r.Number), At: scene.At(lefts[i]+width/2, bottom+10), Size: smallText, Anchor: scene.Middle, Faint: true}
		if number.Box().Min.X > numbered {
			s.Write(number)
			numbered = number.Box().Max.X + 2
		}
		if r.Number > 0 {
			s.Draw(scene.Lines(scene.At(lefts[i], -3), scene.At(lefts[i], bottom)), scene.Style{Stroke: silver, Width: 0.6})
			s.Write(scene.Label{Text: render.Clip(v.Transitions[r.Transition], longestLabel), At: scene.At(lefts[i], -6), Size: textSize - 1, Upward: true})
		}
	}
	s.Write(scene.Label{Text: "step", At: scene.At(-14, bottom+10), Size: smallText, Anchor: scene.End, Faint: true})
	for lane, name := range v.names {
		low := laneHeight*float64(lane+1) - 5
		s.Write(scene.Label{Text: name, At: scene.At(-14, low-high/2), Size: textSize, Anchor: scene.End})
		var waves []scene.Path
		for i, r := range v.rows {
			y := low
			if r.values[lane] == game.Undecided {
				s.Write(scene.Label{Text: signs[game.Undecided], At: scene.At(lefts[i]+width/2, low-high/2), Size: textSize, Anchor: scene.Middle, Faint: true})
				continue
			}
			if r.values[lane] == game.Holds {
				y -= high
				s.Draw(scene.Rounded(scene.Box{Min: scene.At(lefts[i], y), Max: scene.At(lefts[i]+width, low)}, 0), scene.Style{Fill: paleBlue})
			}
			if i == 0 || r.skipped > 0 {
				waves = append(waves, scene.Path{scene.At(lefts[i], y)})
			}
			wave := &waves[len(waves)-1]
			*wave = wave.Line(scene.At(lefts[i], y)).Line(scene.At(lefts[i]+width, y))
		}
		for _, wave := range waves {
			s.Draw(wave, scene.Style{Stroke: blue, Width: 1.8})
		}
	}
	v.drawGroups(s, lefts, width, groupsTop)
	drawKey(s, v.key)
	v.drawFairnessKey(s)
}

// timelineText is the timeline for a console: a row for each proposition, and a column for each step.
func (v *traceView) timelineText() string {
	columns, rows := titles("step"), make([][]render.Inline, len(v.names))
	for lane, name := range v.names {
		rows[lane] = []render.Inline{render.Plain(name)}
	}
	for _, r := range v.rows {
		number := render.Number(r.Number)
		if r.skipped > 0 {
			number = "… " + number
		}
		columns = append(columns, render.Column{Title: number, Numeric: true})
		for lane, value := range r.values {
			rows[lane] = append(rows[lane], render.Plain(signs[value]))
		}
	}
	return render.Stack(render.Table(columns, rows), render.Facts(v.key...), render.Line(render.Plain(fairnessSummary(v.Trace)))).Text
}

// drawEnding marks the step that settles the formula, and the markings that repeat for ever.
func (v *traceView) drawEnding(s *scene.Scene, lefts []float64, width, bottom float64) {
	first, last, y := -1, -1, bottom+24
	for i, r := range v.rows {
		if r.Number >= v.Loop && v.End != petri.EndOpen && (r.Number < len(v.Steps) || v.End == petri.EndDeadlock) {
			if last = i; first < 0 {
				first = i
			}
		}
	}
	if first >= 0 {
		from, to := lefts[first], lefts[last]+width
		s.Draw(scene.Rounded(scene.Box{Min: scene.At(from, 0), Max: scene.At(to, bottom)}, 0), scene.Style{Fill: paleRed})
		drawLine(s, scene.Lines(scene.At(to, y-5), scene.At(to, y), scene.At(from, y)), scene.Style{Stroke: red, Width: 1.6}, noHead, arrowHead)
		text := "the cycle, for ever"
		switch v.End {
		case petri.EndDeadlock:
			text = "dead, for ever"
		case petri.EndGrowing:
			text = "growing, for ever"
		case petri.EndCycle, petri.EndOpen:
		}
		s.Write(scene.Label{Text: text, At: scene.At((from+to)/2, y+12), Size: smallText, Anchor: scene.Middle})
		y += 28
	}
	for i, r := range v.rows {
		if r.Number == v.Settled {
			s.Draw(scene.Rounded(scene.Box{Min: scene.At(lefts[i], 0), Max: scene.At(lefts[i]+width, bottom+18)}, 3), scene.Style{Stroke: red, Width: 2})
			s.Write(scene.Label{Text: wordsFor(v.Trace).inTimeline, At: scene.At(lefts[i]+width/2, y+2), Size: smallText, Anchor: scene.Middle})
		}
	}
}

package picture

import (
	"strings"

	"enpac/internal/view"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scene"
)

// Formula shows a formula as written and after each simplification.
func Formula(name string, stages []view.Stage) *Picture {
	// A formula from the contest can fill pages.
	const longest, lineLength, size = 1500, 80, 14
	p := &Picture{heading: render.Line(render.Strong("The formula"), render.Code(name)), filesOnly: true}
	p.drawing = described(p.heading)
	var facts []render.Fact
	var texts []string
	y := 0.0
	for i, stage := range stages {
		text := render.Clip(stage.Formula, longest)
		value, same := render.Plain(text), i > 0 && stage.Formula == stages[i-1].Formula
		value.HTML = `<span style="font-size:115%">` + value.HTML + "</span>"
		if same {
			text = "unchanged"
			value = render.Faint(text)
		}
		texts = append(texts, text)
		facts = append(facts, render.Fact{Label: stage.Step, Value: value})
		p.drawing.Write(scene.Label{Text: stage.Step, At: scene.At(-16, y), Size: textSize, Anchor: scene.End, Faint: true})
		for _, line := range wrapped(strings.Fields(text), " ", lineLength) {
			p.drawing.Write(scene.Label{Text: line, At: scene.At(0, y), Size: size, Faint: same})
			y += 1.4 * size
		}
		y += 8
	}
	p.notes = render.Stack(render.Facts(facts...), legend("□ always (G)", "◇ eventually (F)", "○ next (X)", "U until", "R release", "W weak until"),
		justFired(texts...))
	return p
}

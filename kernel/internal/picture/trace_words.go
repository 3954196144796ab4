package picture

import (
	"enpac/engine/petri"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/render"
)

// traceWords are the texts in which a witness differs from a counterexample.
type traceWords struct {
	summary string
	// relation stands before the formula.
	relation string
	// These mark the step that settles the formula: in the table, in the timeline, and in the token game.
	inTable, inTimeline, inGame string
}

func wordsFor(t *game.Trace) traceWords {
	step, growing := render.Number(t.Settled), t.GrowingNames()
	if t.Exercises {
		return traceWords{summary: render.ExerciseSummary(t.Loop, len(t.Steps)-t.Loop, t.End) + render.Growth(growing), relation: "It exercises"}
	}
	if t.Witness && t.End == petri.EndGrowing {
		return traceWords{summary: render.PumpSummary(t.Loop, len(t.Steps)-t.Loop, growing), relation: "It shows"}
	}
	if t.Evidence != "" {
		return traceWords{render.EvidenceSummary(len(t.Steps), t.End == petri.EndDeadlock), "It refutes",
			"◀ refuted here", "refuted at step " + step, "This marking is the evidence: " + t.Evidence + "."}
	}
	if t.Witness {
		return traceWords{render.WitnessSummary(len(t.Steps), t.End == petri.EndDeadlock, t.Shortest), "It shows",
			"◀ reached", "reached at step " + step, "This marking satisfies the condition."}
	}
	return traceWords{render.RunSummary(t.Loop, len(t.Steps)-t.Loop, t.End) + render.Growth(growing), "It violates",
		"◀ violated, whatever follows", "violated at step " + step + ", whatever follows", "From here on the formula is violated, whatever follows."}
}

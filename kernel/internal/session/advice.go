package session

import (
	"fmt"
	"math"
	"strings"

	"enpac/engine"
	"enpac/kernel/internal/render"
)

// advice says what to try after a limit has stopped a search under the options.
func advice(limit engine.Limit, options engine.Options) render.Block {
	if limit == engine.LimitCancelled {
		return render.Line(render.Strong("Try next:"), render.Plain("run the cell again, and let it finish."))
	}
	var steps []string
	if preset, _ := findKey(options.Settings(), "preset"); preset.Value != "best" {
		steps = append(steps, "`preset=best`, which turns every technique on")
	}
	if options.Encoding != engine.EncodingAuto {
		steps = append(steps, "`encoding=auto`, for the narrowest markings")
	}
	defaults := engine.DefaultOptions()
	switch limit {
	case engine.LimitTime:
		steps = append(steps, fmt.Sprintf("more time, such as `timeout=%.0fs`", math.Ceil(max(4*options.Timeout.Seconds(), 10))))
		if options.Threads < defaults.Threads {
			steps = append(steps, fmt.Sprintf("`threads=%d`", defaults.Threads))
		}
	case engine.LimitMemory:
		if memory, _ := findKey(defaults.Settings(), "memory"); options.Memory < defaults.Memory {
			steps = append(steps, "more memory, such as `memory="+memory.Value+"`")
		} else {
			steps = append(steps, "a higher `memory=`, on a machine that has it")
		}
	case engine.LimitCancelled, engine.LimitSize:
	}
	steps = append(steps, "a smaller instance of the net, to see whether it is bounded at all")
	if len(steps) > 1 {
		steps[len(steps)-1] = "or " + steps[len(steps)-1]
	}
	return render.Line(render.Strong("Try next:"), render.Prose(strings.Join(steps, "; ")+"."))
}

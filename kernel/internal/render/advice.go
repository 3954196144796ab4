package render

import (
	"fmt"
	"math"
	"strings"

	"enpac/engine"
)

// Advice says what to try after a limit has stopped a search under the options. The function spell writes a setting as the user would.
func Advice(limit engine.Limit, options engine.Options, spell func(key, value string) string) Block {
	if limit == engine.LimitCancelled {
		return Line(Strong("Try next:"), Plain("run the cell again, and let it finish."))
	}
	var steps []string
	set := func(key, value string) string { return "`" + strings.TrimSpace(spell(key, value)) + "`" }
	if valueOf(options, "preset") != "best" {
		steps = append(steps, set("preset", "best")+", which turns every technique on")
	}
	if options.Encoding != engine.EncodingAuto {
		steps = append(steps, set("encoding", "auto")+", for the narrowest markings")
	}
	defaults := engine.DefaultOptions()
	switch limit {
	case engine.LimitTime:
		steps = append(steps, "more time, such as "+set("timeout", fmt.Sprintf("%.0fs", math.Ceil(max(4*options.Timeout.Seconds(), 10)))))
		if options.Threads < defaults.Threads {
			steps = append(steps, set("threads", fmt.Sprint(defaults.Threads)))
		}
	case engine.LimitMemory:
		if options.Memory < defaults.Memory {
			steps = append(steps, "more memory, such as "+set("memory", valueOf(defaults, "memory")))
		} else {
			steps = append(steps, "a higher "+set("memory", "")+", on a machine that has it")
		}
	case engine.LimitCancelled, engine.LimitSize:
	}
	steps = append(steps, "a smaller instance of the net, on which `analyse` says whether it is bounded at all")
	if len(steps) > 1 {
		steps[len(steps)-1] = "or " + steps[len(steps)-1]
	}
	return Line(Strong("Try next:"), Prose(strings.Join(steps, "; ")+"."))
}

func valueOf(options engine.Options, key string) string {
	for _, setting := range options.Settings() {
		if setting.Key == key {
			return setting.Value
		}
	}
	return ""
}

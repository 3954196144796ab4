package explain

import (
	"strings"

	"enpac/engine/internal/portfolio"
	"enpac/internal/prose"
	"enpac/internal/view"
)

// Trait explains a verdict on the net as a whole, such as one on AG EF p or on liveness, by its evidence and its method.
func Trait(evidence string, used portfolio.Techniques, markings int64) *view.Explanation {
	e := &explainer{}
	e.say(view.Reason, "This is because "+evidence+".")
	var method []string
	if markings > 0 {
		method = append(method, "The check searched "+prose.Count(markings, "marking")+".")
	}
	steps := contributionsOf(used)
	if len(steps) > 0 {
		method = append(method, "It rests on "+either(len(steps), "this technique:", "these techniques:"))
	}
	if method != nil {
		e.say(view.Method, strings.Join(method, " "), steps...)
	}
	return &e.Explanation
}

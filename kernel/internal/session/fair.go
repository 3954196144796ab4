package session

// Fairness assumptions belong to a net. They are kept as the text that engine.Options.Fairness takes.

import (
	"context"
	"errors"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/prose"
	"enpac/internal/view"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

var fairKey = engine.Setting{Key: "fair", Choices: []string{"weak all", "strong all", "off"},
	Help: "fairness for this command alone, on top of the net's: as after `fair`, in quotes"}

func fairCommand() command {
	return command{
		name: "fair", arguments: "[weak WHAT | strong WHAT | off]", run: runFair, complete: completeFair,
		summary: "assumes that transitions of the current net are not passed over for ever, or lists the assumptions",
		details: []string{
			"Checks then leave out the unfair runs. A weakly fair transition fires if it stays enabled, and a strongly fair one if it is enabled again and again.",
			"WHAT is a list. A transition, or a pattern such as `take*`, makes one assumption for each transition, and on a coloured net for each binding. " +
				"`{t, u}` makes one for the group, which any member can serve. `all` is every transition by itself, and `units` a group for each unit.",
			"Each line adds to the assumptions, which start as the marks of a LoLA file. `fair off` removes them all. " +
				"The key `fair=\"weak all\"` adds some for one `check` or `compare`.",
		},
		example: "load example:mutex\nfair weak all\nrefute G (wait0 -> F crit0)\nfair strong enter*\nassert G (wait0 -> F crit0)\nfair",
	}
}

func runFair(c *call) error {
	n, text, err := c.netAndText()
	if err != nil {
		return err
	}
	changed := *n
	if strings.TrimSpace(text.Value) != "" {
		if changed.fairness, err = c.moreFairness(n, n.fairness, text.Value, text.Locate); err != nil {
			return err
		}
		c.change(&changed)
		c.products = slices.Clone(c.products)
		c.products[slices.Index(c.productKinds(), "net")] = netProduct(&changed)
	}
	return c.listFairness(&changed)
}

// moreFairness returns the earlier assumptions with those of a text. Locate finds a part of that text in the cell.
func (c *call) moreFairness(n *loadedNet, earlier, text string, locate func(start, end int) script.Span) (string, error) {
	earlier += ";"
	clauses, err := working(c, "Reading the assumptions", func() ([]string, error) {
		return assuming(n.model, c.options, earlier+text).Clauses(c.ctx)
	})
	if fault, ok := errors.AsType[*engine.FormulaError](err); ok {
		return "", at(locate(max(fault.Start-len(earlier), 0), max(fault.End-len(earlier), 0)), &fairnessError{fault})
	}
	return exactly(clauses), err
}

// fairnessError is a fault in assumptions. It says all that there is to say, so no habit is blamed for it.
type fairnessError struct{ error }

// exactly returns the text that assumes these clauses, whatever the net's file marks.
func exactly(clauses []string) string { return strings.Join(append([]string{"off"}, clauses...), "; ") }

func assuming(model *engine.Model, options engine.Options, fairness string) view.Inspector {
	options.Fairness = fairness
	return engine.Inspect(model, nil, options)
}

// applyWithFairness changes the options as the keys of a check say, and gives them the net's assumptions.
func (c *call) applyWithFairness(n *loadedNet, overrides []script.Option, options *engine.Options) (err error) {
	options.Fairness = n.fairness
	var settings []script.Option
	for _, option := range overrides {
		if !option.Key.Is(fairKey.Key) {
			settings = append(settings, option)
			continue
		}
		whole := func(_, _ int) script.Span { return option.Value.Span }
		if options.Fairness, err = c.moreFairness(n, options.Fairness, option.Value.Value, whole); err != nil {
			return err
		}
	}
	return apply(settings, options.Set)
}

func (c *call) listFairness(n *loadedNet) error {
	inspector := assuming(n.model, c.options, n.fairness)
	clauses, err := inspector.Clauses(c.ctx)
	if err != nil {
		return err
	}
	ctx := c.ctx
	if n.model.Coloured() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, picturePatience)
		defer cancel()
	}
	groups, err := inspector.Groups(ctx)
	if err != nil {
		// The net does not unfold at once, so the assumptions are not counted.
		groups = nil
	}
	c.show(render.Fairness(n.name, clauses, groups))
	return c.ctx.Err()
}

// clausesOf returns a net's assumptions. They were read before, so only an interrupt can keep them from being read again.
func (c *call) clausesOf(n *loadedNet) []string {
	clauses, _ := assuming(n.model, engine.Options{}, n.fairness).Clauses(c.ctx)
	return clauses
}

// markedFairness says what a net's file assumes, if anything.
func (c *call) markedFairness(n *loadedNet) render.Block {
	clauses := c.clausesOf(n)
	if len(clauses) == 0 {
		return render.Block{}
	}
	return render.Line(render.Plain("The file assumes fairness:"), render.Code(prose.Fairness(clauses)), render.Faint("(fair off removes it)"))
}

// completeFair offers the strengths, and after one of them the transitions.
func completeFair(c *completer) {
	if inQuotes(c.typed) {
		c.typed = c.typed[strings.LastIndexByte(c.typed, '"'):]
	} else {
		c.after("{},;")
	}
	explain := func(word, meaning string) {
		c.offer(word, func() render.Block { return render.Line(render.Strong(word+":"), render.Plain(meaning)) })
	}
	before := strings.TrimSpace(strings.TrimSuffix(c.args, c.typed))
	if before == "" || strings.HasSuffix(before, ";") {
		explain("weak", "a transition that stays enabled fires")
		explain("strong", "a transition that is enabled again and again fires")
		explain("off", "removes all assumptions")
		return
	}
	n := c.current()
	if n == nil || strings.EqualFold(before, "off") {
		return
	}
	if !inQuotes(c.typed) {
		explain("all", "every transition by itself")
		if len(n.model.Nodes().Units) > 0 {
			explain("units", "a group for each unit: the transitions that take tokens from its places")
		}
	}
	c.offerTransitions(n.model)
}

package session

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"enpac/engine"
	"enpac/engine/petri"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/picture"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// play is the token game on one net.
type play struct {
	// game is nil until a command needs it.
	game *game.Game
	// fired leads from the initial marking to the present one.
	fired []int
	// trace is the last counterexample. If that could not be replayed, untraced says why.
	trace    *game.Trace
	untraced error
	// tabled is set once check has shown the trace's table, and outdated once a later check has found no run.
	tabled, outdated bool
	// unplayed is set from when the trace comes until the game is moved. Meanwhile next starts it from its beginning.
	unplayed bool
}

// change puts n in the place of the current net, of which it is a changed copy.
func (s *state) change(n *loadedNet) {
	s.nets = append(slices.Clone(s.nets[:len(s.nets)-1]), n)
}

func (c *call) gameWithin(ctx context.Context, n *loadedNet) (*game.Game, error) {
	if n.game != nil {
		return n.game, nil
	}
	options := c.options
	if !n.model.Coloured() {
		options.Timeout = 0
	}
	net, rules, err := engine.Inspect(n.model, nil, options).Rules(ctx)
	if err != nil {
		return nil, err
	}
	return game.New(net, rules), nil
}

// gameIfQuick gives up on a coloured net that does not unfold at once.
func (c *call) gameIfQuick(n *loadedNet) (*game.Game, error) {
	if n.model.Coloured() {
		ctx, cancel := context.WithTimeout(c.ctx, picturePatience)
		defer cancel()
		if _, err := n.model.Net(ctx); err != nil {
			return nil, err
		}
	}
	return c.gameWithin(c.ctx, n)
}

// playing returns a copy of the current net that has its game, and has taken its place.
func (c *call) playing() (*loadedNet, error) {
	n, err := c.net()
	if err != nil {
		return nil, err
	}
	changed := *n
	changed.game, err = working(c, "Preparing "+n.name, func() (*game.Game, error) { return c.gameWithin(c.ctx, n) })
	c.change(&changed)
	return &changed, err
}

const disabledAdvice = "To see what can fire, write show marking, and to start again, reset"

func runFire(c *call) error {
	n, err := c.playing()
	if err != nil {
		return err
	}
	fields := c.cell.Fields(c.args)
	if len(fields) == 0 {
		return c.missing("the transition")
	}
	m := n.game.After(n.fired)
	n.fired = slices.Clone(n.fired)
	var lines []render.Block
	for _, field := range fields {
		word, err := c.cell.Word(field)
		if err != nil {
			return err
		}
		choices, err := findTransitions(n.game.Net, word, m)
		if err != nil {
			return err
		}
		// A coloured transition fires in its first binding that can.
		i := slices.IndexFunc(choices, func(t int) bool { return n.game.Rules[t].Enabled(m) })
		if i < 0 && len(choices) != 1 {
			return word.Errorf("%s is not enabled in any binding. %s", word.Value, disabledAdvice)
		}
		line, err := n.fire(choices[max(i, 0)], m)
		if err != nil {
			return word.Errorf("%w. %s", err, disabledAdvice)
		}
		lines = append(lines, line)
	}
	return c.display(picture.Marking(n.game, render.Stack(lines...), m, briefMarking))
}

// fire changes m and adds to fired, which the caller must own. It returns the line that tells of the step.
func (p *play) fire(t int, m petri.Marking) (render.Block, error) {
	changes, err := p.game.Fire(t, m)
	if err != nil {
		return render.Block{}, err
	}
	p.moveTo(append(p.fired, t))
	return render.Line(render.Plain("Step "+render.Number(len(p.fired))+":"),
		render.Strong(p.game.Transitions[t]), render.Code(picture.Changes(p.game.Names, changes, 20))), nil
}

func (p *play) moveTo(fired []int) { p.fired, p.unplayed = fired, false }

// The most places and transitions that are listed after a move, and by show marking.
const briefMarking, fullMarking = 30, 1000

func runBack(c *call) error {
	args, err := c.arguments(1)
	if err != nil {
		return err
	}
	n, err := c.playing()
	if err != nil {
		return err
	}
	if len(n.fired) == 0 {
		return c.head.Errorf("this is the initial marking, so there is no step to undo: fire TRANSITION or next makes one")
	}
	steps := 1
	if len(args.words) > 0 {
		if steps, err = wholeNumber(args.words[0], "the number of steps", 1, len(n.fired)); err != nil {
			return err
		}
	}
	n.moveTo(n.fired[:len(n.fired)-steps])
	return c.display(n.marking(briefMarking))
}

func runReset(c *call) error {
	if _, err := c.arguments(0); err != nil {
		return err
	}
	n, err := c.playing()
	if err != nil {
		return err
	}
	n.moveTo(nil)
	return c.display(n.marking(briefMarking))
}

func runShowMarking(c *call) error {
	if _, err := c.arguments(0); err != nil {
		return err
	}
	n, err := c.playing()
	if err != nil {
		return err
	}
	return c.showPicture(n.marking(fullMarking))
}

// position says where the game stands.
func (p *play) position() string {
	step := len(p.fired)
	if step == 0 {
		return "the initial marking"
	}
	return "after step " + render.Number(step) + ", " + render.Clip(p.game.Transitions[p.fired[step-1]], 60)
}

// marking shows the present marking, and if that is on the counterexample how it goes on.
func (p *play) marking(most int) *picture.Picture {
	text := p.position()
	heading := render.Plain(strings.ToUpper(text[:1]) + text[1:])
	return picture.Marking(p.game, render.Line(heading, p.onward()), p.game.After(p.fired), most)
}

// wholeNumber reads a number within limits. It may have commas, as the outputs' numbers do.
func wholeNumber(word script.Word, what string, least, most int) (int, error) {
	n, err := strconv.Atoi(strings.ReplaceAll(word.Value, ",", ""))
	if err != nil || n < least || n > most {
		return 0, word.Errorf("%s cannot be %q: write a number from %d to %d", what, word.Value, least, most)
	}
	return n, nil
}

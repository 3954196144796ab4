package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"enpac/engine"
	"enpac/engine/petri"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// unfoldingPatience is how long a summary waits for a coloured net to unfold.
const unfoldingPatience = 5 * time.Second

func runLoad(c *call) error {
	args, err := c.arguments(0, "the source")
	if err != nil {
		return err
	}
	options := engine.LoadOptions{Dir: c.config.Dir, Memory: c.options.Memory, Net: args.option("net")}
	source := args.words[0]
	if family, arguments := c.familyOf(source.Value); family != nil {
		n, err := c.instanceOf(family, arguments, options)
		if err != nil {
			return at(source.Span, err)
		}
		n.name = cmp.Or(args.as, n.name)
		return c.introduce(n)
	}
	model, err := c.load(source.Value, options)
	if err != nil {
		return at(source.Span, c.withLoadAdvice(source.Value, err))
	}
	return c.introduce(&loadedNet{name: cmp.Or(args.as, model.Name()), model: model})
}

// withLoadAdvice adds what to try to the error of a source that is missing, or is no net.
func (c *call) withLoadAdvice(source string, err error) error {
	name, _, _ := strings.Cut(source, "(")
	isExample := slices.ContainsFunc(engine.Examples(), func(e engine.Example) bool { return strings.EqualFold(e.Name, name) })
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case missing && name != source && slices.Contains(c.netNames(), name):
		return fmt.Errorf("%w; the net %s has no parameters: declare one in its text, as in param N = 3", err, name)
	case missing && isExample:
		return fmt.Errorf("%w; did you mean example:%s?", err, source)
	case missing:
		return c.withNearFile(source, err)
	case slices.Contains([]string{".xes", ".bpmn", ".ptml"}, filepath.Ext(source)):
		return fmt.Errorf("%w. ProM and pm4py make a Petri net from an event log, a BPMN model or a process tree", err)
	case formulaFileName().MatchString(source):
		return fmt.Errorf("%w; a file of formulas is read by formulas %s", err, script.Quote(source))
	case slices.Contains([]string{".csv", ".jsonl"}, filepath.Ext(source)):
		return fmt.Errorf("%w; a file of runs is read by results %s", err, script.Quote(source))
	}
	return err
}

// withNearFile adds to the error of a missing file the name that was probably meant, or else where files are looked for.
func (s *Session) withNearFile(typed string, err error) error {
	path, pathErr := s.path(typed)
	if pathErr != nil || !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // a folder that cannot be read has nothing to offer
	if near := nearest(filepath.Base(path), namesOf(entries, fs.DirEntry.Name)); near != "" && near != filepath.Base(path) {
		return fmt.Errorf("%w; did you mean %s?", err, script.Quote(strings.TrimSuffix(typed, filepath.Base(path))+near))
	}
	return fmt.Errorf("%w; a path is relative to the notebook's folder, and Tab lists the files", err)
}

func (c *call) load(typed string, options engine.LoadOptions) (*engine.Model, error) {
	source, err := script.ExpandHome(typed)
	if err != nil {
		return nil, err
	}
	display := c.startLive()
	defer display.end()
	display.working("Loading " + typed)
	options.Progress = func(done, total int64) {
		if done == total {
			display.working("Loading " + typed)
			return
		}
		display.set(func() render.Block { return render.Downloading(typed, done, total) })
	}
	return engine.Load(c.ctx, source, options)
}

func runUse(c *call) error {
	args, err := c.arguments(0, "the name")
	if err != nil {
		return err
	}
	if _, err := c.net(); err != nil {
		return err
	}
	n := c.findNet(args.words[0].Value)
	if n == nil && c.isInstance(args.words[0].Value) {
		return args.words[0].Errorf("this instance is not loaded yet: write load %s", script.Quote(args.words[0].Value))
	}
	if n == nil {
		return unknown(args.words[0], "loaded net", c.netNames())
	}
	c.makeCurrent(n)
	c.show(render.NetHeading(n.name, n.model))
	return nil
}

// findNet returns the net of that name, or the only example of that name without its size, or nil.
func (s *state) findNet(name string) *loadedNet {
	if i := slices.Index(s.netNames(), name); i >= 0 {
		return s.nets[i]
	}
	sized := slices.DeleteFunc(slices.Clone(s.nets), func(n *loadedNet) bool { return !strings.HasPrefix(n.name, name+"(") })
	if len(sized) == 1 {
		return sized[0]
	}
	return nil
}

func (s *state) netNames() []string {
	return namesOf(s.nets, func(n *loadedNet) string { return n.name })
}

// makeCurrent makes n the current net, in the place of any other of its name.
func (s *state) makeCurrent(n *loadedNet) {
	s.nets = replacing(s.nets, n, func(old *loadedNet) bool { return old.name == n.name })
	s.made(netProduct(n))
}

// introduce makes a new net current, and shows its summary.
func (c *call) introduce(n *loadedNet) error {
	var unfolded render.Inline
	if n.model.Coloured() {
		unfolded = c.tryUnfolding(n.model)
	}
	var err error
	if n.given, err = c.readGiven(n.model); err != nil {
		return err
	}
	if err := c.ctx.Err(); err != nil {
		return err
	}
	c.dropStaleInstances(n)
	c.makeCurrent(n)
	c.show(render.NetSummary(n.name, n.model, n.given, unfolded), c.markedFairness(n), markingHint(n.model))
	return nil
}

// markingHint is for a net without tokens, such as older miners write.
func markingHint(model *engine.Model) render.Block {
	net := model.Nodes()
	hasTokens := slices.ContainsFunc(net.Places, func(p petri.Place) bool { return p.Initial > 0 })
	if hasTokens || len(net.Places) == 0 || model.Coloured() {
		return render.Block{}
	}
	return render.Hint("`mark PLACE=1` puts a token into a place.")
}

func (c *call) readGiven(model *engine.Model) ([]engine.Property, error) {
	display := c.startLive()
	defer display.end()
	display.working("Reading the formulas of " + model.Name())
	return model.Properties(c.ctx)
}

// tryUnfolding says how large the unfolded net is, or why that is not known.
func (c *call) tryUnfolding(model *engine.Model) render.Inline {
	display := c.startLive()
	defer display.end()
	display.working("Unfolding " + model.Name())
	patience := min(cmp.Or(c.options.Timeout, unfoldingPatience), unfoldingPatience)
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	net, err := model.Net(ctx)
	switch {
	case err == nil:
		return render.Plain(render.NetSize(net))
	case ctx.Err() != nil:
		return render.Plain("not within " + render.Seconds(patience.Seconds()) + "; a check unfolds the net if it has to")
	}
	return render.Plain("no (" + err.Error() + "); a check may still find a verdict without unfolding")
}

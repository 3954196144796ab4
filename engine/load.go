package engine

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read"
	"enpac/engine/internal/read/mcc"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

// The prefixes of the sources that are not paths.
const (
	examplePrefix = "example:"
	contestPrefix = "mcc:"
)

// LoadOptions say how to load. The zero value is ready.
type LoadOptions struct {
	// Dir is the base of relative paths.
	Dir string
	// Net is the id of the net to take from a file that holds several.
	Net string
	// Memory limits the bytes that loading, and later unfolding, may take. Zero means no limit.
	Memory int64
	// Progress, if set, is told the bytes done during a download. The total is -1 if it is not known.
	Progress func(done, total int64)
}

// LoadError is a fault in a source or a formula file.
type LoadError struct {
	File string
	// Line counts from 1, and is 0 for a fault of the whole file.
	Line  int
	Cause error
	// Limit is set if a limit, and not a fault in the file, stopped the loading.
	Limit Limit
}

func (e *LoadError) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause.Error()
	}
	return fmt.Sprintf("%s, line %d: %v", e.File, e.Line, e.Cause)
}

func (e *LoadError) Unwrap() error { return e.Cause }

func loadError(file string, err error) *LoadError {
	if member, ok := errors.AsType[*read.MemberError](err); ok {
		file, err = memberName(file, member.Member), member.Err
	}
	line := 0
	if fault, ok := errors.AsType[*netfile.Error](err); ok {
		line, err = fault.Line, fault.Err
	}
	fault := &LoadError{File: file, Line: line, Cause: err}
	switch {
	case errors.Is(err, budget.ErrSize):
		fault.Limit = LimitSize
	case errors.Is(err, budget.ErrMemory):
		fault.Limit = LimitMemory
	case errors.Is(err, context.DeadlineExceeded):
		fault.Limit = LimitTime
	case errors.Is(err, context.Canceled):
		fault.Limit = LimitCancelled
	}
	return fault
}

func memberName(container, member string) string {
	return strings.TrimRight(container, `/\`) + "/" + filepath.Base(member)
}

// cutPrefix ignores letter case.
func cutPrefix(s, prefix string) (rest string, found bool) {
	if len(s) < len(prefix) || !strings.EqualFold(s[:len(prefix)], prefix) {
		return s, false
	}
	return s[len(prefix):], true
}

// Load reads a net from a file, a contest folder or archive, example:NAME(N) or mcc:YEAR/INSTANCE.
// Arguments may follow the path of a net with parameters, as in lock.net(5) or grid.net(W=3,H=2).
// Its errors are of type *LoadError, and wrap the context's error if that ended the loading.
func Load(ctx context.Context, from string, o LoadOptions) (*Model, error) {
	m, err := load(ctx, from, o)
	if err != nil {
		return nil, loadError(from, err)
	}
	m.source, m.memory = from, o.Memory
	return m, nil
}

func load(ctx context.Context, from string, o LoadOptions) (*Model, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if from == "" {
		return nil, os.ErrNotExist
	}
	if example, ok := cutPrefix(from, examplePrefix); ok {
		return loadExample(ctx, example)
	}
	if base, arguments, ok := cutArguments(o.Dir, from); ok {
		return loadInstance(ctx, read.Resolve(o.Dir, base), arguments, o)
	}
	path := read.Resolve(o.Dir, from)
	if instance, ok := cutPrefix(from, contestPrefix); ok {
		store := mcc.UserStore()
		store.Progress = o.Progress
		var err error
		if path, err = store.Find(ctx, instance); err != nil {
			return nil, err
		}
	}
	b := budget.New(ctx, o.Memory)
	defer b.Confine()()
	loaded, err := read.Read(b, path, o.Net)
	if err != nil {
		return nil, err
	}
	m := newModel(read.Stem(path), loaded.Format, loaded.Document)
	m.name = nameAfter(path, m.Nodes().Name)
	for _, file := range loaded.Formulas {
		m.addExam(file)
	}
	return m, nil
}

// nameAfter names a model after its file, unless that has the name that all contest nets have.
func nameAfter(path, netName string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if name := read.Stem(path); netName == "" || name != "model" && name != "" {
		return name
	}
	return netName
}

// LoadText reads a net in Tina's .net syntax, and gives it the name. Its errors are of type *LoadError.
// The text is taken as typed by hand, so the Warnings name likely slips, such as a place that appears only once.
func LoadText(ctx context.Context, name, text string) (*Model, error) {
	// A few lines with a loop can ask for any amount of memory.
	b := budget.New(ctx, DefaultOptions().Memory)
	defer b.Confine()()
	loaded, err := read.Net(b, strings.NewReader(text), ".net", "")
	if err != nil {
		return nil, loadError(name, err)
	}
	if loaded.Net != nil && loaded.Net.Name == "" {
		loaded.Net.Name = name
	}
	if loaded.Slips != nil {
		loaded.Warnings = append(loaded.Warnings, loaded.Slips()...)
	}
	return newModel(name, loaded.Format, loaded.Document), nil
}

// FromNet returns a model of the net, which must keep the rules of package petri and not change afterwards.
func FromNet(net *petri.Net) (*Model, error) {
	if err := netfile.Validate(net); err != nil {
		return nil, err
	}
	return &Model{name: net.Name, net: net}, nil
}

// Expand returns the sources that a pattern stands for, in order, to be loaded with the same options.
// The pattern is a source, a folder of nets, or a path or mcc: source with *, ? and [...] in it.
// Arguments with ranges or lists, as in lock.net(2..12), give a source for each instance. It is an error if there are none.
func Expand(ctx context.Context, pattern string, o LoadOptions) ([]string, error) {
	var sources []string
	var err error
	if call, ok := cutPrefix(pattern, examplePrefix); ok {
		sources, err = expandExample(pattern, call)
	} else if base, arguments, ok := cutArguments(o.Dir, pattern); ok {
		return expandInstances(ctx, base, arguments, o)
	} else if instances, ok := cutPrefix(pattern, contestPrefix); ok {
		sources, err = mcc.UserStore().Match(instances)
		for i := range sources {
			sources[i] = contestPrefix + sources[i]
		}
	} else {
		sources, err = read.Expand(budget.New(ctx, 0), o.Dir, pattern)
	}
	if err != nil {
		return nil, loadError(pattern, err)
	}
	return sources, nil
}

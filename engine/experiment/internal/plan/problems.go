package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"enpac/engine"
	"enpac/engine/internal/read"
)

// Loaded is a net that is in memory, with the formulas that "all" means for it.
type Loaded struct {
	Name     string
	Model    *engine.Model
	Formulas []engine.Property
	Fairness string
}

// Request says which formulas to check on which nets.
type Request struct {
	// Nets are names of Loaded nets, sources, patterns and set files. None means Current.
	Nets []string
	// Formulas are "all", examinations, names, files and typed formulas. None means all.
	Formulas []string
	Current  *Loaded
	Loaded   []Loaded
	Named    map[string]*engine.Formula
	// Dir is absolute, and Year is that of the contest whose instances a set file names.
	Dir     string
	Year    int
	Options engine.Options
}

// LoadOptions returns how the planner and the workers load a net.
func LoadOptions(dir string, o engine.Options) engine.LoadOptions {
	// A small memory limit is meant for the search, so it must not stop the loading.
	memory := o.Memory
	if memory > 0 {
		memory = max(memory, engine.DefaultOptions().Memory)
	}
	return engine.LoadOptions{Dir: dir, Memory: memory}
}

// entry is one net of a request. The first fields locate it, and inspect fills in the others.
type entry struct {
	source string
	loaded *Loaded
	// arguments, if set, choose an instance of the loaded net.
	arguments string
	// optional marks one of many nets in a folder or a set. If it cannot be read, the others go on.
	optional bool
	// instance and listed are what a set file calls the net, and the formulas that it names for it.
	instance string
	listed   []string
	// setWarnings are those on the whole set file, which its first entry carries.
	setWarnings []string

	net      *Net
	formulas []Formula
	// owned holds the items of Request.Formulas that name formulas of the net itself.
	owned []string
	// unmatched holds why an item of Request.Formulas gave no formula on this net.
	unmatched map[string]error
	warnings  []string
	err       error
}

// Problems reads each net once, to find its formulas and its hash, and keeps none in memory.
// It also returns warnings on what it left out.
func (r *Request) Problems(ctx context.Context, status func(string)) ([]Problem, []string, error) {
	entries, err := r.entries(ctx)
	if err != nil {
		return nil, nil, err
	}
	// A few at a time: each may be large, and this may be a login node.
	const mostReaders = 4
	var next atomic.Int64
	var readers sync.WaitGroup
	for range min(mostReaders, runtime.GOMAXPROCS(0), len(entries)) {
		readers.Go(func() {
			for i := int(next.Add(1)); i <= len(entries) && ctx.Err() == nil; i = int(next.Add(1)) {
				status(fmt.Sprintf("reading net %d of %d", i, len(entries)))
				r.inspect(ctx, entries[i-1])
			}
		})
	}
	// An interrupt returns at once, even if a reader is still parsing a large file.
	read := make(chan struct{})
	go func() {
		readers.Wait()
		close(read)
	}()
	select {
	case <-read:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return nil, nil, context.Cause(ctx)
	}
	return r.assemble(entries)
}

func (r *Request) entries(ctx context.Context) ([]*entry, error) {
	if len(r.Nets) == 0 {
		if r.Current == nil {
			return nil, errors.New("there is no net to compare on: load one, or name some with nets=")
		}
		return []*entry{{loaded: r.Current}}, nil
	}
	var entries []*entry
	for _, item := range r.Nets {
		if at := slices.IndexFunc(r.Loaded, func(l Loaded) bool { return l.Name == item }); at >= 0 {
			entries = append(entries, &entry{loaded: &r.Loaded[at]})
			continue
		}
		if instances, err := r.instances(item); err != nil {
			return nil, err
		} else if instances != nil {
			entries = append(entries, instances...)
			continue
		}
		sources := []string{item}
		if !isSetName(item) || strings.ContainsAny(item, "*?[") {
			var err error
			if sources, err = engine.Expand(ctx, item, LoadOptions(r.Dir, r.Options)); err != nil {
				return nil, err
			}
		}
		for _, found := range sources {
			set, err := readSet(read.Resolve(r.Dir, found), r.Year)
			if err != nil {
				return nil, err
			}
			if set == nil {
				set = []*entry{{source: found, optional: len(sources) > 1}}
			}
			entries = append(entries, set...)
		}
	}
	return entries, nil
}

func (r *Request) inspect(ctx context.Context, e *entry) {
	defer func() {
		// Nothing else would catch a panic on this goroutine.
		if cause := recover(); cause != nil {
			e.err = fmt.Errorf("%s: internal error: %v", e.source, cause)
		}
	}()
	loaded := e.loaded
	e.net = &Net{Source: e.source, Dir: r.Dir}
	if e.arguments != "" {
		if loaded, e.err = r.instance(ctx, loaded, e.arguments); e.err != nil {
			return
		}
	}
	if loaded != nil {
		e.net.Snapshot, e.err = loaded.Model.MarshalBinary()
	} else {
		loaded = &Loaded{}
		if loaded.Model, e.err = engine.Load(ctx, e.source, LoadOptions(r.Dir, r.Options)); e.err == nil {
			loaded.Formulas, e.err = loaded.Model.Properties(ctx)
		}
	}
	if e.err == nil {
		e.net.Name, e.net.Hash = validName(cmp.Or(loaded.Name, loaded.Model.Name(), "net")), loaded.Model.Hash()
		for _, warning := range loaded.Model.Warnings() {
			e.warn("%s", warning)
		}
		e.err = r.assume(ctx, e.net, loaded)
	}
	if e.err == nil {
		r.selectFormulas(ctx, e, loaded)
	}
}

// validName makes a name the same before and after it is written as JSON.
func validName(name string) string { return strings.ToValidUTF8(name, "\uFFFD") }

func (e *entry) warn(format string, args ...any) {
	e.warnings = append(e.warnings, e.net.Name+": "+fmt.Sprintf(format, args...))
}

package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read"
	"enpac/engine/internal/read/charset"
	"enpac/engine/internal/read/mcc"
	"enpac/engine/internal/read/netfile"
	"enpac/internal/contest"
)

// Property is a formula from a file or an example.
type Property struct {
	// ID need not be unique: the contest uses the same ones in each examination.
	ID string
	// Exam is the name of the file without its extension, such as LTLCardinality, and is empty for an example.
	Exam string
	// Index counts the formulas of the exam from 0.
	Index int
	// Formula is nil if Err says why this one formula cannot be checked.
	Formula *Formula
	Err     error
	// Warning is set if the formula has names that may have been read in the wrong character set.
	Warning string
}

// exam is a group of formulas that are read when they are first asked for.
type exam struct {
	name string
	// onDemand is set if Properties leaves the formulas out.
	onDemand bool
	// read returns the formula with the index, or mcc.All of them, for the model or one with another marking.
	read func(ctx context.Context, m *Model, index int) ([]Property, error)
	kept atomic.Pointer[[]Property]
}

// propertiesOf keeps nothing of a reading that ctx has cut short, so that the next one starts afresh.
// One property with the error stands for a file that cannot be read.
func (m *Model) propertiesOf(ctx context.Context, e *exam) ([]Property, error) {
	if e.kept.Load() == nil {
		list, err := e.read(ctx, m, mcc.All)
		if ctx.Err() != nil {
			return nil, loadError(m.name, ctx.Err())
		}
		if err != nil {
			list = []Property{{ID: e.name, Exam: e.name, Err: err}}
		}
		e.kept.CompareAndSwap(nil, &list)
	}
	return slices.Clone(*e.kept.Load()), nil
}

// Properties returns the formulas that came with the source, which of a contest instance are its LTL formulas.
// It fails, with a *LoadError, only if ctx ends.
func (m *Model) Properties(ctx context.Context) ([]Property, error) {
	var all []Property
	for _, e := range m.exams {
		if e.onDemand {
			continue
		}
		list, err := m.propertiesOf(ctx, e)
		if err != nil {
			return nil, err
		}
		all = append(all, list...)
	}
	return all, nil
}

// Exam is Properties for one examination, whose name may be in any letter case. It does not read the others.
// It also gives ReachabilityCardinality, ReachabilityFireability and UpperBounds, from a source that must still be there,
// and on every net ReachabilityDeadlock, QuasiLiveness, StableMarking, Liveness and OneSafe.
func (m *Model) Exam(ctx context.Context, name string) ([]Property, error) {
	if e := m.findExam(name); e != nil {
		return m.propertiesOf(ctx, e)
	}
	return nil, nil
}

func (m *Model) findExam(name string) *exam {
	for _, e := range m.exams {
		if strings.EqualFold(e.name, name) {
			return e
		}
	}
	if known := contest.Find(name); known.Single() {
		return m.singleExam(known.Name)
	}
	return nil
}

// singleExam is a global examination, or has the one formula EF deadlock. Its id in the contest is the examination's name.
func (m *Model) singleExam(name string) *exam {
	return &exam{name: name, read: func(ctx context.Context, m *Model, index int) ([]Property, error) {
		if index > 0 {
			return nil, loadError(m.name, mcc.NoSuchIndex(index, 1))
		}
		f, err := m.buildFormula(ctx, func(*syntax.Names) (syntax.Query, error) {
			if q, global := syntax.Examination(name); global {
				return q, nil
			}
			return syntax.Query{Form: syntax.Reachable, Formula: ltl.Of(&ltl.Atom{Kind: ltl.Deadlock})}, nil
		})
		return []Property{{ID: name, Exam: name, Formula: f}}, err
	}}
}

// Property returns one formula of an examination, and builds no other. Its error, a *LoadError, says that there is none such.
func (m *Model) Property(ctx context.Context, name string, index int) (Property, error) {
	e := m.findExam(name)
	if e == nil {
		return Property{}, loadError(m.name, fmt.Errorf("no examination %q came with the net", name))
	}
	if index < 0 {
		return Property{}, loadError(m.name, fmt.Errorf("there is no formula %d: the index runs from 0", index))
	}
	list, err := e.read(ctx, m, index)
	if err != nil {
		return Property{}, err
	}
	return list[0], nil
}

func (m *Model) addExam(file read.FormulaFile) {
	loaded := m
	m.exams = append(m.exams, &exam{name: file.Exam, onDemand: file.Later != nil, read: func(ctx context.Context, m *Model, index int) ([]Property, error) {
		name, data, err := memberName(loaded.source, file.Member), file.Data, file.Err
		if file.Later != nil {
			data, err = file.Later(budget.New(ctx, m.memory))
		}
		if err != nil {
			return nil, loadError(name, err)
		}
		return m.parseProperties(ctx, name, file.Exam, data, index)
	}})
}

// ReadProperties reads contest XML, contest text, a task file of LoLA, or typed formulas that each start a line.
// It leaves the model as it is.
// A fault in one formula is that property's Err. All errors are of type *LoadError.
func (m *Model) ReadProperties(ctx context.Context, path string) ([]Property, error) {
	data, err := read.File(budget.New(ctx, 0), path)
	if err != nil {
		return nil, loadError(path, err)
	}
	return m.parseProperties(ctx, path, read.Stem(path), data, mcc.All)
}

func (m *Model) parseProperties(ctx context.Context, file, exam string, data []byte, index int) ([]Property, error) {
	var list []Property
	doubt := charset.WarningFor(data)
	err := mcc.ReadProperties(budget.New(ctx, 0), mcc.File{Name: file, Data: data, Names: m.loadedNames()}, index, func(read mcc.Property) {
		p := Property{ID: read.ID, Exam: exam, Index: read.Index}
		if p.ID == "" {
			p.ID = fmt.Sprintf("%s-%02d", exam, p.Index)
		}
		// An id is one word of a result line.
		p.ID = strings.Join(strings.Fields(p.ID), "_")
		build := m.buildFormula
		if read.Lasting {
			build = m.buildLasting
		}
		if p.Formula, p.Err = build(ctx, read.Build); p.Err != nil {
			if _, hasLine := errors.AsType[*netfile.Error](p.Err); !hasLine {
				p.Err = &netfile.Error{Line: read.Line, Err: p.Err}
			}
			p.Err = loadError(file, p.Err)
		}
		if doubt != "" && !charset.IsASCII(fmt.Sprint(read.ID, p.Formula, p.Err)) {
			p.Warning = file + ": " + doubt
		}
		list = append(list, p)
	})
	if err != nil {
		return nil, loadError(file, err)
	}
	return list, nil
}

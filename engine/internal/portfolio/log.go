package portfolio

import (
	"slices"
	"sync"

	"enpac/engine/internal/question"
)

// Log records what each technique has done in a check, so that one without a verdict can be explained.
// Its zero value is ready, and a nil log records nothing.
type Log struct {
	mutex    sync.Mutex
	attempts []Attempt
}

// Attempt sums up all the work of one row of the table.
type Attempt struct {
	// Switch is zero for the complete search and for the unfolding.
	Switch
	Role Role
	// Off means that it was not switched on. Lacks are the features of the question that it does not take.
	Off   bool
	Lacks question.Features
	// Ran is set if it was started, and Helped if it has made a problem smaller.
	Ran, Helped bool
	// Search is its largest search, and Err is why that one or the last has ended.
	Search question.Search
	Err    error

	row technique
}

// Role is the step of the pipeline at which a technique works.
type Role uint8

// The roles. An Option changes how other techniques work.
const (
	Option Role = iota
	Searching
	Hunting
	Proving
	Reducing
)

func (t technique) role() Role {
	switch {
	case t.search != nil && t.task.endless:
		return Hunting
	case t.simplify != nil, t.prove != nil, t.task.aside:
		return Proving
	case t.search != nil:
		return Searching
	case t.replace != nil, t.beside != nil:
		return Reducing
	}
	return Option
}

// Attempts returns the rows that were made for the goal and the kind of net of some problem of the check.
func (l *Log) Attempts() []Attempt {
	if l == nil {
		return nil
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return slices.Clone(l.attempts)
}

// offer notes which rows take a problem. A row counts as declining only if it has taken none.
func (l *Log) offer(p problem) {
	if l == nil {
		return
	}
	features := p.Features()
	kind := p.Goal | features&(question.PlaceTransition|question.Coloured)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, t := range table {
		if !t.takes.Cover(kind) {
			continue
		}
		lacks := features &^ t.takes
		if a := l.find(t); a == nil {
			off := t.Technique != 0 && !p.config.Use.Has(t.Technique)
			l.attempts = append(l.attempts, Attempt{Switch: t.Switch, Role: t.role(), Off: off, Lacks: lacks, row: t})
		} else if lacks == 0 {
			a.Lacks = 0
		}
	}
}

func (l *Log) find(t technique) *Attempt {
	i := slices.IndexFunc(l.attempts, func(a Attempt) bool { return a.Technique == t.Technique && a.row.takes == t.takes })
	if i < 0 {
		return nil
	}
	return &l.attempts[i]
}

// note adds one call of a technique.
func (l *Log) note(t technique, call Attempt) {
	if l == nil {
		return
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	a := l.find(t)
	if a == nil {
		return
	}
	a.Ran, a.Lacks, a.Helped = true, 0, a.Helped || call.Helped
	if call.Search.Markings >= a.Search.Markings {
		a.Search, a.Err = call.Search, call.Err
	}
}

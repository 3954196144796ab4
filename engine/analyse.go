// An analysis decides several traits of a net within one timeout. Each has a check of its own, and these take turns,
// so that a hard one holds up no other. One search of the graph serves them all, and implications.go lets one verdict give another.

package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/internal/prose"
)

// AnalyseOptions choose the rows of an analysis, and follow it.
type AnalyseOptions struct {
	// Only has the ids of the rows that are wanted. If it is empty, they are those of Model.RowIDs.
	Only []string
	// Decided, if set, gets each of those rows once, as soon as it is final.
	// It is called on another goroutine, but never during another call of it or of Options.Progress.
	Decided func(Row)
}

// Analyse decides whether the net is bounded, safe, free of deadlocks, quasi-live, live and reversible, and whether a
// workflow net is sound. It returns the rows in that order. The limits of the options hold for all rows together, and fairness
// has no bearing on any. A limit or a cancellation makes the open rows Unknown. The error is for bad input, such as an unknown id.
func Analyse(ctx context.Context, m *Model, o Options, how AnalyseOptions) ([]Row, error) {
	a, err := newAnalyser(m, o, how)
	if err != nil {
		return nil, err
	}
	if err := o.config().Paper.Encoding.AppliesTo(m.Nodes()); err != nil {
		return nil, err
	}
	if progress := o.Progress; progress != nil {
		o.Progress = func(p Progress) {
			a.calling.Lock()
			defer a.calling.Unlock()
			progress(p)
		}
	}
	_, effort, err := measure(ctx, o, func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		err := a.run(b, c)
		// The rows that stay open say how far the search has come.
		return portfolio.Result{Answer: question.Answer{Search: question.Search{Markings: c.Paper.Stored.Load()}}}, err
	})
	if err != nil {
		return nil, err
	}
	var rows []Row
	for _, id := range a.wanted {
		if !a.decided(id) {
			a.announce(id, a.unknown(id, effort))
		}
		rows = append(rows, Row{id, a.results[id]})
	}
	return rows, nil
}

// analyser is the work on one analysis. Its jobs take turns, so they need no lock.
type analyser struct {
	model   *Model
	options Options
	start   time.Time
	budget  *budget.Budget
	// wanted are the rows to report, and asked those that have a check.
	wanted, asked []string
	traits        map[string]func() *trait
	results       map[string]Result
	// stops has a way to end each job that is running, and stopped says why a row's check has ended without a verdict.
	stops   map[string]func()
	stopped map[string]portfolio.Limit
	// logs say what each check has tried.
	logs map[string]*portfolio.Log

	calling   sync.Mutex
	onDecided func(Row)
}

func newAnalyser(m *Model, o Options, how AnalyseOptions) (*analyser, error) {
	finals, noFinal := m.finalMarkings()
	for _, id := range how.Only {
		if !slices.Contains(RowIDs(), id) {
			return nil, fmt.Errorf("an analysis has no row %q: its rows are %s", id, prose.List(RowIDs(), "and"))
		}
		if id == rowSound && noFinal != nil {
			return nil, fmt.Errorf("soundness cannot be asked: %w. A workflow net has one place to start in and one to end in; "+
				"the text of any other place/transition net can state its final marking, with a line such as final done", noFinal)
		}
	}
	a := &analyser{model: m, options: o, start: time.Now(), onDecided: how.Decided,
		results: map[string]Result{}, stops: map[string]func(){}, stopped: map[string]portfolio.Limit{}, logs: map[string]*portfolio.Log{}}
	a.traits = map[string]func() *trait{
		rowBounded: m.bounded, rowSafe: m.safe, rowDeadlockFree: m.deadlockFree, rowQuasiLive: m.quasiLive, rowLive: m.live, rowReversible: m.reversible,
		rowCompletes: func() *trait { return m.completes(finals, o.config()) }, rowProper: func() *trait { return m.completesProperly(finals) },
	}
	a.wanted = slices.DeleteFunc(m.RowIDs(), func(id string) bool { return len(how.Only) > 0 && !slices.Contains(how.Only, id) })
	for _, id := range a.wanted {
		for _, part := range partsOf(id) {
			if !slices.Contains(a.asked, part) {
				a.asked = append(a.asked, part)
			}
		}
	}
	return a, nil
}

func (a *analyser) run(b *budget.Budget, c portfolio.Config) error {
	a.budget = b
	if len(a.asked) == 1 {
		return a.check(b, c, a.asked[0])
	}
	// Otherwise each check would prepare the net for itself. A limit is theirs to report.
	_ = portfolio.Prepare(b.Allow(budget.Second/2), a.model.ask(question.Holds), c)
	c.Threads = 1
	surveying := c
	c.Paper.Stored, c.Surveyed = nil, a.model.ask(question.Holds).Net
	jobs := []func(*budget.Budget) error{a.job(surveyJob, func(b *budget.Budget) error { return a.survey(b, surveying) })}
	for _, id := range a.asked {
		jobs = append(jobs, a.job(id, func(b *budget.Budget) error { return a.check(b, c, id) }))
	}
	all, release := b.Nested(budget.Uncapped)
	defer release()
	a.budget = all
	return portfolio.Together(all, jobs...)
}

const surveyJob = "survey"

// job returns work that ends when it is no longer needed, and whose limits end nothing else.
func (a *analyser) job(id string, work func(*budget.Budget) error) func(*budget.Budget) error {
	return func(b *budget.Budget) error {
		if !a.needs(id) {
			return nil
		}
		own, release := b.Nested(budget.Uncapped)
		defer release()
		a.stops[id] = release
		defer delete(a.stops, id)
		err := work(own)
		if err != nil && (own.Err() != nil || budget.IsLimit(err)) {
			a.stopped[id] = portfolio.Limit{Err: err, Phase: own.Phase()}
			return nil
		}
		return err
	}
}

// needs reports whether a job can still decide a row that is wanted.
func (a *analyser) needs(job string) bool {
	return !a.decided(job) && slices.ContainsFunc(a.wanted, func(id string) bool {
		return !a.decided(id) && (job == surveyJob || slices.Contains(partsOf(id), job))
	})
}

func (a *analyser) decided(id string) bool { return a.results[id].Verdict != "" }

func (a *analyser) check(b *budget.Budget, c portfolio.Config, id string) error {
	t := a.traits[id]()
	t.thorough, c.Log = true, new(portfolio.Log)
	a.logs[id] = c.Log
	answer, err := t.solve(b, c)
	if err == nil && answer.Verdict != question.Unknown {
		a.decide(id, t.report(a.result(answer)))
	}
	return err
}

// survey searches the graph for all rows. It leaves the runs to bad markings to the rows' own checks, which find shorter ones.
func (a *analyser) survey(b *budget.Budget, c portfolio.Config) error {
	net, err := a.model.unfolded(b)
	if err != nil {
		return err
	}
	traits, questions, negated := make([]*trait, len(a.asked)), make([]question.Question, len(a.asked)), make([]bool, len(a.asked))
	for i, id := range a.asked {
		traits[i] = a.traits[id]()
		if questions[i], negated[i], err = traits[i].onUnfolding(b, net); err != nil {
			return err
		}
	}
	return portfolio.Survey(b, questions, c, func(i int, answer portfolio.Result) {
		switch {
		case negated[i] && answer.Verdict == question.True:
			return
		case negated[i]:
			answer.Answer = question.Answer{Verdict: question.True, Search: answer.Search}
		case answer.Verdict == question.False:
			traits[i].describe(b, questions[i].Goal, answer.Answer)
		}
		a.decide(a.asked[i], traits[i].report(a.result(answer)))
	})
}

func (a *analyser) result(answer portfolio.Result) Result {
	effort := Effort{Markings: answer.Search.Markings, Encoding: Encoding(answer.Search.Encoding)}
	return a.model.result(answer, effort, a.options)
}

// decide gives a row its verdict, unless it has one, draws the conclusions, and ends the jobs that are left without a purpose.
func (a *analyser) decide(id string, result Result) {
	if a.decided(id) {
		return
	}
	result.Seconds, result.MemoryBytes = time.Since(a.start).Seconds(), a.budget.Peak()
	result.MayVary = a.budget.MayVary()
	a.announce(id, result)
	a.conclude()
	if id == rowBounded && result.Verdict == False && len(a.asked) > 1 {
		a.budget.Curtail(unboundedWork, errUnbounded)
	}
	for job, stop := range a.stops {
		if !a.needs(job) {
			stop()
		}
	}
}

// unboundedWork is what the open rows get together once the net is known to be unbounded. Some may never be decided then.
const unboundedWork = 2 * budget.Second

var errUnbounded = fmt.Errorf("%w: the net is unbounded, and a brief attempt has not decided this; ask for this row alone to try for longer", budget.ErrSize)

func (a *analyser) announce(id string, result Result) {
	a.results[id] = result
	if a.onDecided != nil && slices.Contains(a.wanted, id) {
		a.calling.Lock()
		defer a.calling.Unlock()
		a.onDecided(Row{id, result})
	}
}

// unknown returns the result of a row that is open at the end. The effort is that of the whole analysis.
func (a *analyser) unknown(id string, effort Effort) Result {
	for _, job := range append(partsOf(id), surveyJob) {
		if stop := a.stopped[job]; !a.decided(job) && limitOf(stop.Err) != "" {
			effort.Limit = cmp.Or(effort.Limit, limitOf(stop.Err))
			effort.Reason = a.options.reason(stop.Err, stop.Phase)
			break
		}
	}
	result := a.model.result(portfolio.Result{}, effort, a.options)
	if open := slices.DeleteFunc(partsOf(id), a.decided); len(open) > 0 {
		result.attempts = a.logs[open[0]].Attempts()
	}
	return result
}

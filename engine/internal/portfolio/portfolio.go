// Package portfolio answers a question by the paper's method alone, or by letting the techniques
// beyond it take turns, under one budget, until one of them has the answer.
//
// table.go has a row for each technique, and pipeline.go says when each kind of row is called. A technique
// either answers a problem (searches.go), simplifies its formula (provers.go), or reduces it to other
// problems and carries their answers back (reductions.go, colours.go). task.go runs them side by side.
package portfolio

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/question"
)

// Config holds the settings of one check.
type Config struct {
	Paper paper.Options
	// Use are the techniques that are switched on. With none, the paper's method runs alone.
	Use     Techniques
	Threads int
	// DoubtUnits keeps an answer from assuming the declared units that have not been proven safe.
	DoubtUnits bool
	// Log, if set, is told what each technique has done.
	Log *Log
	// Surveyed, if set, is a net whose graph Survey searches meanwhile, for the same question. Solve may then give no verdict and no error.
	Surveyed *question.Net

	// beside is a question whose answer serves as well. See Exceed.
	beside *question.Question
	// examination is nil unless the check is a part of one.
	examination *Examination
}

// Result is an answer, and the techniques that it rests on.
type Result struct {
	question.Answer
	Used Techniques
	// EarlierLimit is set if the budget ended after a limit had stopped a technique that the check was waiting for.
	EarlierLimit Limit

	// byFormula is set by a search that has used no automaton.
	byFormula bool
}

// Limit is a limit on memory or size, and the phase in which it was met.
type Limit struct {
	Err   error
	Phase budget.Phase
}

var errDeclined = errors.New("no technique that is switched on takes this question")

// Solve returns once the question is answered, the budget ends, or every technique has met a limit.
// All its work has then ended, and has given its memory back. Beside an error, the result has the largest search.
func Solve(b *budget.Budget, q question.Question, c Config) (Result, error) {
	result, err := solveAssuming(b, q, c)
	if c.Surveyed != nil && errors.Is(err, errDeclined) {
		return result, nil
	}
	return result, err
}

// solveExactly gives an answer that assumes nothing.
func solveExactly(b *budget.Budget, q question.Question, c Config) (Result, error) {
	if c.Use == 0 && q.Goal == question.Holds {
		answer, err := byPaper(b, q, c.Paper)
		return Result{Answer: answer}, err
	}
	if q.Net != nil && q.Goal == question.Holds {
		q.Net.Trim(b)
	}
	return runTasks(b, c.Threads, func(g *goal) {
		g.solve(problem{Question: q, config: &c, allowed: c.Use})
		g.pursueBeside(&c)
	})
}

func byPaper(b *budget.Budget, q question.Question, o paper.Options) (question.Answer, error) {
	if q.Coloured != nil {
		net, err := q.Coloured.Unfolded(b)
		if err != nil {
			return question.Answer{}, err
		}
		q, err = unfolded(b, q, net)
		if err != nil {
			return question.Answer{}, err
		}
	}
	if !paper.Takes.Cover(q.Features()) {
		return question.Answer{}, errDeclined
	}
	return paper.Check(b, q, o)
}

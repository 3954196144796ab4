package worker

import (
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"enpac/engine"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// Serve answers requests until the standard input closes, and then ends the process, even in the middle of a run.
func Serve() {
	raiseOOMScore()
	requests := make(chan request, 1)
	go func() {
		var s server
		for r := range requests {
			before := runtime.NumGoroutine()
			finished := s.run(context.Background(), r, send)
			send(reply{Record: &finished, StillWorking: !waitForGoroutines(before)})
		}
	}()
	decoder := gob.NewDecoder(os.Stdin)
	for {
		var r request
		if decoder.Decode(&r) != nil {
			os.Exit(0)
		}
		requests <- r
	}
}

// waitForGoroutines waits up to settleTime for the number of goroutines to fall to count, and
// reports whether it did. A check that meets its limit may return before all its goroutines end.
func waitForGoroutines(count int) bool {
	for deadline := time.Now().Add(settleTime); runtime.NumGoroutine() > count; time.Sleep(100 * time.Microsecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

func send(r reply) {
	line, err := json.Marshal(r)
	if err == nil {
		_, err = fmt.Printf("\n%s%s\n", replyMark, line)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// server keeps the last net and formula, for the runs that follow on them.
type server struct {
	net      plan.Net
	model    *engine.Model
	loadErr  error
	loadTime time.Duration
	// prepared holds the settings for which the model has been prepared.
	prepared map[string]bool
	warm     bool

	wanted     plan.Formula
	formula    *engine.Formula
	formulaErr error

	memory memoryMeter
}

func (s *server) run(ctx context.Context, r request, send func(reply)) record.Record {
	result := r.Record
	options, formula, err := s.ready(ctx, r)
	result.LoadSeconds = s.loadTime.Seconds()
	if err == nil {
		send(reply{Checking: true, LoadSeconds: result.LoadSeconds})
		s.warmUp(ctx, formula, options)
		s.memory.reset()
		err = measure(&result, func() (engine.Result, error) { return engine.Check(ctx, s.model, formula, options) }, s.memory.peak)
	}
	if err != nil {
		result.Outcome, result.Reason = record.Failed, err.Error()
	}
	return result
}

// warmUp begins the first check on a net and throws it away. The code and the net
// are not in the caches yet, which would slow whichever preset comes first.
func (s *server) warmUp(ctx context.Context, formula *engine.Formula, options engine.Options) {
	if s.warm {
		return
	}
	s.warm, options.Timeout = true, shortestTiming
	before := runtime.NumGoroutine()
	_, _ = engine.Check(ctx, s.model, formula, options)
	waitForGoroutines(before)
}

// ready loads and prepares the net and parses the formula, unless an earlier run has.
func (s *server) ready(ctx context.Context, r request) (engine.Options, *engine.Formula, error) {
	options, err := r.Config.Options()
	if err != nil {
		return options, nil, err
	}
	options.Fairness = r.Net.Fairness
	if version := plan.ThisProgram().Version; r.Config.Version != version {
		return options, nil, fmt.Errorf("enpac has changed from %s to %s since the experiment began: restart it", r.Config.Version, version)
	}
	if limit := atLeast(options.Timeout, leastReadLimit); limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	if !sameNet(&s.net, &r.Net) {
		s.load(ctx, r.Net, options)
	}
	if s.loadErr != nil {
		return options, nil, s.loadErr
	}
	if setup := r.Config.Settings + r.Net.Assumed; !s.prepared[setup] {
		s.prepare(ctx, options)
		s.prepared[setup] = true
	}
	if s.wanted != r.Formula {
		s.wanted = r.Formula
		s.formula, s.formulaErr = s.read(ctx, r.Formula)
	}
	return options, s.formula, s.formulaErr
}

func sameNet(a, b *plan.Net) bool {
	return a.Name == b.Name && a.Hash == b.Hash && a.Source == b.Source
}

func (s *server) load(ctx context.Context, net plan.Net, options engine.Options) {
	snapshot := net.Snapshot
	net.Snapshot = nil
	*s = server{net: net, prepared: map[string]bool{}}
	start := time.Now()
	if net.Source == "" {
		s.model = new(engine.Model)
		s.loadErr = s.model.UnmarshalBinary(snapshot)
	} else {
		s.model, s.loadErr = engine.Load(ctx, net.Source, plan.LoadOptions(net.Dir, options))
	}
	s.loadTime = time.Since(start)
	if s.loadErr == nil && s.model.Hash() != net.Hash {
		s.loadErr = fmt.Errorf("%s has changed since the experiment began", net.Source)
	}
}

func (s *server) prepare(ctx context.Context, options engine.Options) {
	options.Timeout = atLeast(options.Timeout, leastPrepareLimit)
	if options.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.Timeout)
		defer cancel()
	}
	start := time.Now()
	// The error can be ignored: the check reports it again, or succeeds without this step.
	_ = s.model.Prepare(ctx, options)
	s.loadTime += time.Since(start)
}

func (s *server) read(ctx context.Context, wanted plan.Formula) (*engine.Formula, error) {
	if wanted.Text != "" {
		return s.model.Parse(ctx, wanted.Text, nil)
	}
	found, err := s.model.Property(ctx, wanted.Exam, wanted.Index)
	if err = errors.Join(err, found.Err); err == nil && plan.Hash(found.Formula) != wanted.Hash {
		err = errors.New("the formula has changed since the experiment began")
	}
	return found.Formula, err
}

// Package bottom decides questions about targets by one search of the reachability graph, which serves any number of them.
//
// Every marking of a finite graph can reach a bottom component: a strongly connected one that no edge leaves. So a target
// can be reached from everywhere exactly if each bottom component has it. The search is Tarjan's (1972), less its stack of
// open markings: once any component is complete, each marking seen so far lies in it or leads to it, and is in no other
// bottom component. So a bottom component consists of the last markings that were stored, and a target needs only
// the number of the last marking in which it held.
//
// With stubborn sets, a bottom component is accepted only when it fires each transition that it enables. The reduced
// graph then meets every bottom component of the full one, and enables the same transitions there (Valmari,
// "Stubborn sets for reduced state space generation", 1989). Of other targets it may miss some.
package bottom

import (
	"slices"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

// Sets makes stubborn sets that no transition outside them can disable, and that disable none outside them.
// Each method returns the enabled members, in a list that is good until the next call.
type Sets interface {
	Smallest(m petri.Marking, enabled []int32) []int32
	Around(m petri.Marking, enabled []int32, member int32) []int32
}

// Options steer a search.
type Options struct {
	// Answered gets the answer to question i as soon as there is one. Its run has not been replayed, and may be long.
	Answered func(i int, a question.Answer)
	// Sets, unless nil, reduces the graph. A question whose goal is Reachable may then be left without an answer.
	Sets Sets
	// Recheck must be set with Sets. It gets the run to a reduced bottom component, and the targets of question i
	// that were not seen there. It returns some of them that cannot be reached from there, or none if all can.
	Recheck func(i int, run []int, unseen []int) (missed []int, err error)
	// Stored, if set, is kept near the number of markings stored.
	Stored *atomic.Int64
}

// Search goes on until each question is answered, or the graph is complete. All are about the program's net.
func Search(b *budget.Budget, program *firing.Program, questions []question.Question, o Options) (question.Search, error) {
	m := b.Meter(1)
	defer m.Close()
	markings, writers := store.New(b, program.Layout.Words, 0, 1)
	defer markings.Free()
	s := &search{Options: o, meter: m, store: markings, writer: writers[0], machine: program.NewMachine(m),
		batch: store.NewBatch(m, program.Layout.Words, 1), path: arena.NewStack[frame](b), waiting: arena.NewStack[int32](b),
		enabledIn: budget.Make[store.ID](m, len(program.Rules)), firedIn: budget.Make[store.ID](m, len(program.Rules))}
	defer s.path.Free()
	defer s.waiting.Free()
	for i, q := range questions {
		s.open = append(s.open, s.newWatch(i, q))
	}
	if m.Err() == nil {
		s.run()
	}
	return s.size(), m.Err()
}

// The work of a look-up in the store, besides comparing the words, and of the rest of a step.
const lookupCost, stepCost = 50, 15

// noTransition lies below each frame's waiting transitions.
const noTransition = -1

type search struct {
	Options
	meter   *budget.Meter
	store   *store.Store
	writer  *store.Writer
	machine *firing.Machine
	batch   *store.Batch
	// loaded is the marking that the machine has.
	loaded store.ID

	path *arena.Stack[frame]
	// waiting has the transitions that each frame has yet to follow.
	waiting *arena.Stack[int32]
	// newest is the last marking that was stored. No marking up to passed is in a bottom component that is still to come.
	newest, passed store.ID
	edges          int64

	enabled []int32
	// enabledIn and firedIn have, for each transition, the newest marking in which it is enabled, and in which it is followed.
	enabledIn, firedIn []store.ID
	// open are the questions without an answer.
	open []*watch
}

// frame is a marking on the path. Markings are numbered in the order of their visits.
type frame struct {
	// low is the oldest marking that it is known to reach.
	marking, low store.ID
	// step is the transition that has led to it.
	step int32
}

func (s *search) size() question.Search {
	return question.Search{Markings: s.store.Len(), Edges: s.edges, Encoding: s.machine.Layout.Encoding}
}

func (s *search) run() {
	s.writer.Enter()
	defer s.writer.Leave()
	s.arrive(s.machine.Initial, store.Hash(s.machine.Initial), noTransition)
	for s.path.Len() > 0 && len(s.open) > 0 && s.meter.Spend(stepCost) {
		t := s.waiting.Pop()
		if t == noTransition {
			s.leave()
			continue
		}
		s.load(s.path.Top().marking)
		s.edges++
		s.batch.Len = 0
		s.meter.Fail(s.machine.Fire([]int32{t}, s.batch))
		if s.meter.Err() == nil {
			s.arrive(s.batch.At(0), s.batch.Hashes[0], t)
		}
	}
	if s.meter.Err() == nil {
		s.keepOpen(s.concludeAtEnd)
	}
}

func (s *search) load(id store.ID) {
	if s.loaded != id {
		s.machine.LoadStored(s.store, id)
		s.loaded = id
	}
}

// arrive follows an edge to a marking.
func (s *search) arrive(words []uint64, hash uint64, step int32) {
	s.meter.Spend(lookupCost + len(words))
	id, err := s.writer.Intern(words, hash)
	if err != nil {
		s.meter.Fail(err)
		return
	}
	if id <= s.newest {
		top := s.path.Top()
		top.low = min(top.low, id)
		return
	}
	s.newest = id
	if s.Stored != nil && id%1024 == 0 {
		s.Stored.Store(s.writer.Seen())
	}
	s.meter.Fail(s.path.Push(frame{marking: id, low: id, step: step}))
	s.load(id)
	s.enabled = s.machine.AppendEnabled(s.enabled[:0])
	s.observe()
	chosen := s.enabled
	if s.Sets != nil && len(chosen) > 1 {
		chosen = s.Sets.Smallest(s.machine.Vector(), s.enabled)
	}
	s.await(id, chosen)
}

// await makes the transitions the next to be followed, from the marking at the top of the path.
func (s *search) await(id store.ID, transitions []int32) {
	s.meter.Spend(4 * len(transitions))
	s.meter.Fail(s.waiting.Push(noTransition))
	for _, t := range slices.Backward(transitions) {
		s.firedIn[t] = max(s.firedIn[t], id)
		s.meter.Fail(s.waiting.Push(t))
	}
}

// leave is called when the marking at the top of the path has no transition left.
func (s *search) leave() {
	top := *s.path.Top()
	if top.low == top.marking && top.marking > s.passed {
		if s.Sets != nil && s.followIgnored(top.marking) {
			return
		}
		s.keepOpen(func(w *watch) bool { return s.concludeAtBottom(w, top.marking) })
		s.passed = s.newest
	}
	s.path.Pop()
	if s.path.Len() > 0 {
		parent := s.path.Top()
		parent.low = min(parent.low, top.low)
	}
}

// followIgnored looks for a transition that the component puts off for ever, and adds a set that has it.
// Such a transition stays enabled throughout, so the root enables it too.
func (s *search) followIgnored(root store.ID) bool {
	s.load(root)
	s.enabled = s.machine.AppendEnabled(s.enabled[:0])
	ignored := slices.IndexFunc(s.enabled, func(t int32) bool { return s.firedIn[t] < root })
	if ignored >= 0 {
		s.await(root, s.Sets.Around(s.machine.Vector(), s.enabled, s.enabled[ignored]))
	}
	return ignored >= 0
}

// steps returns the run along the path.
func (s *search) steps() []int {
	steps := budget.Make[int](s.meter, s.path.Len()-1)
	for i := range steps {
		steps[i] = int(s.path.At(arena.First + 1 + i).step)
	}
	s.meter.Spend(2 * len(steps))
	s.meter.Hold(-budget.Bytes(steps))
	return steps
}

package slurm

import (
	"context"
	"slices"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// attach takes over the active tasks of an earlier call, and batches the runs that they do not cover.
func (tr *tracker) attach(ctx context.Context, problems []plan.Problem) error {
	// Read the queue before the results, or a task that ends in between would be in neither.
	active, err := tr.folder.activeTasks(ctx)
	if err != nil {
		return err
	}
	for _, p := range problems {
		for _, run := range p.Runs {
			tr.missing[p.Key(run)] = true
		}
	}
	left, err := tr.folder.collect()
	if err != nil {
		return err
	}
	// A provisional run is one that an earlier call could not make, and this one tries again.
	left = slices.DeleteFunc(left, func(r record.Record) bool { return r.Provisional() })
	if err := tr.store(left); err != nil {
		return err
	}
	finished := make(map[record.Key]bool, len(left))
	for i := range left {
		finished[left[i].Key()] = true
	}
	covering, err := tr.coveringTasks(active, finished)
	if err != nil {
		return err
	}
	var uncovered []plan.Problem
	for _, p := range tr.unfinished(problems) {
		// Keep our own copy of each problem, because it has the net's snapshot for a new attempt.
		runsOf := map[taskID][]plan.Run{}
		for _, run := range p.Runs {
			id := covering[p.Key(run)]
			runsOf[id] = append(runsOf[id], run)
		}
		for id, runs := range runsOf {
			p.Runs = runs
			switch {
			case id == taskID{}:
				uncovered = append(uncovered, p)
			case tr.tasks[id] == nil:
				tr.tasks[id] = &submittedTask{problems: task{p}}
			default:
				tr.tasks[id].problems = append(tr.tasks[id].problems, p)
			}
		}
	}
	tr.waiting = batch(uncovered)
	return nil
}

// coveringTasks returns the active task that will make each missing run, and sets tr.shared.
func (tr *tracker) coveringTasks(active []taskID, finished map[record.Key]bool) (map[record.Key]taskID, error) {
	covering, lines := map[record.Key]taskID{}, map[string][][]byte{}
	for _, id := range active {
		var err error
		if lines[id.array] == nil {
			if lines[id.array], err = tr.folder.taskLines(id.array); err != nil {
				return nil, err
			}
		}
		problems, err := tr.folder.decodeTask(id, lines[id.array])
		if err != nil {
			return nil, err
		}
		for _, p := range problems {
			for _, run := range p.Runs {
				if key := p.Key(run); tr.missing[key] {
					covering[key] = id
				} else if !finished[key] {
					tr.shared = true
				}
			}
		}
	}
	return covering, nil
}

package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
)

// ErrCancelled ends an experiment whose jobs Cancel has stopped.
var ErrCancelled = errors.New("the experiment was cancelled: what had finished is kept, and running it again does the rest")

// Cancel stops the tasks of a journal and the experiment that follows them, and returns their number.
func Cancel(ctx context.Context, journal string) (int, error) {
	f, err := folderOf(journal)
	if err != nil {
		return 0, err
	}
	if _, err := os.Stat(string(f)); err != nil {
		if _, err := os.Stat(journal); err != nil {
			return 0, fmt.Errorf("there is no such journal: %w", err)
		}
		return 0, nil
	}
	// The mark comes first, or an experiment that follows the tasks would submit them again.
	if err := os.WriteFile(f.cancelMark(), nil, 0o666); err != nil {
		return 0, err
	}
	return f.cancelTasks(ctx)
}

func (f folder) cancelTasks(ctx context.Context) (int, error) {
	active, err := f.activeTasks(ctx)
	if err != nil {
		return 0, err
	}
	cancelled := map[string]bool{}
	for _, id := range active {
		if !cancelled[id.array] {
			cancelled[id.array] = true
			if _, err := call(ctx, "scancel", ownJobs(), "--quiet", "--name="+id.array); err != nil {
				return 0, err
			}
		}
	}
	return len(active), nil
}

// activeTasks returns the tasks of this folder that are queued or at work.
func (f folder) activeTasks(ctx context.Context) ([]taskID, error) {
	arrays, err := f.arrays()
	if err != nil || len(arrays) == 0 {
		return nil, err
	}
	states, err := queue(ctx)
	var active []taskID
	for id, s := range states {
		if s.active() && slices.Contains(arrays, id.array) {
			active = append(active, id)
		}
	}
	return active, err
}

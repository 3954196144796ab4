package slurm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"syscall"

	"enpac/engine/experiment/internal/worker"
)

// Role is the value of worker.RoleVariable for Serve.
const Role = "slurm-task"

// Serve is the main function of a Slurm task, and does not return. The working folder
// is that of the job array, and the last argument is the task's index.
func Serve() {
	// Slurm sends SIGTERM to cancel, to preempt and at the time limit.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := serve(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "enpac:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

func serve(ctx context.Context) error {
	index, err := strconv.Atoi(os.Args[len(os.Args)-1])
	if err != nil {
		return err
	}
	// Not os.Getwd, which trusts a $PWD that may lead here through a link.
	dir, err := syscall.Getwd()
	if err != nil {
		return err
	}
	return folder(filepath.Dir(dir)).runTask(ctx, taskID{filepath.Base(dir), index})
}

func (f folder) runTask(ctx context.Context, id taskID) (err error) {
	lines, err := f.taskLines(id.array)
	if err != nil {
		return err
	}
	problems, err := f.decodeTask(id, lines)
	if err != nil {
		return err
	}
	// If Slurm starts a task twice in spite of --no-requeue, the second stops here, and what
	// is missing is submitted anew. So no two nodes ever write to one file.
	results, err := os.OpenFile(f.results(id), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, results.Close()) }()
	var w worker.Worker
	defer w.Close()
	for i := range problems {
		p := &problems[i]
		if i > 0 && problems[i-1].Net.Hash == p.Net.Hash {
			p.Net.Snapshot = problems[i-1].Net.Snapshot
		}
		if p.Net.Source == "" && p.Net.Snapshot == nil {
			if p.Net.Snapshot, err = os.ReadFile(f.snapshot(p.Net)); err != nil {
				return err
			}
		}
		records, err := w.RunAll(ctx, p)
		if err != nil {
			return err
		}
		// The sync shows the line to other hosts, and keeps it if this node is lost.
		if err := errors.Join(json.NewEncoder(results).Encode(records), results.Sync()); err != nil {
			return err
		}
	}
	return nil
}

// Package slurm makes runs as job arrays on a cluster with a shared file system.
//
// All state is in a folder beside the journal and in Slurm's queue, so any process can take over
// from one that died. Accounting is not needed: a task has ended when squeue no longer shows it
// as active, and its results are what it wrote to its file.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// longestCall ends a program of Slurm's that hangs. By itself, sbatch retries for about two minutes.
var longestCall = 5 * time.Minute

// call runs one of Slurm's programs. Its error holds Slurm's own message.
func call(ctx context.Context, program string, args ...string) (string, error) {
	limited, cancel := context.WithTimeout(ctx, longestCall)
	defer cancel()
	command := exec.CommandContext(limited, program, args...)
	command.Env = slices.DeleteFunc(os.Environ(), interferes)
	command.WaitDelay = time.Second
	var stderr bytes.Buffer
	command.Stderr = &stderr
	output, err := command.Output()
	switch {
	case err == nil:
		return string(output), nil
	case ctx.Err() != nil:
		return "", context.Cause(ctx)
	case limited.Err() != nil:
		return "", fmt.Errorf("%s timed out after %v", program, longestCall)
	case errors.Is(err, exec.ErrNotFound):
		return "", notFound(err)
	case stderr.Len() > 0:
		return "", errors.New(strings.TrimSpace(stderr.String()))
	}
	return "", fmt.Errorf("%s: %w", program, err)
}

func notFound(err error) error {
	return fmt.Errorf("%w: this needs a host that can submit Slurm jobs, such as a login node", err)
}

// interferes reports whether an environment variable would hide our jobs from squeue
// and scancel, make sbatch wait, or give a job the index of the job that we run in.
func interferes(variable string) bool {
	return slices.ContainsFunc([]string{"SQUEUE_", "SCANCEL_", "SBATCH_WAIT=", "SBATCH_ARRAY_INX=", "SBATCH_CLUSTERS=", "SLURM_ARRAY_"},
		func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}

// taskID names a task by its array's job name, which is known before sbatch is called; a job id is not.
type taskID struct {
	array string
	index int
}

// state is what Slurm says of a task. It is zero once Slurm has forgotten the task.
type state struct{ name, reason string }

// active reports whether the task may still do work. States that we do not know count as active.
func (s state) active() bool {
	return !slices.Contains([]string{"", "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED",
		"NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}, s.name)
}

// ownJobs is the option that selects the user's jobs. Older versions of Slurm lack --me.
func ownJobs() string { return "--user=" + strconv.Itoa(os.Getuid()) }

// queue returns the states of the user's tasks, in hidden partitions too.
func queue(ctx context.Context) (map[taskID]state, error) {
	output, err := call(ctx, "squeue", ownJobs(), "--all", "--array", "--states=all", "--noheader", "--format=%j|%K|%T|%r")
	states := map[taskID]state{}
	for line := range strings.Lines(output) {
		if fields := strings.SplitN(strings.TrimSpace(line), "|", 4); len(fields) == 4 && strings.HasPrefix(fields[0], arrayPrefix) {
			// A job that is no array has the index N/A, and is task 0.
			index, _ := strconv.Atoi(fields[1])
			states[taskID{fields[0], index}] = state{fields[2], fields[3]}
		}
	}
	return states, err
}

// limits are a cluster's bounds on what we submit.
type limits struct {
	// array is the most tasks in one array, or 0 if the cluster has no arrays.
	array int
	// queued is the most tasks that we keep in the queue.
	queued int
}

// readLimits falls back on Slurm's defaults where a site hides its configuration.
func readLimits(ctx context.Context) limits {
	config, _ := call(ctx, "scontrol", "show", "config")
	number := func(name string, otherwise int) int {
		match := regexp.MustCompile(`\b` + name + `\s*=\s*(\d+)`).FindStringSubmatch(config)
		if match == nil {
			return otherwise
		}
		value, _ := strconv.Atoi(match[1])
		return value
	}
	size := number("MaxArraySize", 1001)
	const mostQueued = 2000
	return limits{
		array: min(size, cmp.Or(number("max_array_tasks", 0), size)),
		// MaxJobCount is for all users, and counts finished jobs for a while.
		queued: max(1, min(mostQueued, number("MaxJobCount", 10000)/4)),
	}
}

// overSubmitLimit reports whether sbatch refused because of the number of jobs.
// A user's limits cannot be queried without accounting, so we find them by trying.
func overSubmitLimit(err error) bool {
	return mentions(err, "maxsubmit", "grpsubmit", "job submit limit", "queue full", "temporarily", "invalid job array specification")
}

// unanswered reports whether a call failed because the controller was slow or unreachable.
func unanswered(err error) bool {
	return mentions(err, "timed out", "unable to contact", "connection refused", "connection reset", "connection failure", "zero bytes",
		"missing socket", "message send failure", "message receive failure", "standby mode")
}

func mentions(err error, phrases ...string) bool {
	message := strings.ToLower(err.Error())
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(message, phrase) })
}

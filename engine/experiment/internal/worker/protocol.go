// Package worker makes and measures runs in a child process, so that a crash or a lack of memory costs one run.
//
// The child is the running program, started again. It reads requests from its standard input and writes replies
// to its standard output. It exits when its input closes, which happens on every system when the parent dies.
package worker

import (
	"time"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// RoleVariable is the environment variable that tells a program to serve instead of running its main function.
const RoleVariable = "ENPAC_WORKER_ROLE"

// Role is the value of RoleVariable for Serve.
const Role = "runs"

// request asks for one run. It has the net's snapshot only if the worker has another net.
type request struct {
	Net     plan.Net
	Formula plan.Formula
	Config  plan.Config
	Record  record.Record
}

// reply either announces that the check begins, or holds the finished record.
type reply struct {
	Checking    bool
	LoadSeconds float64
	Record      *record.Record
	// StillWorking is true if goroutines of the run have not ended, and would disturb the next run.
	StillWorking bool
}

// replyMark begins each reply, since the packages of another program may print while it starts.
const replyMark = "\x1eenpac "

// A large net may take longer to read or to analyse than a short timeout allows for a check.
const (
	leastReadLimit    = 10 * time.Minute
	leastPrepareLimit = time.Minute
)

// atLeast raises a timeout to a floor. Zero, for no limit, stays.
func atLeast(timeout, floor time.Duration) time.Duration {
	if timeout == 0 {
		return 0
	}
	return max(timeout, floor)
}

// Grace returns how long a check may overrun its timeout before it counts as hung.
func Grace(timeout time.Duration) time.Duration { return max(10*time.Second, timeout/20) }

package worker

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"enpac/engine/experiment/internal/record"
)

func TestAHungWorkerIsKilled(t *testing.T) {
	t.Parallel()
	w := started(t)
	child := w.process.command
	if err := child.Process.Signal(unix.SIGSTOP); err != nil {
		t.Fatal(err)
	}
	// A stopped child cannot say that its check begins, so the test does.
	go func(replies chan reply) { replies <- reply{Checking: true} }(w.process.replies)
	w.grace = time.Millisecond
	if r := run(t, w, endless(t, "timeout=10ms"), record.Hung); r.Seconds < 0.01 || child.ProcessState == nil {
		t.Errorf("got %+v, and the child is %v", r, child.ProcessState)
	}
	w.grace = 0
	run(t, w, easy(t), record.Solved)
}

func TestACrashGivesItsMessage(t *testing.T) {
	t.Parallel()
	w := started(t)
	if err := w.process.command.Process.Signal(unix.SIGABRT); err != nil {
		t.Fatal(err)
	}
	if r := run(t, w, endless(t), record.Crashed); !strings.Contains(r.Reason, "SIGABRT") {
		t.Errorf("the reason is %q", r.Reason)
	}
}

func TestMemoryThatTheSystemRefusesIsAnOutcome(t *testing.T) {
	t.Parallel()
	w := started(t)
	child := w.process.command.Process.Pid
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", child))
	if err != nil {
		t.Fatal(err)
	}
	// Enough for the stacks of a few more threads.
	limit := uint64(procNumber(status, "VmSize")<<10 + 48<<20)
	if err := unix.Prlimit(child, unix.RLIMIT_AS, &unix.Rlimit{Cur: limit, Max: limit}, nil); err != nil {
		t.Fatal(err)
	}
	run(t, w, endless(t, "memory=2GB", "drw=on"), record.OutOfMemory)
	run(t, w, easy(t), record.Solved)
}

func TestPeakRSSIsThatOfOneRun(t *testing.T) {
	t.Parallel()
	if !resetPeakResident() {
		t.Skip("this kernel cannot reset the peak")
	}
	w := started(t)
	large := run(t, w, endless(t, "memory=32MB", "drw=on", "dyn=on"), record.OutOfMemory)
	small := run(t, w, problem(t, "example:kanban(50)", "G deadlock"), record.Solved)
	if small.PeakRSSBytes <= 0 || small.PeakRSSBytes > large.PeakRSSBytes-6<<20 {
		t.Errorf("a small run peaks at %d bytes after one of %d", small.PeakRSSBytes, large.PeakRSSBytes)
	}
}

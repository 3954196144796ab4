package worker

import (
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"
)

// The files under /proc are Linux's. Elsewhere they are absent, and these functions give zero.

// procField returns the rest of the first line that begins with label.
func procField(text []byte, label string) string {
	for line := range strings.Lines(string(text)) {
		if rest, found := strings.CutPrefix(line, label); found {
			return strings.Trim(rest, ": \t\n")
		}
	}
	return ""
}

func procNumber(text []byte, label string) int64 {
	number, _ := strconv.ParseInt(strings.TrimSuffix(procField(text, label), " kB"), 10, 64)
	return number
}

func procWrite(path, value string) bool {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return false
	}
	defer file.Close()
	_, err = file.WriteString(value)
	return err == nil
}

func residentBytes() (now, peak int64) {
	status, _ := os.ReadFile("/proc/self/status")
	return procNumber(status, "VmRSS") << 10, procNumber(status, "VmHWM") << 10
}

func resetPeakResident() bool { return procWrite("/proc/self/clear_refs", "5") }

// raiseOOMScore makes the system kill this process, and not the notebook, when memory runs out.
func raiseOOMScore() { procWrite("/proc/self/oom_score_adj", "1000") }

// oomKills counts the processes that the system has killed for lack of memory.
func oomKills() int64 {
	counters, _ := os.ReadFile("/proc/vmstat")
	return procNumber(counters, "oom_kill ")
}

// node is Slurm's name for this host, or else its own.
func node() string {
	if name := os.Getenv("SLURMD_NODENAME"); name != "" {
		return name
	}
	name, _ := os.Hostname()
	return name
}

// Machine names the system and the processor. It leaves out the number of cores, which a cluster sets for each job.
var Machine = sync.OnceValue(func() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	return strings.TrimSpace(fmt.Sprintf("%s/%s %s", runtime.GOOS, runtime.GOARCH, procField(info, "model name")))
})

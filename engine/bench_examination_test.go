package engine

import (
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"enpac/internal/testenv"
)

// examinations has two nets for each kind of examination and two coloured ones. Some gain much by sharing, and some nothing.
var examinations = []struct{ instance, exam string }{
	{"ARMCacheCoherence-PT-none", "LTLCardinality"},
	{"RwMutex-PT-r0010w0500", "LTLCardinality"},
	{"DLCshifumi-PT-3b", "LTLFireability"},
	{"Philosophers-PT-000500", "LTLFireability"},
	{"AirplaneLD-PT-0500", "ReachabilityCardinality"},
	{"Diffusion2D-PT-D50N050", "ReachabilityCardinality"},
	{"IBM5964-PT-none", "ReachabilityFireability"},
	{"BusinessProcesses-PT-08", "ReachabilityFireability"},
	{"CloudReconfiguration-PT-316", "UpperBounds"},
	{"ASLink-PT-03b", "UpperBounds"},
	{"SharedMemory-COL-001000", "LTLFireability"},
	{"DatabaseWithMutex-COL-20", "ReachabilityCardinality"},
}

// BenchmarkExamination runs each examination in three ways, as whole processes on one thread: with a process for each formula,
// with one that checks them one by one on the loaded model, and with one in which they share. It reports the processor
// time of the last as a part of that of the other two, for each net and in the geometric mean.
func BenchmarkExamination(b *testing.B) {
	program := filepath.Join(b.TempDir(), "enpac")
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, "enpac").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	var logOfProcesses, logOfModel float64
	for b.Loop() {
		logOfProcesses, logOfModel = 0, 0
		for _, e := range examinations {
			source := testenv.Shared(b, "mcc2020", "nets", e.instance+".tgz")
			check := func(flags ...string) examTimes {
				return timeExamination(b, program, append([]string{"check", source, "--exam", e.exam, "--threads", "1", "--timeout", "1m"}, flags...))
			}
			sharing, oneModel := check(), check("--preset", "best-share")
			var apart time.Duration
			for i, verdict := range sharing.verdicts {
				alone := check("--index", strconv.Itoa(i))
				apart += alone.processor
				if other := alone.verdicts[0]; other != verdict && other != "CANNOT_COMPUTE" {
					b.Errorf("%s, %s %d: %s alone, and %s in the examination", e.instance, e.exam, i, other, verdict)
				}
			}
			ofProcesses, ofModel := sharing.processor.Seconds()/apart.Seconds(), sharing.processor.Seconds()/oneModel.processor.Seconds()
			b.Logf("%-28s %-24s %6.2f s, %.2f of the processes, %.2f of one model", e.instance, e.exam, sharing.processor.Seconds(), ofProcesses, ofModel)
			logOfProcesses += math.Log(ofProcesses)
			logOfModel += math.Log(ofModel)
		}
	}
	b.ReportMetric(math.Exp(logOfProcesses/float64(len(examinations))), "of-processes")
	b.ReportMetric(math.Exp(logOfModel/float64(len(examinations))), "of-one-model")
}

type examTimes struct {
	processor time.Duration
	verdicts  []string
}

func timeExamination(b *testing.B, program string, args []string) (times examTimes) {
	b.Helper()
	command := exec.CommandContext(b.Context(), program, args...)
	output, err := command.Output()
	if err != nil {
		b.Fatalf("%v: %v", args, err)
	}
	for line := range strings.Lines(string(output)) {
		times.verdicts = append(times.verdicts, strings.Fields(line)[2])
	}
	times.processor = command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	return times
}

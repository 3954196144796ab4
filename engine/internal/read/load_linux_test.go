package read_test

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"
	"time"

	"enpac/engine"
)

// rings gives the text of a ring of places and transitions in each format. A part with %[1]d
// is repeated for each place, with its number and the next.
var rings = []struct {
	format string
	parts  []string
}{
	{"pnml", []string{`<pnml><net id="n"><page id="g">`,
		`<place id="p%[1]d"><name><text>p%[1]d</text></name></place>` + "\n",
		`<transition id="t%[1]d"><name><text>t%[1]d</text></name></transition>` + "\n",
		`<arc id="a%[1]d" source="p%[1]d" target="t%[1]d"/>` + "\n" + `<arc id="b%[1]d" source="t%[1]d" target="p%[2]d"/>` + "\n",
		`</page></net></pnml>`}},
	{"net", []string{"tr t%[1]d p%[1]d -> p%[2]d\n"}},
	{"lola", []string{"PLACE\n", "p%[1]d,\n", "; MARKING p0;\n", "TRANSITION t%[1]d CONSUME p%[1]d; PRODUCE p%[2]d;\n"}},
	{"apt", []string{".type PN .places\n", "p%[1]d\n", ".transitions\n", "t%[1]d\n", ".flows\n", "t%[1]d: {p%[1]d} -> {p%[2]d}\n"}},
}

func writeRing(path string, parts []string, places int) {
	file := must(os.Create(path))
	defer file.Close()
	out := bufio.NewWriter(file)
	for _, part := range parts {
		if !strings.Contains(part, "%[1]d") {
			must(io.WriteString(out, part))
			continue
		}
		for p := range places {
			fmt.Fprintf(out, part, p, (p+1)%places)
		}
	}
	must(0, out.Flush())
}

// BenchmarkMillionPlaces loads a ring of a million places and as many transitions, and reports the peak memory of the process.
func BenchmarkMillionPlaces(b *testing.B) {
	const places = 1_000_000
	for _, ring := range rings {
		b.Run(ring.format, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "ring")
			writeRing(path, ring.parts, places)
			debug.FreeOSMemory()
			const resetPeak = "5"
			must(0, os.WriteFile("/proc/self/clear_refs", []byte(resetPeak), 0))
			before := processorTime()
			for b.Loop() {
				if net := must(engine.Load(b.Context(), path, engine.LoadOptions{})).Nodes(); len(net.Places) != places {
					b.Fatalf("got %d places", len(net.Places))
				}
			}
			b.ReportMetric((processorTime()-before).Seconds()/float64(b.N), "cpu-s/op")
			_, peak, _ := strings.Cut(string(must(os.ReadFile("/proc/self/status"))), "VmHWM:")
			var kilobytes float64
			must(fmt.Sscan(peak, &kilobytes))
			b.ReportMetric(kilobytes/1024, "peak-MiB")
		})
	}
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	must(0, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

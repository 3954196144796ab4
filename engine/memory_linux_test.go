package engine

import (
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"enpac/engine/petri"
)

// statusOf returns a figure of a process in kilobytes, or 0 if the process has ended.
func statusOf(pid int, label string) (kilobytes int64) {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(text), label)
	_, _ = fmt.Sscan(rest, &kilobytes)
	return kilobytes
}

// rings returns cycles of places with a token in each. Each step has some copies, which each read places of other rings.
func rings(count, length, copies, reads int) *petri.Net {
	net := &petri.Net{}
	for p := range count * length {
		net.Places = append(net.Places, petri.Place{ID: fmt.Sprint("p", p), Initial: int64(1 - min(p%length, 1))})
		for c := range copies {
			t := petri.Transition{ID: fmt.Sprint("t", p, "_", c), In: []petri.Arc{{Place: p, Weight: 1}},
				Out: []petri.Arc{{Place: p/length*length + (p+1)%length, Weight: 1}}}
			// The first copy reads nothing, so that the net never stops.
			for i := range min(c, 1) * reads {
				t.Read = append(t.Read, petri.Arc{Place: i*(count/reads*length) + (p+c*(i+1))%(count/reads*length), Weight: 1})
			}
			net.Transitions = append(net.Transitions, t)
		}
	}
	return net
}

// This test is not parallel, since it measures the whole process.
func TestTheProcessStaysNearTheMemoryLimit(t *testing.T) {
	const limit = 24 << 20
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector takes memory of its own")
	}
	for shape, size := range map[string][4]int{"wide": {15_000, 2, 1, 0}, "many transitions": {50, 4, 150, 3}, "many arcs": {600, 2, 2, 100}} {
		m, err := FromNet(rings(size[0], size[1], size[2], size[3]))
		if err != nil {
			t.Fatal(err)
		}
		f, err := m.Parse(t.Context(), "G (deadlock -> X deadlock) & G (p1 -> X (p0 | p1 | p2))", nil)
		if err != nil {
			t.Fatal(err)
		}
		debug.FreeOSMemory()
		loaded := statusOf(os.Getpid(), "VmRSS:") << 10
		// Writing 5 resets the peak.
		if err := os.WriteFile("/proc/self/clear_refs", []byte("5"), 0); err != nil {
			t.Skip("this system cannot reset the peak: ", err)
		}
		for _, name := range []string{"ori", "best", "states"} {
			o := preset(t, strings.Replace(name, "states", "enpac", 1))
			o.Memory, o.Timeout, o.Threads = limit, time.Second, 1
			if name == "states" {
				_, err = States(t.Context(), m, o)
			} else {
				_, err = Check(t.Context(), m, f, o)
			}
			if peak := statusOf(os.Getpid(), "VmHWM:") << 10; err != nil || peak > (loaded+limit)*13/10 {
				t.Errorf("%s, %s: %d MB at the peak, and %d MB with the net alone: %v", shape, name, peak>>20, loaded>>20, err)
			}
		}
	}
}

package engine

import (
	"reflect"
	"strings"
	"testing"
	"time"
)

func TestSettingsRoundTrip(t *testing.T) {
	for _, name := range []string{"ori", "dyn", "dyn+drw", "enpac", "enpac+walk", "best", "best-hba", "best-walk-prune"} {
		o := preset(t, strings.ToUpper(name))
		o.Memory, o.Timeout, o.Bound, o.Threads, o.Encoding = 1536<<20, 1500*time.Millisecond, 0, 3, EncodingSafe
		o.Seed = 7
		if got := o.preset(); got != name {
			t.Errorf("preset %s is shown as %s", name, got)
		}
		again := DefaultOptions()
		for _, s := range o.Settings() {
			if err := again.Set(s.Key, s.Value); err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(again, o) {
			t.Errorf("%+v came back as %+v", o, again)
		}
	}
}

func TestSetReadsUnits(t *testing.T) {
	var o Options
	for text, want := range map[string]int64{"512MB": 512 << 20, "1.5 gb": 1536 << 20, "2GiB": 2 << 30, "4k": 4096, "100B": 100} {
		if err := o.Set("Memory", text); err != nil || o.Memory != want {
			t.Errorf("memory %s: got %d, %v", text, o.Memory, err)
		}
	}
	for text, want := range map[string]time.Duration{"300s": 300 * time.Second, "5m": 5 * time.Minute, "0.5": time.Second / 2} {
		if err := o.Set("timeout", text); err != nil || o.Timeout != want {
			t.Errorf("timeout %s: got %v, %v", text, o.Timeout, err)
		}
	}
}

func TestABadSettingChangesNothing(t *testing.T) {
	for _, pair := range [][2]string{{"memory", "512"}, {"memory", "-1GB"}, {"memory", "1gg"}, {"memory", "1e30GB"}, {"timeout", "0"},
		{"timeout", "nan"}, {"threads", "0"}, {"seed", "-1"}, {"bound", "x"}, {"dyn", "yes"}, {"preset", "dyn+drv"}, {"preset", ""}, {"encoding", "tiny"}, {"speed", "1"}} {
		o := DefaultOptions()
		if err := o.Set(pair[0], pair[1]); err == nil || !strings.Contains(err.Error(), pair[0]) || !reflect.DeepEqual(o, DefaultOptions()) {
			t.Errorf("%s = %q: got %v", pair[0], pair[1], err)
		}
	}
}

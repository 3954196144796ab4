package read_test

import (
	"archive/tar"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"enpac/engine"
	"enpac/engine/internal/read/netfile"
)

func instance() []string {
	return []string{
		"Inst/LTLFireability.txt", "Property g\nis: A F \"t\"?\nend.\n",
		"Inst/._model.pnml", "junk",
		"Inst/model.pnml", arcWith(">"),
		"Inst/LTLCardinality.txt", "never read",
		"Inst/LTLCardinality.xml", propertySet(marked("p"), marked("q")),
		"Inst/CTLCardinality.xml", "never read",
	}
}

func TestAnInstanceIsTheSameInEveryWrapping(t *testing.T) {
	dir, members := t.TempDir(), instance()
	for i := 0; i < len(members); i += 2 {
		save(t, dir, members[i], members[i+1])
	}
	save(t, dir, "Inst.tar", tarred(members...))
	save(t, dir, "2020/Inst.tgz", zipped(tarred(members...)))
	t.Setenv("ENPAC_MCC", dir)
	for _, from := range []string{"Inst", "Inst/", "Inst.tar", "2020/Inst.tgz", "mcc:2020/Inst", "mcc:1999/Inst"} {
		m := must(engine.Load(t.Context(), from, engine.LoadOptions{Dir: dir}))
		if got := describe(m.Nodes()); got != "p=1; t: p>1" || m.Name() != "Inst" || m.Source() != from {
			t.Errorf("%s: got %s, named %s", from, got, m.Name())
		}
		wantProperties(t, m, must(m.Properties(t.Context())), "1 <= p", "error /LTLCardinality.xml, line 3: ", "F fireable(t)")
		wantProperties(t, m, must(m.Exam(t.Context(), "ltlfireability")), "F fireable(t)")
		wantProperties(t, m, []engine.Property{must(m.Property(t.Context(), "LTLCardinality", 1))}, "error line 3")
		_, err := m.Property(t.Context(), "LTLCardinality", 2)
		wantError(t, from, err, "from 0 to 1")
	}
}

func TestABrokenExaminationLeavesTheNet(t *testing.T) {
	m := must(load(t, tarred("model.pnml", page(twoNodes), "LTLCardinality.xml", "<property-set>")))
	wantProperties(t, m, must(m.Properties(t.Context())), "error cut short")
}

func TestArchives(t *testing.T) {
	wantNets(t, [][2]string{
		{zipped("pl p (1)"), "p=1"},
		{zipped("pl p (1)\n") + zipped("pl q"), "p=1 q=0"},
		{zipped(tarred("a/only.net", "pl p (1)", "a/._only.net", "junk")), "p=1"},
		{zipped(tarred("other.net", "pl q", "model.pnml", page(onePlace))), "p=1"},
	})
	whole := zipped(tarred(instance()...))
	wrongSum := []byte(whole)
	wrongSum[len(whole)-6]++
	wantRefusals(t, [][2]string{
		{whole[:len(whole)/2], "cut short"},
		{whole[:len(whole)-4], "cut short"},
		{whole[:5], "cut short"},
		{tarred(instance()...)[:2600], "cut short"},
		{string(wrongSum), "damaged"},
		{zipped(tarred("readme", "hello")), "has no model.pnml"},
		{tarred("a/model.pnml", page(onePlace), "b/model.pnml", page(onePlace)), "several nets"},
		{tarred("a.net", "pl p", "b.net", "pl p"), "several nets"},
		{tarred("a/model.pnml", page("<place/>")), "input/model.pnml, line 2: "},
	})
}

// largeNet is PNML for a ring of so many places.
func largeNet(places int) string {
	var out strings.Builder
	for i := range places {
		fmt.Fprintf(&out, `<place id="p%d"><name><text>place %[1]d</text></name></place><transition id="t%[1]d"/>
<arc id="a%[1]d" source="p%[1]d" target="t%[1]d"/><arc id="b%[1]d" source="t%[1]d" target="p%d"/>
`, i, (i+1)%places)
	}
	return page(out.String())
}

func TestALargeNetArrivesWhole(t *testing.T) {
	const places = 10_000
	net := must(load(t, zipped(largeNet(places)))).Nodes()
	if len(net.Places) != places || len(net.Transitions) != places {
		t.Fatalf("got %d places and %d transitions", len(net.Places), len(net.Transitions))
	}
	for i, tr := range net.Transitions {
		if tr.In[0].Place != i || tr.Out[0].Place != (i+1)%places || net.Places[i].Name != fmt.Sprint("place ", i) {
			t.Fatalf("transition %d is %+v", i, tr)
		}
	}
}

// impatient ends once it has been looked at so many times.
type impatient struct {
	context.Context
	cancel func()
	looks  *atomic.Int32
}

func (c impatient) Err() error {
	if c.looks.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestLimitsStopLoading(t *testing.T) {
	dir := t.TempDir()
	wantLimit := func(ctx context.Context, content string, memory int64, want engine.Limit) {
		t.Helper()
		_, err := engine.Load(ctx, save(t, dir, "input", content), engine.LoadOptions{Memory: memory})
		if fault, ok := errors.AsType[*engine.LoadError](err); !ok || fault.Limit != want {
			t.Errorf("%.20q: got %v, want the limit %s", content, err, want)
		}
	}
	large := largeNet(10_000)
	for _, content := range []string{large, zipped(tarred("model.pnml", large)), strings.Repeat("tr t p -> q\n", 100_000),
		aptNodes + ".flows " + strings.Repeat("t: {p} -> {q}\n", 100_000), project(projectNodes, strings.Repeat(`<arc tail="p" head="t" kind="INPUT"/>`, 30_000))} {
		wantLimit(t.Context(), content, 1<<20, engine.LimitMemory)
		ctx, cancel := context.WithCancel(t.Context())
		looks := &atomic.Int32{}
		looks.Store(10)
		wantLimit(impatient{ctx, cancel, looks}, content, 0, engine.LimitCancelled)
		cancel()
	}
	var claim bytes.Buffer
	must(0, tar.NewWriter(&claim).WriteHeader(&tar.Header{Name: "model.pnml", Size: netfile.MaxFileSize + 1}))
	wantLimit(t.Context(), zipped(claim.String()), 0, engine.LimitSize)
	wantLimit(t.Context(), zipped(tarred("a", "b"))+strings.Repeat(zipped(strings.Repeat("\x00", 1<<20)), 200), 0, engine.LimitSize)
}

func TestMissingSources(t *testing.T) {
	dir := t.TempDir()
	if _, err := engine.Load(t.Context(), "none.pnml", engine.LoadOptions{Dir: dir}); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "none.pnml: ") {
		t.Errorf("got %v", err)
	}
	_, err := engine.Load(t.Context(), dir, engine.LoadOptions{})
	wantError(t, dir, err, "the folder has no model.pnml")
}

func TestExpand(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "odd [name]")
	for name, content := range map[string]string{
		"nets/a.net": "", "nets/b.tgz": "", "nets/c.xml": "<pnml/>", "nets/formulas.xml": "<property-set/>", "nets/notes.txt": "",
		"nets/.hidden.net": "", "nets/deep/d.lola.gz": "", "nets/inst/model.pnml": "", "nets/inst/extra.net": "", "empty/notes.txt": "",
	} {
		save(t, dir, name, content)
	}
	t.Setenv("ENPAC_MCC", filepath.Join(dir, "nets"))
	for pattern, want := range map[string]string{
		"nets":            "nets/a.net nets/b.tgz nets/c.xml nets/deep/d.lola.gz nets/inst",
		"nets/*.xml":      "nets/c.xml",
		"*/i*":            "nets/inst",
		"nets/notes.txt":  "nets/notes.txt",
		"example:a(1)":    "example:a(1)",
		"mcc:2020/*":      "mcc:2020/b mcc:2020/inst",
		"mcc:2020/absent": "mcc:2020/absent",
		"empty":           "", "none": "", "*.pnml": "", "[": "", "mcc:2020/z*": "", "mcc:b": "",
	} {
		got, err := engine.Expand(t.Context(), pattern, engine.LoadOptions{Dir: dir})
		for i := range got {
			got[i] = filepath.ToSlash(got[i])
		}
		if !slices.Equal(got, strings.Fields(want)) || (err == nil) != (want != "") {
			t.Errorf("%s: got %v, %v, want %s", pattern, got, err, want)
		}
	}
}

func BenchmarkLoad(b *testing.B) {
	content := largeNet(100_000)
	for name, data := range map[string]string{"pnml": content, "tgz": zipped(tarred("model.pnml", content))} {
		path := save(b, b.TempDir(), name, data)
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(content)))
			b.ReportAllocs()
			for b.Loop() {
				must(engine.Load(b.Context(), path, engine.LoadOptions{}))
			}
		})
	}
}

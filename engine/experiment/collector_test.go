package experiment

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"enpac/engine"
	"enpac/engine/experiment/internal/plan"
)

// generated returns problems with 32 formulas to a net, under the four default presets.
func generated(t testing.TB, count int) ([]plan.Problem, []*plan.Config) {
	problems := make([]plan.Problem, count)
	for i := range problems {
		problems[i] = plan.Problem{
			Net:     &plan.Net{Name: fmt.Sprint("Family-PT-", i/32), Hash: fmt.Sprintf("%064x", i/32)},
			Formula: plan.Formula{Name: fmt.Sprint("formula-", i%32), Hash: fmt.Sprintf("%032x", i)},
		}
	}
	spec := NewSpec(engine.DefaultOptions())
	configs, err := spec.configs("v1")
	if err != nil {
		t.Fatal(err)
	}
	plan.Schedule(problems, configs, 1)
	return problems, configs
}

func solve(p plan.Problem) []Record {
	var records []Record
	for i, run := range p.Runs {
		r := p.NewRecord(run)
		r.Verdict, r.Outcome, r.Seconds, r.Timings, r.Finished = engine.True, Solved, 1/float64(i+3), 1, time.Now()
		records = append(records, r)
	}
	return records
}

func TestTimeRemainingFollowsTheNewRuns(t *testing.T) {
	problems, _ := generated(t, 5)
	c := newCollector()
	reused := c.Store(solve(problems[0]))
	c.plan(problems, nil)
	if err := errors.Join(reused, c.Store(solve(problems[1])), c.Store(solve(problems[1]))); err != nil {
		t.Fatal(err)
	}
	c.Status("here")
	c.began = c.running.Add(-time.Second)
	const want = "8 of 20 runs (4 from the journal), 30 min 1 s so far, about 1 h 30 min left; here"
	if got := c.snapshot(c.running.Add(30 * time.Minute)).String(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestARunWhoseNetCouldNotBeReadIsMadeAgain(t *testing.T) {
	problems, _ := generated(t, 1)
	records := solve(problems[0])
	records[0].Verdict, records[0].Outcome, records[0].Timings = engine.Unknown, Failed, 0
	c := newCollector()
	if err := c.Store(records); err != nil || plan.CountRuns(c.plan(problems, nil)) != 1 {
		t.Errorf("the runs to make are %v; %v", c.pending, err)
	}
}

func TestTheSizeOfTheDefaultMemoryLimitIsNoSetting(t *testing.T) {
	today, tomorrow := plan.NewConfig("ori", "v1", engine.Options{Memory: 16 << 30}, true), plan.NewConfig("ori", "v1", engine.Options{Memory: 15 << 30}, true)
	if today.Settings != tomorrow.Settings || tomorrow.Memory != 15<<30 {
		t.Errorf("%+v and %+v", today, tomorrow)
	}
}

// BenchmarkContest takes 160,000 generated runs from the files of 40,000 tasks into a journal, and opens that again.
func BenchmarkContest(b *testing.B) {
	problems, configs := generated(b, 40_000)
	journal := filepath.Join(b.TempDir(), "runs.jsonl")
	for i, p := range problems {
		array := filepath.Join(journal+".slurm", fmt.Sprint("enpac-", i/1000))
		line, err := json.Marshal(solve(p))
		if err = errors.Join(err, os.MkdirAll(array, 0o700),
			os.WriteFile(filepath.Join(array, strconv.Itoa(i%1000)+".jsonl"), append(line, '\n'), 0o600)); err != nil {
			b.Fatal(err)
		}
	}
	open := func(b *testing.B) {
		c := newCollector()
		if err := c.open(journal, problems); err != nil {
			b.Fatal(err)
		}
		c.plan(problems, nil)
		if err := c.close(); err != nil || len(c.report(problems, configs, 1).Records) != 160_000 {
			b.Fatal("runs are missing: ", err)
		}
	}
	b.Run("merge", func(b *testing.B) {
		for b.Loop() {
			os.Remove(journal)
			open(b)
		}
	})
	b.Run("resume", func(b *testing.B) {
		open(b)
		os.RemoveAll(journal + ".slurm")
		for b.Loop() {
			open(b)
		}
	})
}

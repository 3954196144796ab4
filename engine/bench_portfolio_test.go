package engine

import (
	"errors"
	"fmt"
	"testing"
)

// againstAlone reports how many times as long a job takes on one thread under best as under a preset that has only its complete search.
// Each run has a model of its own. The log says which techniques answered under best.
func againstAlone(b *testing.B, instance, alone string, job func(*Model, Options) Effort) {
	b.Helper()
	seconds, techniques := map[string]float64{}, map[string][]string{}
	for b.Loop() {
		for _, name := range []string{alone, "best"} {
			o := preset(b, name)
			o.Threads = 1
			effort := job(contestNet(b, instance), o)
			seconds[name] += effort.Seconds
			techniques[name] = effort.Techniques
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(seconds[alone]/float64(b.N), "s-alone")
	b.ReportMetric(seconds["best"]/seconds[alone], "best/alone")
	b.Log(techniques["best"])
}

// BenchmarkBestAgainstSweep checks formulas that hold, and that no walk, prover or reduction settles.
func BenchmarkBestAgainstSweep(b *testing.B) {
	run := func(name, instance, fairness string, formula func(*Model) (*Formula, error)) {
		b.Run(instance+"/"+name, func(b *testing.B) {
			againstAlone(b, instance, "enpac+sweep", func(m *Model, o Options) Effort {
				o.Fairness = fairness
				result, err := Check(b.Context(), m, must(formula(m)), o)
				if err != nil || result.Verdict != True {
					b.Fatal(result.Verdict, result.Reason, err)
				}
				return result.Effort
			})
		})
	}
	for _, c := range []struct {
		instance, exam string
		index          int
	}{
		{"SafeBus-PT-06", "LTLFireability", 11},
		{"AutoFlight-PT-04a", "LTLCardinality", 6},
		{"AutoFlight-PT-04a", "LTLFireability", 3},
		{"BridgeAndVehicles-COL-V20P20N50", "LTLCardinality", 9},
		{"BridgeAndVehicles-COL-V20P20N50", "LTLFireability", 6},
	} {
		run(fmt.Sprintf("%s-%d", c.exam, c.index), c.instance, "", func(m *Model) (*Formula, error) {
			property, err := m.Property(b.Context(), c.exam, c.index)
			return property.Formula, errors.Join(err, property.Err)
		})
	}
	for _, c := range []struct{ name, instance, fairness, formula string }{
		{"weak", "SafeBus-PT-06", "weak all", isLeft("MSG_2")},
		{"strong", "Peterson-PT-3", "strong all", `G (fires("TurnDiff_2_0_1") -> F fires("ContinueLoop_1_0_1"))`},
	} {
		run(c.name, c.instance, c.fairness, func(m *Model) (*Formula, error) { return m.Parse(b.Context(), c.formula, nil) })
	}
}

// BenchmarkBestAgainstCount counts markings, on nets that suit the diagrams and on some that do not.
func BenchmarkBestAgainstCount(b *testing.B) {
	for _, instance := range append(throughputNets(b), "SafeBus-PT-06", "PhilosophersDyn-PT-10", "ParamProductionCell-PT-0", "NQueens-PT-08") {
		b.Run(instance, func(b *testing.B) {
			againstAlone(b, instance, "enpac", func(m *Model, o Options) Effort {
				space, err := States(b.Context(), m, o)
				if err != nil || !space.Complete {
					b.Fatal(space.Reason, err)
				}
				return space.Effort
			})
		})
	}
}

package engine

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/question"
	"enpac/engine/internal/symbolic"
	"enpac/engine/internal/testkit/random"
	"enpac/internal/testenv"
)

// kanbanMarkings is the known closed form for the net with n cards in each cell.
func kanbanMarkings(n int64) *big.Int {
	cell := big.NewInt((n + 1) * (n + 2) * (n + 3) / 6)
	middle := big.NewInt((3*n*n*n*n*n + 30*n*n*n*n + 115*n*n*n + 210*n*n + 182*n + 60) / 60)
	return middle.Mul(middle, cell.Mul(cell, cell))
}

func TestStatesOfAnySize(t *testing.T) {
	for _, n := range []int64{20, 100} {
		m, err := Load(t.Context(), fmt.Sprintf("example:kanban(%d)", n), LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		want := kanbanMarkings(n)
		fitting := int64(math.MaxInt64)
		if want.IsInt64() {
			fitting = want.Int64()
		}
		s, err := States(t.Context(), m, preset(t, "best"))
		if err != nil || !s.Complete || s.Exact.Markings != want.String() || s.Markings != fitting || s.Exact.DeadMarkings != "0" ||
			s.MaxTokensInPlace != n || s.MaxTokensInMarking != 4*n || !slices.Equal(s.Techniques, []string{"DIAGRAMS"}) {
			t.Errorf("kanban(%d): got %+v, %v; want %v markings", n, s, err, want)
		}
	}
}

// TestDiagramsAgreeWithTheContest compares the counts of every net that takes little work, or with ENPAC_SOAK more work.
func TestDiagramsAgreeWithTheContest(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "mcc2020", "statespace.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	compared, coloured := 0, 0
	for i, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		if i%3 != 0 && random.Rounds(1) == 1 {
			continue
		}
		fields := strings.Fields(line)
		b := budget.Unlimited().Allow(budget.Work(random.Rounds(30)) * budget.Millisecond)
		m := contestNet(t, fields[0])
		c, err := countOnDiagrams(b, m)
		if errors.Is(err, budget.ErrSpent) {
			continue
		}
		if got := fmt.Sprint(c.Markings, c.Edges, c.InPlace, c.InMarking); err != nil || got != strings.Join(fields[1:], " ") {
			t.Errorf("%s: got %s, %v; want %v", fields[0], got, err, fields[1:])
		}
		compared++
		if m.Coloured() {
			coloured++
		}
	}
	t.Logf("compared %d nets", compared)
	if compared < 30 || coloured < 5 {
		t.Errorf("only %d nets were compared, %d of them coloured", compared, coloured)
	}
}

func countOnDiagrams(b *budget.Budget, m *Model) (symbolic.Counts, error) {
	net, err := m.ask(question.Count).Net, error(nil)
	if m.Coloured() {
		net, err = m.unfolded(b)
	}
	if err != nil {
		return symbolic.Counts{}, err
	}
	described, err := net.Symbolic(b)
	if err != nil {
		return symbolic.Counts{}, err
	}
	return symbolic.Count(b, described, len(net.Places)-net.Counters)
}

// BenchmarkDiagrams loads and counts nets that no explicit search could.
func BenchmarkDiagrams(b *testing.B) {
	for _, example := range []string{"kanban(100)", "philosophers(1000)"} {
		b.Run(example, func(b *testing.B) {
			o := preset(b, "best")
			o.Threads, o.Timeout = 1, time.Minute
			for b.Loop() {
				m, err := Load(b.Context(), "example:"+example, LoadOptions{})
				if err != nil {
					b.Fatal(err)
				}
				if space, err := States(b.Context(), m, o); err != nil || !space.Complete {
					b.Fatal(space.Reason, err)
				}
			}
		})
	}
}

package engine_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"enpac/engine"
)

const lockText = `param N = 3
pl free (1)
for i in 0..N-1
  pl idle[i] (1)
  tr ask[i] idle[i] -> wait[i]
  tr enter[i] wait[i] free -> crit[i]
  tr leave[i] crit[i] -> idle[i] free
end
formula safe = G (crit <= 1)` + "\u00a0#\u00a0a pasted comment\n"

func netOf(t *testing.T, text string) *engine.Model {
	t.Helper()
	m, err := engine.LoadText(t.Context(), "lock", text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSourcesWithArguments(t *testing.T) {
	o := engine.LoadOptions{Dir: t.TempDir()}
	for name, text := range map[string]string{
		"lock.net": lockText, "grid.net": "param W = 2\nparam H = W+1 in 1..9\npl p (W*H)", "plain.net": "pl p", "odd.net(2)": "pl p",
		"x.lola": "PLACE p; MARKING p;",
	} {
		if err := os.WriteFile(filepath.Join(o.Dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for pattern, want := range map[string]string{
		"lock.net":                 "lock",
		"lock.net( N = 5 )":        "lock(5)",
		"lock.net(2..4,9)":         "lock(2) lock(3) lock(4) lock(9)",
		"l*.net(1..2)":             "lock(1) lock(2)",
		"grid.net(4)":              "grid(W=4,H=5)",
		"grid.net(4,1)":            "grid(W=4,H=1)",
		"grid.net(H=1,3,W=5..6)":   "grid(W=5,H=1) grid(W=6,H=1) grid(W=5,H=3) grid(W=6,H=3)",
		"example:Kanban(1..2,4)":   "kanban(1) kanban(2) kanban(4)",
		"example:kanban(N=2)":      "kanban(2)",
		"odd.net(2)":               "odd.net(2)",
		"grid.net(1,2,3)":          "grid.net(1,2,3): the net has only the parameters W and H",
		"grid.net(1,W=2)":          "grid.net(1,W=2): W is given twice",
		"grid.net(H=10)":           "grid.net(H=10), line 2: H takes a value from 1 to 9, not 10",
		"lock.net(K=2)":            `lock.net(K=2): the net has no parameter K: it has N`,
		"lock.net(5..2)":           "lock.net(5..2): the range 5..2 is empty",
		"lock.net(x)":              "lock.net(x): write whole numbers",
		"lock.net(1..99999999999)": "lock.net(1..99999999999): this stands for more than 10000 nets",
		"plain.net(2)":             "plain.net(2): the net has no parameters",
		"x.lola(2)":                "x.lola(2): only a .net file",
	} {
		sources, err := engine.Expand(t.Context(), pattern, o)
		var names []string
		for i := 0; i < len(sources) && err == nil; i++ {
			var m *engine.Model
			if m, err = engine.Load(t.Context(), sources[i], o); err == nil {
				names = append(names, m.Name())
			}
		}
		if got := strings.Join(names, " "); err == nil && got != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s gives %s and the error %v, want %s", pattern, got, err, want)
		}
	}
	for _, several := range []string{"lock.net(2..4)", "lock.net(2,3)", "example:mutex(2..3)"} {
		if _, err := engine.Load(t.Context(), several, o); err == nil || !strings.Contains(err.Error(), "only compare takes several") {
			t.Errorf("%s: %v", several, err)
		}
	}
}

func TestFormulasWithParameters(t *testing.T) {
	m := netOf(t, lockText+"pl forall\npl j\nparam M = 2\npl s<0>\npl s<1>\npl next[0]\npl next[1]\npl free[0]\nparam K = 1\npl K")
	for text, want := range map[string]string{
		"crit <= N-2":                                     "crit[0] + crit[1] + crit[2] <= 1",
		"fireable(enter) & fires(ask[N-1])":               "fireable(enter[0], enter[1], enter[2]) & fires(ask[2])",
		"forall i in 0..N-1: wait[i] -> F crit[(i-1)%N]":  "(wait[0] -> F crit[2]) & (wait[1] -> F crit[0]) & (wait[2] -> F crit[1])",
		"G exists i in N-1..0 by -2: crit[ i ] > i":       "G (crit[2] > 2 | crit[0])",
		"forall i in 0..1: exists k in i+1..1: crit[k*k]": "crit[1] & false",
		"(forall i in N..0: crit[9/i] U s<i>) | free":     "true | free",
		"forall & (exists i in 0..0: forall)":             "forall & forall",
		"s<M-1> < (N+1)/2 & s<2 & next = N%M":             "s1 < 2 & s0 + s1 < 2 & next[0] + next[1] = 1",
		"F[1..M] free & X[M] free":                        "F[1..2] free & X X free",
		"free > K":                                        `"free" > "K"`,
	} {
		got, err := m.Parse(t.Context(), text, nil)
		wanted, wantErr := m.Parse(t.Context(), want, nil)
		if err != nil || wantErr != nil || got.String() != wanted.String() {
			t.Errorf("%s gives %v, want %v; the errors are %v and %v", text, got, wanted, err, wantErr)
		}
	}
	for text, want := range map[string]string{
		"forall i in 0..N: crit[i]":                      `no place "crit[3]"`,
		"forall i in 0..N: crit[1/(1-i)]":                "division by zero (with N=3, M=2, K=1, i=1)",
		"crit[i]":                                        `"i" is not a whole number`,
		"forall i in 0..N crit[i]":                       `expected ":"`,
		"forall N in 0..1: free":                         "already a parameter",
		"forall j in 0..1: free > j":                     "also a place",
		"free / 2 > 0":                                   "cannot be divided",
		"forall i in 0..999999999999: free":              "size limit",
		"forall i in 0..9999: forall k in 0..9999: true": "size limit",
	} {
		_, err := m.Parse(t.Context(), text, nil)
		if fault, ok := errors.AsType[*engine.FormulaError](err); !ok || !strings.Contains(fault.Message, want) || fault.End > len(text) {
			t.Errorf("%s: %v, want %s", text, err, want)
		}
	}
}

func TestAFormulaGrowsWithItsNet(t *testing.T) {
	small := netOf(t, lockText)
	large, err := small.Instance(t.Context(), "4", engine.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "f.ltl")
	if err := os.WriteFile(path, []byte("crit < N\nforall i in N-1..N-1: idle[i]\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	properties, err := small.ReadProperties(t.Context(), path)
	if err != nil || len(properties) != 2 {
		t.Fatal(properties, err)
	}
	both, err := small.Parse(t.Context(), "a & b", map[string]*engine.Formula{"a": properties[0].Formula, "b": properties[1].Formula})
	if err != nil {
		t.Fatal(err)
	}
	got, err := large.Adopt(t.Context(), both)
	if err != nil || !strings.Contains(got.String(), "crit[3] <= 3") || !strings.Contains(got.String(), "idle[3]") {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestFairnessOfAFamilyIsOfEachMember(t *testing.T) {
	m := netOf(t, lockText)
	f, err := m.Parse(t.Context(), "forall i in 0..N-1: G (fires(ask[i]) -> F fires(enter[i]))", nil)
	if err != nil {
		t.Fatal(err)
	}
	for assumption, want := range map[string]engine.Verdict{
		"strong enter": engine.True, "strong {enter}": engine.False,
		"strong enter[N-3], enter[1], enter[(N+1)/2]": engine.True, "strong enter[N-1], enter[N-2]": engine.False,
	} {
		options := engine.DefaultOptions()
		options.Fairness = assumption
		if result, err := engine.Check(t.Context(), m, f, options); err != nil || result.Verdict != want {
			t.Errorf("%s: %s, %v", assumption, result.Verdict, err)
		}
	}
}

func TestMarked(t *testing.T) {
	m := netOf(t, lockText+"capacity free 2\nunit lock free crit[0] crit[1] crit[2]")
	marked, err := m.Marked("idle=0, idle[N-1]=N free = 2")
	if err != nil {
		t.Fatal(err)
	}
	if got := marked.Nodes().InitialMarking(); got[0] != 2 || got[1] != 0 || got[7] != 3 || m.Nodes().Places[0].Initial != 1 {
		t.Errorf("the marking is %v", got)
	}
	properties, _ := marked.Properties(t.Context())
	if result, err := engine.Check(t.Context(), marked, properties[0].Formula, engine.DefaultOptions()); err != nil || result.Verdict != engine.False {
		t.Errorf("with two keys: %s, %v", result.Verdict, err)
	}
	for text, want := range map[string]string{
		"": "expected a place", "fre=1": "did you mean free", "free": `expected "="`, "free=-1": "cannot hold -1", "free=3": "capacity of 2",
		"ask=1": "a transition", "free=1,,": "expected a place", "free=1.5": "unexpected character",
	} {
		if _, err := m.Marked(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", text, err, want)
		}
	}
}

// FuzzFormulaWithParameters checks that any text is refused with its place, or gives a formula that prints as itself.
func FuzzFormulaWithParameters(f *testing.F) {
	f.Add("forall i in 0..N-1: G (wait[i] -> F[0..N] exists j in i+1..N-1 by 2: crit[(j-1)%N] > s<i/2> - N/2)")
	f.Add("crit < N & fires(enter) & X[N] s<1>")
	m, err := engine.LoadText(f.Context(), "lock", lockText+"pl s<0>\npl s<1>")
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = m.Marked(text) // it must not panic
		formula, err := m.Parse(t.Context(), text, nil)
		if err != nil {
			if fault, ok := errors.AsType[*engine.FormulaError](err); !ok || fault.Start > fault.End || fault.End > len(text) {
				t.Fatalf("no span in %#v", err)
			}
		} else if _, err := m.Parse(t.Context(), formula.String(), nil); err != nil {
			t.Fatalf("%s does not parse back: %v", formula, err)
		}
	})
}

package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// expect runs a call in the working folder. Stdout must match a pattern in full, and stderr in part.
func expect(t *testing.T, status int, stdout, stderr string, args ...string) string {
	t.Helper()
	var out, errs strings.Builder
	got := Run(t.Context(), args, &out, &errs)
	if got != status || !regexp.MustCompile(`^(?:`+stdout+`)$`).MatchString(out.String()) || !strings.Contains(errs.String(), stderr) {
		t.Errorf("enpac %q: status %d, want %d\nstdout:\n%s\nwant %s\nstderr:\n%s\nwant %s", args, got, status, &out, stdout, &errs, stderr)
	}
	return out.String()
}

// lines is the pattern of the lines for results such as "id TRUE".
func lines(results ...string) string {
	pattern := ""
	for _, result := range results {
		pattern += "FORMULA " + result + " TECHNIQUES( [A-Z_]+)+\n"
	}
	return pattern
}

const anything = `(?s:.*)`

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// inInstance moves to a contest folder. Its net passes a token from p to q, where it stays.
// Each bound, such as p<=1, becomes a formula of LTLCardinality that says that it always holds.
func inInstance(t *testing.T, bounds ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	write(t, "model.pnml", `<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">
<place id="p"><initialMarking><text>1</text></initialMarking></place><place id="q"/><place id="count"/>
<transition id="go"/><arc id="a" source="p" target="go"/><arc id="b" source="go" target="q"/>
<transition id="tick"/><arc id="c" source="q" target="tick"/><arc id="d" source="tick" target="q"/>
</page></net></pnml>`)
	properties := ""
	for i, bound := range bounds {
		place, most, _ := strings.Cut(bound, "<=")
		properties += fmt.Sprintf(`<property><id>n-%d</id><formula><all-paths><globally><integer-le>
<tokens-count><place>%s</place></tokens-count><integer-constant>%s</integer-constant>
</integer-le></globally></all-paths></formula></property>`, i, place, most)
	}
	write(t, "LTLCardinality.xml", "<property-set>"+properties+"</property-set>")
}

func TestChoosingFormulas(t *testing.T) {
	inInstance(t, "p<=1", "q<=0")
	write(t, "mine.ltl", "F G q\nG p\n")
	expect(t, 0, lines("n-0 TRUE", "n-1 FALSE"), "", "check", ".")
	write(t, "legacy.ltl", "G \xd1\xe5\xf2\xfc\n")
	expect(t, 1, lines("legacy-00 CANNOT_COMPUTE"), "read as Windows-1252", "check", ".", "--formulas", "legacy.ltl")
	expect(t, 0, lines("n-1 FALSE"), "", "check", ".", "--exam", "ltlcardinality", "--index", "1")
	expect(t, 0, lines("n-0 TRUE"), "", "check", ".", "--index", "0")
	expect(t, 0, lines("mine-01 FALSE"), "", "check", "model.pnml", "--formulas", "mine.ltl", "--index", "1")
	expect(t, 0, lines("formula-00 TRUE", "formula-01 FALSE"), "", "check", ".", "--formula", "tokens(p, q) = 1", "--formula", "q")
	expect(t, 0, lines("formula-00 TRUE"), "", "check", "example:philosophers(3)", "--formula", "exclusion")
}

func TestAFaultyFormulaDoesNotStopTheOthers(t *testing.T) {
	inInstance(t, "p<=1", "nowhere<=1", "q<=0")
	expect(t, 1, lines("n-0 TRUE", "n-1 CANNOT_COMPUTE", "n-2 FALSE"), "LTLCardinality.xml, line 4", "check", ".")
	expect(t, 0, lines("n-2 FALSE"), "", "check", ".", "--exam", "LTLCardinality", "--index", "2")
	expect(t, 1, lines("formula-00 CANNOT_COMPUTE"), "line 1: G é\n            ^", "check", ".", "--formula", "G é")
}

func TestBadInputIsStatus1(t *testing.T) {
	inInstance(t, "p<=1", "p<=1")
	write(t, "broken.pnml", "<pnml>\n<net></pnml>")
	for cause, call := range map[string]string{
		"missing.pnml":        "check missing.pnml",
		"broken.pnml, line 2": "states broken.pnml",
		"missing.ltl":         "check . --formulas missing.ltl",
		"no formulas":         "check example:kanban --exam LTLFireability",
		"are 0 to 1":          "check . --index 2",
		"no formula 2":        "check . --exam LTLCardinality --index 2",
		"other":               "check . --net other",
		"nupn":                "states . --set encoding=nupn",
	} {
		expect(t, 1, "", cause, strings.Fields(call)...)
	}
}

func TestWrongCallIsStatus2(t *testing.T) {
	for cause, call := range map[string]string{
		"Did you mean":            "chek x",
		"needs a SOURCE":          "check",
		`"F" is one too many`:     "check x F p",
		"write --formula before":  "check x p",
		"unknown flag":            "states x --formula p",
		"cannot be used together": "check x --formula p --exam LTLCardinality",
		"--formulas is empty":     "check x --formulas=",
		"counts from 0":           "check x --index -1",
		"enpac checks LTL":        "check x --exam CTLCardinality",
		"timeout cannot be":       "check x --timeout soon",
		"preset cannot be":        "states x --preset fast",
		"write KEY=VALUE":         "check x --set dyn",
		"unknown setting":         "check x --set speed=9",
		"the total time":          "LTLFireability --total off",
		`unknown command "x"`:     "version x",
	} {
		expect(t, 2, "", cause, strings.Fields(call)...)
	}
}

func TestLimitsGiveNoVerdictAndStatus0(t *testing.T) {
	const large = "example:kanban(30)"
	expect(t, 0, lines("formula-00 CANNOT_COMPUTE", "formula-01 TRUE"), "memory", "check", large, "--preset=ori", "--memory=1MB", "--formula=G F !deadlock", "--formula=true")
	expect(t, 0, lines("formula-00 CANNOT_COMPUTE"), "timeout while loading", "check", large, "--timeout=0.000001ms", "--formula=true")
	expect(t, 0, lines("LTLCardinality-03 CANNOT_COMPUTE"), "timeout", "check", large, "--timeout=0.000001ms", "--exam=LTLCardinality", "--index=3")
	expect(t, 0, "STATE_SPACE CANNOT_COMPUTE\n", "timeout", "states", large, "--preset=enpac", "--timeout=20ms")
	expect(t, 0, `{"complete":false,"reason":"timeout while loading".*\n`, "", "states", large, "--timeout=0.000001ms", "--json")
}

func TestInterruptIsStatus130(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, command := range []string{"check", "states"} {
		var out strings.Builder
		if status := Run(ctx, []string{command, "example:kanban"}, &out, &out); status != 130 || !strings.Contains(out.String(), "CANNOT_COMPUTE") {
			t.Errorf("%s: status %d after\n%s", command, status, &out)
		}
	}
}

func TestCheckJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "once.net", "pl p (1)\ntr t p -> q\n")
	// The preset comes last, and must not undo the switch.
	line := expect(t, 0, `{.*}\n`, "", "check", "once.net", "--formula=G F p", "--json", "--set=drw=on", "--preset=ori")
	var got map[string]json.RawMessage
	if err := json.Unmarshal([]byte(line), &got); err != nil {
		t.Fatal(err)
	}
	for key, want := range map[string]string{
		"id": `"formula-00"`, "verdict": `"FALSE"`, "reason": `""`, "markings": "2", "techniques": `["DRW"]`,
		"counterexample": `{"prefix":["t"],"cycle":[],"end":"deadlock"}`,
	} {
		if string(got[key]) != want {
			t.Errorf("%s is %s, want %s", key, got[key], want)
		}
	}
	if slices.ContainsFunc([]string{"product_states", "seconds", "memory_bytes", "encoding"}, func(key string) bool { return got[key] == nil }) {
		t.Errorf("a field is missing from %s", line)
	}
}

func TestStates(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "two.net", "pl p (2)\npl r (1)\ntr t p -> q*3\n")
	expect(t, 0, `STATE_SPACE STATES 3 TECHNIQUES .+
STATE_SPACE TRANSITIONS 2 TECHNIQUES .+
STATE_SPACE MAX_TOKEN_IN_PLACE 6 TECHNIQUES .+
STATE_SPACE MAX_TOKEN_PER_MARKING 7 TECHNIQUES .+
`, "", "states", "two.net")
	expect(t, 0, `{"complete":true,.*"markings":3,.*"edges":2,"dead_markings":1,.*}\n`, "", "states", "two.net", "--json")
	expect(t, 0, `{"complete":true,.*"markings":"17263002294682342171","edges":"267046378214105145370","dead_markings":0}\n`, "",
		"states", "example:kanban(100)", "--json")
}

func TestShellCompletion(t *testing.T) {
	expect(t, 0, anything+"complete .*enpac"+anything, "", "completion", "bash")
	expect(t, 0, "example:philosophers\t.*\n:4\n", "", "__complete", "check", "example:phil")
	expect(t, 0, anything+"\nori\n"+anything, "", "__complete", "states", "--preset", "")
	expect(t, 0, anything+"\ndyn=off\t"+anything, "", "__complete", "check", "--set", "")
}

func TestStatusLineIsClearedBeforeOutput(t *testing.T) {
	var terminal strings.Builder
	status := &statusLine{terminal: &terminal}
	status.show("long\x1b\ntext")
	status.show("□")
	fmt.Fprint(status.around(&terminal), "result\n")
	status.show("")
	if got, want := terminal.String(), "long text\r□        \r \rresult\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

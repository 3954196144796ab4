package session

import (
	"slices"
	"strings"
	"testing"
)

func typingNotebook(t *testing.T) notebook {
	t.Helper()
	n := newNotebook(t, "load example:mutex as lock", "net names\npl {two words} (2)\npl täble\npl G\ntr take {two words}*2 -> täble", "let taken = täble")
	n.write("nets/one.pnml", "")
	n.write("my nets/two b.pnml", "")
	n.write("other.csv", otherTool)
	n.write("contest/Tiny-PT-1.tgz", "")
	t.Setenv("ENPAC_MCC", n.config.Dir+"/contest")
	n.run("results other.csv as theirs")
	return n
}

// cursorIn returns the code without its ‸, and where that stood; by default at the end.
func cursorIn(code string) (string, int) {
	before, after, _ := strings.Cut(code, "‸")
	return before + after, len(before)
}

func TestComplete(t *testing.T) {
	n := typingNotebook(t)
	for typed, want := range map[string][]string{
		"co":                         {"compare"},
		"help\n%CH":                  {"help\n%check"},
		"show env":                   {"show environment"},
		"plot ":                      {"plot scatter", "plot cactus", "plot scaling", "plot paper"},
		"plot scatter m":             {"plot scatter memory"},
		"plot scatter time by=e":     {"plot scatter time by=encoding"},
		"plot cactus from=":          {"plot cactus from=theirs"},
		"plot cactus x=":             {"plot cactus x=other"},
		"help plot c":                {"help plot cactus"},
		"set tim":                    {"set timeout"},
		"set encoding n":             {"set encoding nupn"},
		"set dyn=o":                  {"set dyn=on", "set dyn=off"},
		"set preset dyn+hb":          {"set preset dyn+hba"},
		"compare\n  jou":             {"compare\n  journal="},
		"compare presets=ori, en":    {"compare presets=ori, enpac"},
		"compare nets=nets/,lo":      {"compare nets=nets/,lock"},
		"compare formulas=ta":        {"compare formulas=taken"},
		"use l":                      {"use lock"},
		"load example:ph":            {"load example:philosophers(5)"},
		"load mcc:2020/T":            {"load mcc:2020/Tiny-PT-1"},
		"load example:mutex($":       {"load example:mutex($N"},
		"load ne":                    {"load nets/"},
		"load nets/":                 {"load nets/one.pnml"},
		"load my":                    {`load "my nets"/`},
		`load "my nets"/t`:           {`load "my nets"/"two b.pnml"`},
		`load "my nets/two `:         {`load "my nets/two b.pnml"`},
		"load nets/one.pnml ":        {"load nets/one.pnml as", "load nets/one.pnml net="},
		"results o‸ as x":            {"results other.csv as x"},
		"save exp":                   {"save experiment"},
		"check al":                   {"check all"},
		"check G !(tä‸ & true)":      {"check G !(täble & true)"},
		"check G ta":                 {"check G taken"},
		"check G tw":                 {`check G "two words"`},
		`check G "two w`:             {`check G "two words"`},
		"check G fireable(t":         {"check G fireable(take"},
		"check fireable(take, t":     {"check fireable(take, take"},
		"let x = tokens(":            {`let x = tokens("two words"`, "let x = tokens(täble", `let x = tokens("G"`},
		"check fireable(take) & dea": {"check fireable(take) & deadlock"},
		"check G täble timeo":        {"check G täble timeout="},
		"check G täble encoding=sa":  {"check G täble encoding=safe"},
		"check G täble # ta":         nil,
		"net n\npl p\nch":            nil,
		"nonsense t":                 nil,
	} {
		code, cursor := cursorIn(typed)
		completion := n.Complete(code, cursor)
		got := namesOf(completion.Matches, func(match string) string { return code[:completion.Start] + match + code[completion.End:] })
		if !slices.Equal(got, want) {
			t.Errorf("%q completes to %q, want %q", typed, got, want)
		}
	}
}

func TestCompleteFamiliesAndQuantifiers(t *testing.T) {
	n := newNotebook(t, "net lock\nfor i in 0..1\npl idle<i> (1)\ntr enter[i] idle<i> -> crit[i]\nend")
	for typed, want := range map[string][]string{
		"check G cr":                 {"crit", "crit[0]", "crit[1]"},
		"check G id":                 {"idle", "idle0", "idle1"},
		"check F fires(en":           {"enter", "enter[0]", "enter[1]"},
		"fair weak en":               {"enter", "enter[0]", "enter[1]"},
		"check fo":                   {"forall"},
		"check forall i in 0..1: ex": {"exists"},
		"check F fin":                {"final"},
	} {
		if got := n.Complete(typed, len(typed)).Matches; !slices.Equal(got, want) {
			t.Errorf("%q completes to %q, want %q", typed, got, want)
		}
	}
	mustHave(t, n.Inspect(cursorIn("check G cr‸it")).Text, "the tokens in the 2 places of this family")
}

func TestInspect(t *testing.T) {
	n := typingNotebook(t)
	for typed, want := range map[string]string{
		"che‸ck G p":                   "check WHAT",
		"check F‸ täble":               "F f:",
		"check ":                       "check WHAT",
		"plot sca‸tter":                "one point for each",
		"compare jo‸bs=2":              "jobs:",
		"compare jobs=2":               "jobs:",
		"set time‸out 5":               "time limit",
		"check G tä‸ble":               "place täble initially 0 tokens filled by take",
		`check G "two‸ words"`:         "2 tokens",
		`check G "two words"`:          "2 tokens",
		"check fireable(take‸)":        "takes two words*2 gives täble",
		"check fireable(":              "one of the transitions",
		"check taken U‸ true":          "until",
		"check F taken":                "taken täble",
		"load example:phil‸osophers":   "dining",
		"load example:philosophers(9)": "dining",
		"use lock":                     "8 places",
	} {
		help := n.Inspect(cursorIn(typed))
		if mustHave(t, help.Text, want); help.HTML == "" {
			t.Errorf("%q has no help in HTML", typed)
		}
	}
	if help := n.Inspect("nonsense", 3); help.Text != "" {
		t.Errorf("nonsense has the help %q", help.Text)
	}
}

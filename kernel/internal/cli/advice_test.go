package cli

import "testing"

func TestAdviceNamesFlags(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "my net=2.pnml", `<pnml><net id="a net=1"><place id="p"/></net><net id="b"><place id="q"/></net></pnml>`)
	write(t, "one.net", "pl p (1)\n")
	expect(t, 1, "", `my net=2.pnml: the file has several independent nets, and none is selected: pick one of "a net=1", "b" with --net ID`,
		"states", "my net=2.pnml")
	expect(t, 0, anything, "", "states", "my net=2.pnml", "--net", "b")
	expect(t, 1, "", "leave out --net\n", "check", "one.net", "--net", "other")
	expect(t, 1, "", "compare has no --net", "compare", "./my net=2.pnml")
	expect(t, 1, "", "name some with --formulas", "compare", "one.net")
	expect(t, 1, "", "--on slurm needs --journal FILE, in", "compare", "example:mutex", "--on", "slurm")

	const advice, want = "try encoding=auto or timeout=20s, not x=1\n G net=1", "try --set encoding=auto or --timeout 20s, not x=1\n G net=1"
	if got := inFlags(checkCommand(), advice); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := inFlags(runCommand(), advice); got != advice {
		t.Errorf("advice on a cell became %q", got)
	}
}

func TestAFormulaAboutTheInitialMarkingSaysSo(t *testing.T) {
	expect(t, 0, lines("formula-00 TRUE"), "initial marking only. For every reachable marking, write --formula 'G !deadlock'",
		"check", "example:philosophers(2)", "--formula", "!deadlock")
}

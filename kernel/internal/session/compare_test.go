package session

import (
	"strings"
	"testing"
)

const otherTool = "net,formula,preset,verdict,seconds\nmutex(2),exclusion,other,TRUE,0.5\nmutex(2),progress,other,TRUE,2\n"

func TestCompareToFigures(t *testing.T) {
	n := newNotebook(t, "load example:mutex")
	const compare = "compare as ours presets=ori,dyn journal=runs.jsonl"
	n.run(compare, "8 runs", "mutex(2) no_starvation FALSE")
	n.run(compare, "8 runs, 8 of them from the journal")
	n.fail("save runs.jsonl", "runs.jsonl", "is the journal")

	if out := n.run("plot scatter MEMORY title=\"A title\" size=10x8cm"); !strings.Contains(out.outputs[0].SVG, "A title") {
		t.Errorf("no chart with its title in %v", out.outputs)
	}
	n.fail("plot scatter size=big", "big", "size cannot be")
	n.fail("plot cactus greyscale=on", "greyscale", "did you mean grey?")
	n.fail("plot cactus y=ori", "y", "no key of plot cactus")
	n.run("table dyn\nsave table.csv\nsave experiment runs.csv\nsave out/figure.pdf", "Saved the table", "Saved the experiment", "Saved the figure")
	if !strings.HasPrefix(n.read("out/figure.pdf"), "%PDF") || strings.Count(n.read("runs.csv"), "\n") != 9 {
		t.Error("the figure or the runs were not saved")
	}

	n.write("other.csv", otherTool)
	n.run("results runs.csv", "8 runs from runs.csv")
	n.run("table dyn\nsave again.csv")
	if n.read("table.csv") != n.read("again.csv") {
		t.Error("the saved runs give another table")
	}
	n.run("results other.csv as theirs\ntable summary from=ours,theirs", "other")
	n.fail("plot cactus from=ours,thiers", "ours,thiers", "did you mean theirs?")
}

func TestCompareTakesTypedNetsAndFormulas(t *testing.T) {
	n := newNotebook(t, lamp, "let blinks = G F on\nlet lit = on", "load example:mutex")
	n.run("compare nets=lamp presets=ori", "1 run", "lamp blinks TRUE")
	n.run("use lamp\ncompare presets=enpac formulas=lit,\n  \"F G on\"", "lamp lit FALSE", "lamp F G on FALSE")
}

func TestRecordedRunsStandInUntilARerun(t *testing.T) {
	n := newNotebook(t)
	n.write("other.csv", otherTool)
	n.run("compare as old nets=gone.net recorded=other.csv\ntable summary from=old", "2 runs from other.csv")
	n.run("compare nets=example:mutex presets=ori recorded=other.csv rerun=on", "4 runs", "no_starvation FALSE")
	n.fail("compare nets=gone.net recorded=other.csv rerun=maybe", "maybe", "write on or off")
	n.fail("compare nets=gone.net recorded=other.csv repeat=x", "x", "repeat cannot be")
}

func TestDisagreementsComeFirst(t *testing.T) {
	n := newNotebook(t, "load example:mutex")
	n.write("other.csv", strings.Replace(otherTool, "TRUE", "FALSE", 1))
	n.write("verdicts.tsv", "net\tformula\tverdict\nmutex(2)\texclusion\tFALSE\n")
	n.run("results other.csv as theirs")
	for _, code := range []string{"compare as ours presets=ori formulas=exclusion expect=verdicts.tsv", "plot cactus from=ours,theirs"} {
		if text := n.run(code, "exclusion").text(); !strings.HasPrefix(text, "The verdicts disagree on 1 formula") {
			t.Errorf("%s shows:\n%s", code, text)
		}
	}
}

func TestAnInterruptKeepsTheFinishedRuns(t *testing.T) {
	n := newNotebook(t, endless, "let quick = G on\nlet slow = G F fireable(u)")
	out := n.interrupt("compare presets=enpac timeout=60 journal=runs.jsonl", func(progress string) bool {
		return strings.Contains(progress, "1 of 2 runs") && strings.Contains(progress, "left")
	})
	mustHave(t, out.text(), "kept 1 of 2 runs", "endless quick TRUE", "missing from runs.jsonl")
	n.run("save kept.csv\nresults kept.csv", "1 run from")
}

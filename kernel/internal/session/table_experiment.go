package session

import (
	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/plots"
)

func experimentCommands() []command {
	return []command{{
		name: "compare", arguments: "[as NAME] [key=value ...]", run: runCompare, keys: append(experiment.Keys(), recordedKeys...), takesSettings: true,
		summary: "runs an experiment: each formula of each net under each preset",
		details: []string{
			"Lists have commas between their items, and any setting is a key too. Verdicts that disagree are reported above everything else. " +
				"An interrupt keeps the runs that have finished.",
		},
		example: "compare as locks nets=example:mutex(3),example:peterson(2)\n  presets=ori,enpac timeout=10s journal=locks.jsonl",
	}, {
		name: "cancel", arguments: "JOURNAL", run: runCancel, complete: completeFile,
		summary: "stops the Slurm jobs that `compare on=slurm` has submitted for a journal",
		details: []string{"An interrupt only stops the watching: the jobs go on, and the same `compare` attaches to them again."},
		example: "cancel runs.jsonl",
	}, {
		name: "results", arguments: "FILE [as NAME] [key=value ...]", run: runResults, complete: completeFile,
		summary: "reads the runs in a journal or a CSV file, without running anything",
		keys: []engine.Setting{
			{Key: "charset", Help: "the code page of a file that is not in Unicode",
				Choices: []string{"windows-1250", "windows-1251", "windows-1252", "gbk", "big5", "shift_jis", "euc-kr"}},
			{Key: "dates", Help: "whether day or month comes first in a date such as 03/04/2026", Choices: []string{"dmy", "mdy"}},
		},
		example: "results runs.jsonl as ours\nresults other.csv as theirs\nplot cactus from=ours,theirs",
	}}
}

func figureCommands() []command {
	const (
		common = " nets formulas fair labels title"
		looks  = common + " log legend size font grey"
		axes   = " xlabel ylabel xlim ylim"
	)
	table := func(subject, summary, keys string) command {
		return command{
			name: "table " + subject, arguments: "[key=value ...]", run: runTable, keys: plotKeys(keys + common),
			summary: summary, example: "results runs.jsonl\ntable " + subject + "\nsave " + subject + ".tex",
		}
	}
	return []command{{
		name: "plot scatter", arguments: "[time|memory|states] [key=value ...]", run: plottingMeasure(plots.Scatter), complete: completeMeasure,
		keys:    plotKeys("x y by" + axes + looks),
		summary: "draws the baseline against the other presets, one point for each formula and preset",
		details: []string{"A point above the diagonal is a gain. A run that hit a limit stands on the edge, and a small mark is within noise. The default measure is time."},
		example: "results runs.jsonl\nplot scatter time x=dyn,drw size=column\nsave figures/time.pdf",
	}, {
		name: "plot cactus", arguments: "[time|memory|states] [key=value ...]", run: plottingMeasure(plots.CactusOf), complete: completeMeasure,
		keys:    plotKeys("x by" + axes + looks),
		summary: "draws how many formulas each preset solves within a time, a memory or a number of states",
		example: "results runs.jsonl\nplot cactus title=\"Solved formulas\"\nplot cactus memory labels=ori:Baseline",
	}, {
		name: "plot scaling", arguments: "[time|memory|states] [key=value ...]", run: plottingMeasure(plots.Scaling), complete: completeMeasure,
		keys:    plotKeys("x param" + axes + looks),
		summary: "draws a line for each preset against the size of a net, with a panel for each family of nets",
		details: []string{"The size is the number in a net's name, as in `kanban(5)`, `lock(N=5)` or `Kanban-PT-00005`. " +
			"A point is the total over the net's formulas, or for memory the most that one of them took."},
		example: "compare nets=example:mutex(2),example:mutex(3),example:mutex(4) presets=ori,enpac\nplot scaling states\nsave scaling.tikz",
	}, {
		name: "plot paper", arguments: "[key=value ...]", run: plotting(plots.Paper), keys: plotKeys("y" + looks),
		summary: "draws the paper's four panels: DRW by encoding, and DYN and HBA, against ORI in time and memory",
		example: "results runs.jsonl\nplot paper grey=on",
	},
		table("dyn", "sets DYN beside ORI, as the paper's table does", "x y top"),
		table("drw", "sets DRW beside ORI by encoding, as the paper's table does", "x y top"),
		table("hba", "sets HBA beside ORI, as the paper's table does", "x y top"),
		table("summary", "counts what each preset solved, and gives its ratios to the baseline", "x y"),
	}
}

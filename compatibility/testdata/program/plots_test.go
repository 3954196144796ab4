package study_test

import (
	"fmt"
	"io"
	"log"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/plots"
)

func twoRuns() []experiment.Record {
	ori := experiment.Record{
		Net: "ring", Formula: "live", Preset: "ori",
		Verdict: engine.True, Outcome: experiment.Solved, Seconds: 3, MemoryBytes: 64 << 20,
	}
	dyn := ori
	dyn.Preset, dyn.Seconds, dyn.MemoryBytes = "dyn", 2, 16<<20
	return []experiment.Record{ori, dyn}
}

func ExampleScatter() {
	var options plots.Options
	if err := options.Set("size", "8cm"); err != nil {
		log.Fatal(err)
	}
	figure, err := plots.Scatter(twoRuns(), "time", options)
	if err != nil {
		log.Fatal(err)
	}
	if err := figure.Write(io.Discard, "pdf"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(figure)
	// Output: Scatter chart of time: ORI against DYN, 1 point
}

func ExampleNewTable() {
	table, err := plots.NewTable(twoRuns(), "dyn", plots.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(table)
	// Output:
	//                      Time (s)   Memory (MB)       Ratio
	// Net     Formula  T_ORI  T_DYN  M_ORI  M_DYN    ∇T    ∇M
	// -------------------------------------------------------
	// ring    live      3.00   2.00   64.0   16.0  1.50  4.00
	// -------------------------------------------------------
	// Arithmetic mean   3.00   2.00   64.0   16.0  1.50  4.00
	// Geometric mean    3.00   2.00   64.0   16.0  1.50  4.00
	//
	// A ratio is ORI over DYN.
}

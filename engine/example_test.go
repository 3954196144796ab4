package engine_test

import (
	"context"
	"fmt"
	"log"

	"enpac/engine"
)

func ExampleCheck() {
	ctx := context.Background()
	model, err := engine.LoadText(ctx, "lamp", "pl off (1)\ntr up off -> on\ntr down on -> off")
	if err != nil {
		log.Fatal(err)
	}
	options := engine.DefaultOptions()
	if err := options.Set("preset", "enpac"); err != nil {
		log.Fatal(err)
	}
	for _, text := range []string{"G F on", "F G on"} {
		formula, err := model.Parse(ctx, text, nil)
		if err != nil {
			log.Fatal(err)
		}
		result, err := engine.Check(ctx, model, formula, options)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(text, result.Verdict)
		if result.Verdict == engine.False {
			fmt.Println(len(result.Counterexample.Cycle), "transitions repeat for ever")
		}
	}
	// Output:
	// G F on TRUE
	// F G on FALSE
	// 2 transitions repeat for ever
}

func ExampleStates() {
	ctx := context.Background()
	model, err := engine.Load(ctx, "example:kanban(1)", engine.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	space, err := engine.States(ctx, model, engine.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(space.Markings, "markings,", space.Edges, "edges")
	// Output: 160 markings, 616 edges
}

func ExampleFind() {
	ctx := context.Background()
	model, err := engine.Load(ctx, "example:mutex", engine.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	condition, err := model.Parse(ctx, "crit0", nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Find(ctx, model, condition, engine.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Witness.Prefix, result.Shortest)
	// Output: TRUE [request0 enter0] true
}

func ExampleExamination() {
	ctx := context.Background()
	model, err := engine.Load(ctx, "example:philosophers(5)", engine.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	properties, err := model.Properties(ctx)
	if err != nil {
		log.Fatal(err)
	}
	exam := engine.NewExamination(properties)
	for _, p := range properties {
		result, err := exam.Check(ctx, model, p.Formula, engine.DefaultOptions())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(p.ID, result.Verdict)
	}
	exam.Close()
	// Output:
	// exclusion TRUE
	// progress TRUE
	// no_deadlock FALSE
	// no_starvation FALSE
}

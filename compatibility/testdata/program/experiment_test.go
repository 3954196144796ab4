package study_test

import (
	"context"
	"fmt"
	"log"

	"enpac/engine"
	"enpac/engine/experiment"
)

func ExampleRun() {
	spec := experiment.NewSpec(engine.DefaultOptions())
	for key, value := range map[string]string{
		"nets": "example:philosophers(3)", "formulas": "G F eat0", "presets": "ori,dyn+drw", "repeat": "3",
	} {
		if err := spec.Set(key, value); err != nil {
			log.Fatal(err)
		}
	}
	report, err := experiment.Run(context.Background(), spec, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range experiment.Medians(report.Records) {
		fmt.Println(r.Net, r.Preset, r.Verdict)
	}
	// Output:
	// philosophers(3) ori FALSE
	// philosophers(3) dyn+drw FALSE
}

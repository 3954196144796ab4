package session

import "testing"

const producer = "net producer\npl s (1)\ntr make s -> s buf"

func TestAnUnboundedNetSaysSoUnderEveryPreset(t *testing.T) {
	n := newNotebook(t, producer)
	for _, preset := range []string{"ori", "enpac", "best"} {
		n.run("states preset="+preset, "inf", "buf is unbounded", "a cycle of 1 step for ever")
	}
	n.run("next 3", "buf×3", "with more tokens")
	n.run("show trace", "It shows unboundedness", "Each round adds tokens to buf")
}

func TestAGrowingCounterexampleCanBeFollowedAndExplained(t *testing.T) {
	n := newNotebook(t, producer)
	n.run("check G F (buf = 0)", "FALSE", "1 step, then a cycle of 1 step for ever. Each round adds tokens to buf")
	n.run("goto cycle\nnext 4", "buf×5")
	n.run("why", "Each turn adds tokens to")
}

func TestAnUnboundedSumComesWithItsPumps(t *testing.T) {
	n := newNotebook(t, producer+"\ntr stop s -> shop\ntr sell shop buf -> shop sold")
	n.run("max buf", "inf", "Each round adds tokens to buf")
	n.run("next 2", "buf×2")
	n.run("why", "raises the sum each time")
	n.run("max sold", "inf", "Cycle 1 fills buf", "Cycle 2 fills sold")
	n.run("why", "The last one raises the sum")
}

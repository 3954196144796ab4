package cli

import (
	"context"
	"os"
	"strings"
	"testing"
)

func TestBenchKitLinesWithoutAnAnswer(t *testing.T) {
	inInstance(t, "p<=1", "nowhere<=1")
	examine := func(exam, seconds string, status int, stdout, stderr string) {
		t.Helper()
		t.Setenv("BK_EXAMINATION", exam)
		t.Setenv("BK_TIME_CONFINEMENT", seconds)
		expect(t, status, stdout, stderr, "benchkit")
	}
	examine("LTLCardinality", "600", 1, lines("n-0 TRUE")+"FORMULA n-1 CANNOT_COMPUTE\n", "nowhere")
	examine("StateSpace", "600", 0, "(STATE_SPACE [A-Z_]+ [0-9]+ TECHNIQUES( [A-Z_]+)+\n){4}", "")
	examine("CTLFireability", "600", 0, "DO_NOT_COMPETE\n", "")
	examine("LTLFireability", "600", 1, "CANNOT_COMPUTE\n", "LTLFireability")
	examine("", "600", 2, "", "set BK_EXAMINATION")
	for _, exam := range []string{"LTLCardinality", "StateSpace"} {
		examine(exam, "0.000001ms", 0, "CANNOT_COMPUTE\n", "timeout")
		examine(exam, "soon", 2, "CANNOT_COMPUTE\n", "BK_TIME_CONFINEMENT")
	}
	if err := os.Remove("model.pnml"); err != nil {
		t.Fatal(err)
	}
	examine("StateSpace", "600", 1, "CANNOT_COMPUTE\n", "model.pnml")
}

func TestBenchKitSpeaksWhenItIsStopped(t *testing.T) {
	inInstance(t, "p<=1")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, exam := range []string{"LTLCardinality", "StateSpace"} {
		t.Setenv("BK_EXAMINATION", exam)
		var out, errs strings.Builder
		if status := Run(ctx, []string{"benchkit"}, &out, &errs); status != 130 || out.String() != "CANNOT_COMPUTE\n" {
			t.Errorf("%s: status %d after\n%s%s", exam, status, &out, &errs)
		}
	}
}

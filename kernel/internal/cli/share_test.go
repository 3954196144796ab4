package cli

import "testing"

func TestSeveralFormulasShareUnderBestAlone(t *testing.T) {
	// The run that violates the first formula violates the second too.
	inInstance(t, "q<=0", "p<=0")
	const sharing = "FORMULA n-0 FALSE TECHNIQUES [A-Z ]+\nFORMULA n-1 FALSE TECHNIQUES DYN DRW HBA SHARE\n"
	t.Setenv("BK_EXAMINATION", "LTLCardinality")
	for _, call := range [][]string{{"check", "."}, {"check", ".", "--exam", "LTLCardinality"}, {"LTLCardinality"}, {"benchkit"}} {
		expect(t, 0, sharing, "", call...)
	}
	first := expect(t, 0, lines("n-0 FALSE"), "", "check", ".", "--index", "0")
	second := expect(t, 0, lines("n-1 FALSE"), "", "check", ".", "--index", "1")
	expect(t, 0, first+second, "", "check", ".", "--preset", "best-share")
}

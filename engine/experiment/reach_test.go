package experiment_test

import (
	"archive/tar"
	"strings"
	"testing"
)

func TestReachabilityExaminationsRunWhenNamed(t *testing.T) {
	var archive strings.Builder
	members := tar.NewWriter(&archive)
	for _, file := range [][2]string{
		{"model.pnml", "pl p (1)\ntr t p -> q"}, {"LTLCardinality.txt", "F q"}, {"ReachabilityCardinality.txt", "EF (q > 1)\nEF q"},
	} {
		check(t, members.WriteHeader(&tar.Header{Name: "once/" + file[0], Size: int64(len(file[1]))}))
		_, err := members.Write([]byte(file[1]))
		check(t, err)
	}
	check(t, members.Close())
	dir := t.TempDir()
	write(t, dir, "once.tar", archive.String())
	write(t, dir, "set.tsv", "once.tar\tReachabilityCardinality\t1\nonce.tar\tReachabilityDeadlock\n")
	for want, options := range map[string][]string{
		"LTLCardinality[0] TRUE;": {"nets=once.tar", "formulas=all"},
		"ReachabilityCardinality[0] FALSE;ReachabilityCardinality[1] TRUE;": {"nets=once.tar", "formulas=ReachabilityCardinality"},
		"ReachabilityCardinality[1] TRUE;ReachabilityDeadlock[0] TRUE;":     {"nets=set.tsv"},
		"ReachabilityCardinality[1] TRUE;":                                  {"nets=set.tsv", "formulas=ReachabilityCardinality"},
	} {
		got := ""
		for _, r := range run(t, specIn(t, dir, append(options, "presets=enpac")...)).Records {
			got += r.Formula + " " + string(r.Verdict) + ";"
		}
		if got != want {
			t.Errorf("%v: got %s, want %s", options, got, want)
		}
	}
}

package oracle

import (
	"slices"
	"strings"
	"testing"
)

func TestRead(t *testing.T) {
	for text, want := range map[string][]Known{
		"K-PT-5 LTLCardinality\r\nFORMULA K-PT-5-03 TRUE TECHNIQUES ORACLE2020\r\n" +
			"K-PT-5 UpperBounds\nFORMULA K-PT-5-00 7 TECHNIQUES ORACLE2020\n" +
			"./run.sh K-PT-5 LTLFireability\nFORMULA K-PT-5-LTLFireability-10 ? TECHNIQUES ORACLE2020\n": {
			{"K-PT-5", "LTLCardinality[3]", "TRUE", "", false}, {"K-PT-5", "UpperBounds[0]", "", "7", false}, {"K-PT-5", "LTLFireability[10]", "UNKNOWN", "", false},
		},
		"instance\texamination\tindex\tverdict\tfirm\nK\tLTLCardinality\t0\tFALSE\tyes\nK\tLTLCardinality\t1\tTRUE\tno\n": {
			{"K", "LTLCardinality[0]", "FALSE", "", false}, {"K", "LTLCardinality[1]", "TRUE", "", true},
		},
		"net,formula,verdict\nmutex,exclusion,true\n": {{"mutex", "exclusion", "TRUE", "", false}},
	} {
		if got, err := Read("o", text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "o: it holds no verdict",
		"net,formula,verdict\n,f,TRUE":        "o:2: a verdict needs a net",
		"FORMULA K-00 TRUE":                   "o:1: this is neither an oracle file",
		"K LTLCardinality\nFORMULA safe TRUE": "o:2: the id safe does not end in",
		"K LTLCardinality\nFORMULA K-00 42":   `o:2: the verdict cannot be "42"`,
		"net,index,verdict\nK,x,TRUE":         "o:2: ",
	} {
		if _, err := Read("o", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

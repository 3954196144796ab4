package kernel

import (
	"path/filepath"
	"strings"
	"testing"

	"enpac/internal/testenv"
)

func TestBenchKitOnAContestInstance(t *testing.T) {
	archive, u := testenv.Shared(t, "mcc2020", "nets", "Dekker-PT-010.tgz"), newUser(t)
	t.Parallel()
	u.run("tar", "xzf", archive, "--strip-components=1")
	u.env = append(u.env, "BK_BIN_PATH="+filepath.Dir(u.download()), "BK_TIME_CONFINEMENT=600")
	examine := func(examination string) string {
		return u.run("env", "BK_EXAMINATION="+examination, u.must(filepath.Abs("../BenchKit_head.sh")))
	}
	wantIn(t, examine("StateSpace"), "STATE_SPACE STATES 6144 TECHNIQUES ")
	wantIn(t, examine("CTLFireability"), "DO_NOT_COMPETE\n")
	answers := examine("LTLFireability")
	if strings.Count(answers, "FORMULA Dekker-PT-010-") != 16 || strings.Contains(answers, "CANNOT_COMPUTE") {
		t.Errorf("the answers are\n%s", answers)
	}
	if line := u.read("boolresult.txt"); len(line) != 17 || strings.Count(line, "T") != strings.Count(answers, " TRUE ") {
		t.Errorf("boolresult.txt holds %q", line)
	}
}

func TestBenchKitWithoutTheProgram(t *testing.T) {
	u := newUser(t)
	u.run("cp", u.must(filepath.Abs("../BenchKit_head.sh")), ".")
	u.env = append(u.env, "BK_EXAMINATION=StateSpace", "PATH="+filepath.Dir(testenv.Tool(t, "dirname")))
	if output, err := u.command("./BenchKit_head.sh").Output(); err == nil || string(output) != "CANNOT_COMPUTE\n" {
		t.Errorf("the script prints %q and ends with %v", output, err)
	}
}

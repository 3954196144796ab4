package sysmemory

import (
	"testing"
	"testing/fstest"
)

func TestLinuxTakesTheTightestLimit(t *testing.T) {
	const (
		available = 8 << 30
		version2  = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
		version1  = "35 25 0:31 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n36 25 0:32 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
		unlimited = "9223372036854771712\n"
	)
	for _, c := range []struct {
		name, groups, mounts string
		files                map[string]string
		want                 int64
	}{
		{"no groups", "", "", nil, available},
		{"a job above its task", "0::/slurm/job_7/step_0/task_0\n", version2, map[string]string{
			"slurm/job_7/step_0/task_0/memory.max": "max\n", "slurm/job_7/memory.max": "3000\n",
			"slurm/memory.max": "5000\n", "slurm/job_8/memory.max": "1000\n"}, 3000},
		{"a throttled group", "0::/a:b\n", version2, map[string]string{"a:b/memory.high": "2000\n", "a:b/memory.max": "3000\n"}, 2000},
		{"a container with its own namespace", "0::/\n", version2, map[string]string{"memory.max": "4000\n"}, 4000},
		{"a limit above the machine's", "0::/\n", version2, map[string]string{"memory.max": "99000000000\n"}, available},
		{"a job in version 1", "5:cpu:/other\n4:memory:/slurm/job_7/step_0\n0::/other\n", version1, map[string]string{
			"memory/slurm/job_7/step_0/memory.limit_in_bytes": unlimited, "memory/slurm/job_7/memory.limit_in_bytes": "3000\n",
			"memory/other/memory.limit_in_bytes": "1000\n"}, 3000},
		{"a container that mounts a part", "4:cpu,memory:/my pods/abc/inner\n",
			`36 25 0:32 /my\040pods/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,cpu,memory` + "\n", map[string]string{
				"memory/inner/memory.limit_in_bytes": "2500\n", "memory/memory.limit_in_bytes": "4000\n"}, 2500},
		{"a limit above what is mounted", "4:memory:/\n", version1, map[string]string{
			"memory/memory.limit_in_bytes": unlimited, "memory/memory.stat": "rss 5\nhierarchical_memory_limit 6000\n"}, 6000},
		{"garbled files", "0\n0::/a\n", "x - y\n" + version2, map[string]string{"a/memory.max": "-1", "memory.max": ""}, available},
	} {
		root := fstest.MapFS{
			"proc/meminfo":        {Data: []byte("MemTotal: 16777216 kB\nMemAvailable: 8388608 kB\n")},
			"proc/self/cgroup":    {Data: []byte(c.groups)},
			"proc/self/mountinfo": {Data: []byte(c.mounts)},
		}
		for name, text := range c.files {
			root["sys/fs/cgroup/"+name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := onLinux(root); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

func TestTheContestsLimitIsInMegabytes(t *testing.T) {
	t.Setenv("BK_MEMORY_CONFINEMENT", "20")
	if got := Available(); got != 20<<20 {
		t.Errorf("got %d", got)
	}
	t.Setenv("BK_MEMORY_CONFINEMENT", "plenty")
	if got := Available(); got <= 20<<20 {
		t.Errorf("the machine has %d bytes", got)
	}
}

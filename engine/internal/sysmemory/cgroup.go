package sysmemory

import (
	"io/fs"
	"path"
	"slices"
	"strings"
)

// A process on Linux is bound by its own control group and by each one above it. Slurm, for one,
// limits the job's group and runs the task some levels below. The formats are in cgroups(7) and proc(5).

// onLinux returns the least of the available memory and the groups' limits, in a file system with that root.
func onLinux(root fs.FS) int64 {
	limit := number(contents(root, "/proc/meminfo", "MemAvailable:"), 1<<10)
	for line := range strings.Lines(contents(root, "/proc/self/cgroup", "")) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !hasMemory(fields[1]) {
			continue
		}
		folders := groupFolders(root, fields[1], fields[2])
		for _, folder := range folders {
			for _, name := range []string{"memory.max", "memory.high", "memory.limit_in_bytes"} {
				limit = least(limit, number(contents(root, path.Join(folder, name), ""), 1))
			}
		}
		// Version 1 also tells of the groups above a container's, which are not mounted in it.
		// The kernel adds up all groups below for this file, so only the process's own is read.
		if fields[1] != "" && folders != nil {
			limit = least(limit, number(contents(root, path.Join(folders[0], "memory.stat"), "hierarchical_memory_limit"), 1))
		}
	}
	return limit
}

// groupFolders returns the folders of a group and of those above it, if its controllers can limit memory.
// A group of version 2 names no controllers.
func groupFolders(root fs.FS, controllers, group string) []string {
	var folders []string
	for line := range strings.Lines(contents(root, "/proc/self/mountinfo", "")) {
		before, after, _ := strings.Cut(line, " - ")
		mount, system := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(system) < 3 {
			continue
		}
		version1 := system[0] == "cgroup" && hasMemory(system[2]) && hasMemory(controllers)
		version2 := system[0] == "cgroup2" && controllers == ""
		if !version1 && !version2 {
			continue
		}
		// A container has only its own part of the hierarchy mounted.
		mounted, mountPoint := unescape.Replace(mount[3]), unescape.Replace(mount[4])
		below, inside := strings.CutPrefix(group+"/", strings.TrimSuffix(mounted, "/")+"/")
		if !inside {
			continue
		}
		for at := path.Clean("/" + below); at != "/"; at = path.Dir(at) {
			folders = append(folders, path.Join(mountPoint, at))
		}
		folders = append(folders, mountPoint)
	}
	return folders
}

var unescape = strings.NewReplacer(`\040`, " ", `\134`, `\`)

func hasMemory(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }

// Package sysmemory finds how much memory this process can count on.
package sysmemory

import (
	"io/fs"
	"os"
	"strconv"
	"strings"
)

// Available returns the least of the machine's memory, the limits of the process's control groups,
// and the Model Checking Contest's BK_MEMORY_CONFINEMENT. It returns 0 if none of them is known.
func Available() int64 {
	return least(machine(), number(os.Getenv("BK_MEMORY_CONFINEMENT"), 1<<20))
}

// least takes 0 as no limit.
func least(a, b int64) int64 {
	if a == 0 || b != 0 && b < a {
		return b
	}
	return a
}

// number returns the first word of the text times a unit. That is 0 for anything but a
// positive number, such as "max", and for one so large that it stands for no limit.
func number(text string, unit int64) int64 {
	const noLimit = 1 << 60
	words := strings.Fields(text)
	if len(words) == 0 {
		return 0
	}
	n, err := strconv.ParseInt(words[0], 10, 64)
	if err != nil || n < 0 || n >= noLimit/unit {
		return 0
	}
	return n * unit
}

// contents returns the text of a file after the label, or nothing if either is missing.
func contents(root fs.FS, name, label string) string {
	text, _ := fs.ReadFile(root, strings.TrimPrefix(name, "/"))
	_, rest, _ := strings.Cut(string(text), label)
	return rest
}

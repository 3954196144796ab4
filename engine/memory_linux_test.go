package engine

import (
	"fmt"
	"os"
	"strings"
)

// statusOf returns a figure of a process in kilobytes, or 0 if the process has ended.
func statusOf(pid int, label string) (kilobytes int64) {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(text), label)
	_, _ = fmt.Sscan(rest, &kilobytes)
	return kilobytes
}

package sysmemory

import "golang.org/x/sys/unix"

// machine returns the installed memory. macOS keeps next to none free, so that figure would say nothing.
func machine() int64 {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return 0
	}
	return int64(bytes)
}

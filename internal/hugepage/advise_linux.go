package hugepage

import "syscall"

// prefer asks for huge pages where the range has not been written yet.
func prefer(start, length uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, length, syscall.MADV_HUGEPAGE) // only a hint
}

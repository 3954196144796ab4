//go:build !race

package arena

import "syscall"

func adviseHugePages(memory []byte) {
	const hugePage = 2 << 20
	if len(memory) >= hugePage {
		_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // only a hint
	}
}

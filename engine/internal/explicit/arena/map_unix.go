//go:build (linux || darwin) && !race

package arena

import "syscall"

func mapMemory(bytes int) ([]byte, error) {
	memory, err := syscall.Mmap(-1, 0, bytes, syscall.PROT_READ|syscall.PROT_WRITE,
		syscall.MAP_ANON|syscall.MAP_PRIVATE|syscall.MAP_NORESERVE)
	if err == nil {
		adviseHugePages(memory)
	}
	return memory, err
}

func unmapMemory(memory []byte) {
	_ = syscall.Munmap(memory) // fails only for memory that mapMemory did not return
}

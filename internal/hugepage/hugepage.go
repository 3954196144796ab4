// Package hugepage asks Linux to back large slices with pages of 2 MB.
//
// The first write to each page stops the program for a page fault, which in a virtual machine can cost more than all the
// work that fills the page. One huge page saves 511 of them. All here is only a hint, and does nothing on other systems.
package hugepage

import "unsafe"

const size = 2 << 20

// Make is make for a slice that may be large, and is soon written in full.
func Make[T any](length int) []T {
	items := make([]T, length)
	if length == 0 {
		return items
	}
	start := uintptr(unsafe.Pointer(&items[0]))
	end := start + uintptr(length)*unsafe.Sizeof(items[0])
	if first, last := roundDown(start+size-1), roundDown(end); first < last {
		prefer(first, last-first)
	}
	return items
}

func roundDown(address uintptr) uintptr { return address &^ (size - 1) }

//go:build !race

package arena

// macOS has no hint for huge pages.
func adviseHugePages([]byte) {}

//go:build !darwin && !windows

package sysmemory

import "os"

func machine() int64 { return onLinux(os.DirFS("/")) }

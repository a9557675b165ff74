package main

import "golang.org/x/sys/unix"

// machineMemory is what the machine has, or 4 GiB if it will not say.
func machineMemory() int64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return 4 << 30
	}
	return int64(total)
}

//go:build !linux && !darwin && !windows

package main

// machineMemory is a guess; --max-memory corrects it.
func machineMemory() int64 { return 4 << 30 }

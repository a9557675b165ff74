package main

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// machineMemory is what the machine has, or 4 GiB if it will not say.
func machineMemory() int64 {
	var kilobytes uint64
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&kilobytes))); ok == 0 {
		return 4 << 30
	}
	return int64(kilobytes) << 10
}

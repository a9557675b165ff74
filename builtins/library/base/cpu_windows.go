package base

import (
	"syscall"
	"time"
)

func processorTime() (user, system time.Duration) {
	var created, exited, inKernel, inUser syscall.Filetime
	process, _ := syscall.GetCurrentProcess() // a constant handle
	_ = syscall.GetProcessTimes(process, &created, &exited, &inKernel, &inUser)
	span := func(t syscall.Filetime) time.Duration {
		return 100 * time.Duration(int64(t.HighDateTime)<<32|int64(t.LowDateTime))
	}
	return span(inUser), span(inKernel)
}

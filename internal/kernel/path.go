package kernel

import "golang.org/x/sys/cpu"

// Name is the widest vector instruction set in use: "avx512", "avx2" or
// "portable". GODEBUG=cpu.avx512f=off, and cpu.avx2=off too, choose a narrower one.
func Name() string {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return "portable"
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return "avx512"
	}
	return "avx2"
}

// Command gen writes the assembly of package lanes with avo. It is a module of
// its own, so that programs which embed tsl never download avo. Run it with
// go generate in the folder above.
//
// Each kernel is written once, for an instruction set given as a parameter.
//
//	main.go     the instruction sets, and helpers
//	step.go     the Kalman step over a run of periods, and its densities
//	rows.go     exp, log and weighted sums over rows
package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lanesSize is the size in bytes of the eight numbers of a block.
const lanesSize = 64

// isa is an instruction set. Vector registers are assigned by hand, since avo's
// allocator would reach for some that AVX2 lacks.
type isa struct {
	name string
	size int // of a register, in bytes
	regs []reg.Register
}

func main() {
	for _, s := range []isa{
		{"AVX2", 32, []reg.Register{reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6,
			reg.Y7, reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13, reg.Y14, reg.Y15}},
		{"AVX512", 64, []reg.Register{reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6,
			reg.Z7, reg.Z8, reg.Z9, reg.Z10, reg.Z11, reg.Z12, reg.Z13, reg.Z14, reg.Z15}},
	} {
		s.step()
		s.density()
		s.weigh()
		s.expRow()
		s.logRow()
	}
	asm.Generate()
}

// parts is the number of registers that hold a block.
func (s isa) parts() int { return lanesSize / s.size }

// group returns the i-th set of registers that holds a whole block.
func (s isa) group(i int) []reg.Register { return s.regs[i*s.parts() : (i+1)*s.parts()] }

// begin starts a function, and loads its named integer or pointer parameters.
func (s isa) begin(name, signature string, params ...string) (loaded []reg.Register) {
	asm.TEXT(name+s.name, attr.NOSPLIT, signature)
	for _, p := range params {
		loaded = append(loaded, asm.Load(asm.Param(p), asm.GP64()))
	}
	return loaded
}

// param is the place of a scalar parameter.
func param(name string) operand.Mem {
	b, err := asm.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return b.Addr
}

func finish() {
	asm.VZEROUPPER()
	asm.RET()
}

// at is the i-th block of lanes from base.
func at(base reg.Register, i int) operand.Mem { return operand.Mem{Base: base, Disp: i * lanesSize} }

func advance(base reg.Register, bytes int) { asm.ADDQ(operand.U32(bytes), base) }

func label(name string) operand.LabelRef { return operand.LabelRef(name) }

// repeat jumps back to a label until count reaches zero.
func repeat(count operand.Op, name string) {
	asm.DECQ(count)
	asm.JNZ(label(name))
}

var (
	pool      operand.Mem
	constants = map[uint64]int{}
)

// loadBits fills a register with a pattern from the pool of constants.
func loadBits(bits uint64, dst reg.Register) {
	if len(constants) == 0 {
		pool = asm.GLOBL("constants", attr.RODATA|attr.NOPTR)
	}
	if _, ok := constants[bits]; !ok {
		constants[bits] = 8 * len(constants)
		asm.DATA(constants[bits], operand.U64(bits))
	}
	asm.VBROADCASTSD(pool.Offset(constants[bits]), dst)
}

func load(x float64, dst reg.Register) { loadBits(math.Float64bits(x), dst) }

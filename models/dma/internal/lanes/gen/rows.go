package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vectors are registers that go through the same instructions side by side.
type vectors = []reg.Register

// each emits op(a, src[i], dst[i]) for every i.
func each(op func(...operand.Op), a reg.Register, src, dst vectors) {
	for i := range dst {
		op(a, src[i], dst[i])
	}
}

// horner sets p to the polynomial in x with these coefficients, constant first.
func horner(coefs []float64, x, p vectors, tmp reg.Register) {
	for i := range p {
		load(coefs[len(coefs)-1], p[i])
	}
	for k := len(coefs) - 2; k >= 0; k-- {
		load(coefs[k], tmp)
		each(asm.VFMADD213PD, tmp, x, p)
	}
}

// exp sets p to exp(x), for x <= 0, as 2^n exp(r) with |r| <= log(2)/2. The
// exponent field is given n + 1010, not n + 1023, and the series makes up for
// it. So the field, and the result, is 0 from -700 down, and never subnormal.
func exp(x, t, p vectors, tmp reg.Register) {
	const (
		bias   = 1010
		round  = 3<<51 + bias // adding it leaves an integer in the low bits
		ln2Top = 0x1.62e42feep-1
	)
	load(-700, tmp)
	each(asm.VMAXPD, tmp, x, x)
	load(math.Log2E, tmp)
	each(asm.VMULPD, tmp, x, t)
	load(round, tmp)
	each(asm.VADDPD, tmp, t, t)
	each(asm.VSUBPD, tmp, t, p)
	for _, part := range []float64{ln2Top, math.Ln2 - ln2Top} {
		load(part, tmp)
		each(asm.VFNMADD231PD, tmp, p, x)
	}
	coefs := []float64{1 << (1023 - bias)}
	for k := 1; k <= 11; k++ {
		coefs = append(coefs, coefs[k-1]/float64(k))
	}
	horner(coefs, x, p, tmp)
	for i := range p {
		asm.VPSLLQ(operand.U8(52), t[i], t[i])
		asm.VMULPD(t[i], p[i], p[i])
	}
}

// log sets n to log(x), for a normal x > 0. With x = 2^n u and u within a factor
// sqrt(2) of 1, it sums ten terms of the odd series in (u-1)/(u+1).
func log(x, n, t, p vectors, tmp reg.Register) {
	low := math.Float64bits(math.Sqrt2 / 2)
	loadBits(math.Float64bits(1)-low, tmp)
	each(asm.VPADDQ, tmp, x, x)
	for i := range x {
		asm.VPSRLQ(operand.U8(52), x[i], n[i])
	}
	loadBits(1<<52-1, tmp)
	each(asm.VANDPD, tmp, x, x)
	loadBits(low, tmp)
	each(asm.VPADDQ, tmp, x, x)
	load(1<<52, tmp)
	each(asm.VPADDQ, tmp, n, n)
	load(1<<52+1023, tmp)
	each(asm.VSUBPD, tmp, n, n)
	load(1, tmp)
	each(asm.VADDPD, tmp, x, t)
	each(asm.VSUBPD, tmp, x, x)
	for i := range x {
		asm.VDIVPD(t[i], x[i], x[i])
		asm.VMULPD(x[i], x[i], t[i])
	}
	var coefs []float64
	for k := range 10 {
		coefs = append(coefs, 2/float64(2*k+1))
	}
	horner(coefs, t, p, tmp)
	load(math.Ln2, tmp)
	each(asm.VMULPD, tmp, n, n)
	for i := range x {
		asm.VFMADD231PD(x[i], p[i], n[i])
	}
}

// part is the i-th register's worth of the block at base.
func (s isa) part(base reg.Register, i int) operand.Mem { return at(base, 0).Offset(i * s.size) }

func (s isa) read(base reg.Register, dst vectors) {
	for i := range dst {
		asm.VMOVUPD(s.part(base, i), dst[i])
	}
}

func (s isa) write(src vectors, base reg.Register) {
	for i := range src {
		asm.VMOVUPD(src[i], s.part(base, i))
	}
}

func (s isa) expRow() {
	p := s.begin("exp", "func(dst, src *float64, blocks int, scale, origin float64, sum *[8]float64)",
		"dst", "src", "blocks", "sum")
	dst, src, blocks, out := p[0], p[1], p[2], p[3]
	x, t, result, sum := s.group(0), s.group(1), s.group(2), s.group(3)
	scale, origin, tmp := s.regs[12], s.regs[13], s.regs[14]
	asm.VBROADCASTSD(param("scale"), scale)
	asm.VBROADCASTSD(param("origin"), origin)
	s.read(out, sum)
	asm.Label("block")
	s.read(src, x)
	each(asm.VSUBPD, origin, x, x)
	each(asm.VMULPD, scale, x, x)
	exp(x, t, result, tmp)
	s.write(result, dst)
	for i := range sum {
		asm.VADDPD(result[i], sum[i], sum[i])
	}
	advance(src, lanesSize)
	advance(dst, lanesSize)
	repeat(blocks, "block")
	s.write(sum, out)
	finish()
}

func (s isa) logRow() {
	p := s.begin("log", "func(dst, row, src *float64, blocks int, scale, shift float64, top *[8]float64)",
		"dst", "row", "src", "blocks", "top")
	dst, row, src, blocks, out := p[0], p[1], p[2], p[3], p[4]
	x, result, top, old := s.group(0), s.group(1), s.group(4), s.group(5)
	scale, shift, tmp := s.regs[12], s.regs[13], s.regs[14]
	asm.VBROADCASTSD(param("scale"), scale)
	asm.VBROADCASTSD(param("shift"), shift)
	s.read(out, top)
	asm.Label("block")
	s.read(src, x)
	s.read(row, old)
	for i := range x {
		asm.VFMADD213PD(shift, scale, x[i])
	}
	s.write(x, row)
	log(x, result, s.group(2), s.group(3), tmp)
	for i := range x {
		asm.VADDPD(old[i], result[i], result[i])
		asm.VMAXPD(result[i], top[i], top[i])
	}
	s.write(result, dst)
	for _, base := range []reg.Register{dst, row, src} {
		advance(base, lanesSize)
	}
	repeat(blocks, "block")
	s.write(top, out)
	finish()
}

// weigh adds all parts of a block into the first part of each sum.
func (s isa) weigh() {
	p := s.begin("weigh",
		"func(sums, theta *[8]float64, thetaStep int, w *float64, wStep int, mask *[8]float64, periods int)",
		"sums", "theta", "thetaStep", "w", "wStep", "mask", "periods")
	sums, theta, thetaStep, w, wStep, periods := p[0], p[1], p[2], p[3], p[4], p[6]
	mask := s.group(0)
	weight := s.group(1)
	coef := s.regs[4]
	share := s.regs[5]
	s.read(p[5], mask)
	asm.Label("period")
	s.read(w, weight)
	asm.VMOVUPD(at(sums, 0), coef)
	asm.VMOVUPD(at(sums, 1), share)
	for i := range weight {
		asm.VFMADD231PD(s.part(theta, i), weight[i], coef)
		asm.VFMADD231PD(mask[i], weight[i], share)
	}
	asm.VMOVUPD(coef, at(sums, 0))
	asm.VMOVUPD(share, at(sums, 1))
	advance(sums, 2*lanesSize)
	asm.ADDQ(thetaStep, theta)
	asm.ADDQ(wStep, w)
	repeat(periods, "period")
	finish()
}

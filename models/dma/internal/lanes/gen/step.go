package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The offsets of the fields of lanes.job.
const (
	jobState = 8 * iota
	jobTriangle
	jobScratch
	jobColumns
	jobK
	jobZ
	jobZStep
	jobPeriod
	jobCount
	jobForecast
	jobTheta
	jobThetaStep
	jobScore
	jobScoreStep
)

// The offsets of the fields of lanes.period.
const (
	periodY = 8 * iota
	periodScale
	periodKeep
	periodLearn
	periodDeduct
	periodFloor
	periodSize
)

// The places in a block's state. From stateHead on come g and theta for each
// column. The scratch space has z and the new g at the same offsets.
const (
	stateV = iota
	stateGain
	stateMove
	stateFault
	stateHead
)

// held is the number of entries of g that stay in registers, and of rows that
// are unrolled. Row i is the same code whatever k is, so one copy serves all.
const held = 10

// stepper emits the Kalman step.
type stepper struct {
	isa
	job, state, scratch, triangle, columns, k, z, theta, part reg.Register
	g                                                         vectors
	h, zi, p, even, odd, f                                    reg.Register
}

func (s stepper) field(offset int) operand.Mem { return operand.Mem{Base: s.job, Disp: offset} }

// pointer loads an address from the job, and moves it to the part at hand.
func (s stepper) pointer(offset int) reg.Register {
	r := asm.GP64()
	asm.MOVQ(s.field(offset), r)
	asm.ADDQ(s.part, r)
	return r
}

func (s stepper) integer(offset int) reg.Register {
	r := asm.GP64()
	asm.MOVQ(s.field(offset), r)
	return r
}

// column is where the data of one column lie.
type column struct{ g, theta, z, next operand.Mem }

// column gives the places of column i, or of the one that lies index bytes after it.
func (s stepper) column(i int, index reg.Register) column {
	place := func(base reg.Register, second int) operand.Mem {
		m := at(base, stateHead+2*i+second)
		if index != nil {
			m = m.Idx(index, 1)
		}
		return m
	}
	return column{place(s.state, 0), place(s.state, 1), place(s.scratch, 0), place(s.scratch, 1)}
}

// step takes the parts of a block in turn within each period, so that the
// processor overlaps the division of one with the products of the other.
func (s isa) step() {
	newStepper(s).emit()
}

func newStepper(set isa) stepper {
	r := set.regs
	return stepper{isa: set, job: set.begin("step", "func(j *struct{})", "j")[0], part: asm.GP64(),
		g: r[:held], h: r[10], zi: r[11], p: r[12], even: r[13], odd: r[14], f: r[15]}
}

func (s stepper) emit() {
	s.k = s.integer(jobK)
	asm.Label("period")
	asm.XORQ(s.part, s.part)
	asm.Label("part")
	s.state, s.scratch, s.triangle, s.theta = s.pointer(jobState), s.pointer(jobScratch), s.pointer(jobTriangle), s.pointer(jobTheta)
	s.columns, s.z = s.integer(jobColumns), s.integer(jobZ)
	s.rows()
	s.quadratic()
	s.observe()
	advance(s.part, s.size)
	asm.CMPQ(s.part, operand.U8(lanesSize))
	asm.JNE(label("part"))
	asm.DECQ(s.field(jobCount))
	asm.JZ(label("done"))
	for _, pair := range [][2]int{{jobZ, jobZStep}, {jobTheta, jobThetaStep}, {jobScore, jobScoreStep}} {
		asm.ADDQ(s.integer(pair[1]), s.field(pair[0]))
	}
	asm.ADDQ(operand.U8(periodSize), s.field(jobPeriod))
	asm.ADDQ(operand.U8(lanesSize), s.field(jobForecast))
	asm.JMP(label("period"))
	asm.Label("done")
	finish()
}

func (s stepper) jumpIfK(k int, name string) {
	asm.CMPQ(s.k, operand.U8(k))
	asm.JEQ(label(name))
}

// rows applies the last period's update to P and theta, and in the same sweep
// forms this period's g = P z and f = z'theta.
func (s stepper) rows() {
	asm.VXORPD(s.f, s.f, s.f)
	for i := range held {
		row := at(s.triangle, i*(i+1)/2)
		s.beginRow(s.column(i, nil), operand.Mem{Base: s.columns, Disp: 4 * i}, at(s.theta, i))
		s.heldEntries(row, i)
		s.endRow(row.Offset(i*lanesSize), s.column(i, nil), i, s.g[i])
		s.jumpIfK(i+1, "quadratic")
	}

	asm.Comment("The later rows, in a loop.")
	left, i, j := asm.GP64(), asm.GP64(), asm.GP64()
	asm.LEAQ(operand.Mem{Base: s.k, Disp: -held}, left)
	asm.XORQ(i, i)
	advance(s.triangle, held*(held+1)/2*lanesSize)
	asm.Label("row")
	own := s.column(held, i)
	s.beginRow(own, operand.Mem{Base: s.columns, Disp: 4 * held}, at(s.theta, held))
	s.heldEntries(at(s.triangle, 0), held)
	advance(s.triangle, held*lanesSize)
	asm.XORQ(j, j)
	asm.CMPQ(j, i)
	asm.JEQ(label("diagonal"))
	asm.Label("entry")
	other := s.column(held, j)
	s.update(at(s.triangle, 0), other)
	asm.VFMADD231PD(other.z, s.p, s.even)
	asm.VFMADD213PD(other.next, s.zi, s.p)
	asm.VMOVUPD(s.p, other.next)
	advance(s.triangle, lanesSize)
	advance(j, 2*lanesSize)
	asm.CMPQ(j, i)
	asm.JNE(label("entry"))
	asm.Label("diagonal")
	s.endRow(at(s.triangle, 0), own, held, s.p)
	asm.VMOVUPD(s.p, own.next)
	advance(s.triangle, lanesSize)
	advance(s.theta, lanesSize)
	advance(s.columns, 4)
	advance(i, 2*lanesSize)
	repeat(left, "row")
}

// beginRow loads z and h of a row, moves its theta, and adds to f.
func (s stepper) beginRow(c column, number, trace operand.Mem) {
	index := asm.GP64()
	asm.MOVLQSX(number, index)
	asm.VBROADCASTSD(operand.Mem{Base: s.z, Index: index, Scale: 8}, s.zi)
	asm.VMOVUPD(s.zi, c.z)
	asm.VMOVUPD(c.g, s.h)
	asm.VMOVUPD(c.theta, s.p)
	asm.VFMADD231PD(at(s.state, stateMove), s.h, s.p)
	asm.VMOVUPD(s.p, c.theta)
	asm.VMOVUPD(s.p, trace)
	asm.VFMADD231PD(s.zi, s.p, s.f)
	asm.VMULPD(at(s.state, stateGain), s.h, s.h)
}

// update takes h g from an entry of P, and leaves the entry in s.p.
func (s stepper) update(entry operand.Mem, c column) {
	asm.VMOVUPD(entry, s.p)
	asm.VFNMADD231PD(c.g, s.h, s.p)
	asm.VMOVUPD(s.p, entry)
}

// heldEntries does the first n entries of a row. Their products with z go to
// two sums in turn, which halves the chain of dependent additions.
func (s stepper) heldEntries(row operand.Mem, n int) {
	for j := range n {
		c, sum := s.column(j, nil), []reg.Register{s.even, s.odd}[j%2]
		s.update(row.Offset(j*lanesSize), c)
		if j < 2 {
			asm.VMULPD(c.z, s.p, sum)
		} else {
			asm.VFMADD231PD(c.z, s.p, sum)
		}
		asm.VFMADD231PD(s.zi, s.p, s.g[j])
	}
}

// endRow does the diagonal of a row with n entries before it, and puts the row's sum in dst.
func (s stepper) endRow(entry operand.Mem, c column, n int, dst reg.Register) {
	s.update(entry, c)
	switch n {
	case 0:
		asm.VMULPD(s.zi, s.p, dst)
	case 1:
		asm.VFMADD213PD(s.even, s.zi, s.p)
		asm.VMOVAPD(s.p, dst)
	default:
		asm.VFMADD231PD(s.zi, s.p, s.odd)
		asm.VADDPD(s.even, s.odd, dst)
	}
}

// quadratic stores the new g, and leaves z'g in s.even.
func (s stepper) quadratic() {
	asm.Label("quadratic")
	sums := []reg.Register{s.even, s.odd}
	for _, sum := range sums {
		asm.VXORPD(sum, sum, sum)
	}
	for i := range held {
		c := s.column(i, nil)
		asm.VMOVUPD(s.g[i], c.g)
		asm.VFMADD231PD(c.z, s.g[i], sums[i%2])
		s.jumpIfK(i+1, "observe")
	}
	left, i := asm.GP64(), asm.GP64()
	asm.LEAQ(operand.Mem{Base: s.k, Disp: -held}, left)
	asm.XORQ(i, i)
	asm.Label("later")
	c := s.column(held, i)
	asm.VMOVUPD(c.next, s.p)
	asm.VMOVUPD(s.p, c.g)
	asm.VFMADD231PD(c.z, s.p, s.even)
	advance(i, 2*lanesSize)
	repeat(left, "later")
	asm.Label("observe")
	asm.VADDPD(s.odd, s.even, s.even)
}

// observe compares f with y: it sets up the next update, moves V, and scores.
func (s stepper) observe() {
	period := s.integer(jobPeriod)
	q, e, v, total, r, square, tmp, next, zero, fault := s.even, s.g[0], s.g[1], s.g[2], s.g[3], s.g[4], s.g[5], s.g[6], s.g[7], s.g[8]
	constant := func(offset int) reg.Register {
		asm.VBROADCASTSD(operand.Mem{Base: period, Disp: offset}, tmp)
		return tmp
	}
	asm.VMOVUPD(s.f, at(s.pointer(jobForecast), 0))
	asm.VSUBPD(s.f, constant(periodY), e)
	asm.VMULPD(constant(periodScale), q, q)
	asm.VMOVUPD(at(s.state, stateV), v)
	asm.VADDPD(q, v, total)
	asm.VXORPD(zero, zero, zero)
	asm.VMAXPD(zero, total, total)
	load(1, r)
	asm.VDIVPD(total, r, r)
	asm.VMULPD(tmp, r, tmp)
	asm.VMOVUPD(tmp, at(s.state, stateGain))
	asm.VMULPD(e, tmp, tmp)
	asm.VMOVUPD(tmp, at(s.state, stateMove))

	asm.VMULPD(e, e, square)
	asm.VMOVAPD(square, next)
	asm.VFNMADD231PD(constant(periodDeduct), q, next)
	asm.VMULPD(constant(periodLearn), next, next)
	asm.VFMADD231PD(constant(periodKeep), v, next)
	const greater = operand.U8(0x1e)
	if s.size == lanesSize {
		asm.VCMPPD(greater, constant(periodFloor), next, reg.K1)
		asm.VBLENDMPD(next, v, reg.K1, v)
	} else {
		asm.VCMPPD(greater, constant(periodFloor), next, tmp)
		asm.VBLENDVPD(tmp, next, v, v)
	}
	asm.VMOVUPD(v, at(s.state, stateV))

	asm.CMPQ(s.field(jobScore), operand.U8(0))
	asm.JEQ(label("scored"))
	asm.Comment("0 (S + e²/S) is NaN unless S is positive and finite.")
	asm.VMULPD(r, square, square)
	asm.VADDPD(total, square, fault)
	asm.VFMADD213PD(at(s.state, stateFault), zero, fault)
	asm.VMOVUPD(fault, at(s.state, stateFault))
	asm.VADDPD(fault, square, square)
	log(vectors{total}, vectors{e}, vectors{v}, vectors{r}, tmp)
	asm.VADDPD(square, e, e)
	load(-0.5, tmp)
	load(-math.Log(2*math.Pi)/2, next)
	asm.VFMADD231PD(tmp, e, next)
	asm.VMOVUPD(next, at(s.pointer(jobScore), 0))
	asm.Label("scored")
}

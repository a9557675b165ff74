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
	jobOutcome
	jobTheta
	jobThetaStep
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

// The fields of lanes.Outcome.
const (
	outcomeForecast = iota
	outcomeVariance
	outcomeMisfit
	outcomeSize
)

// The places in a block's state. From stateHead on come g and theta for each
// column. The scratch space has z and the new g at the same offsets.
const (
	stateV = iota
	stateGain
	stateMove
	_ // the fault, which only density touches
	stateHead
)

const (
	// held is the number of entries of the new g that stay in registers.
	held = 10
	// unrolled is the number of rows before a loop takes over. Row i is the same
	// code whatever k is, so one copy serves all.
	unrolled = 20
)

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
	s.state, s.scratch, s.triangle, s.theta = s.pointer(jobState),
		s.pointer(jobScratch), s.pointer(jobTriangle), s.pointer(jobTheta)
	s.columns, s.z = s.integer(jobColumns), s.integer(jobZ)
	s.rows()
	s.quadratic()
	s.observe()
	advance(s.part, s.size)
	asm.CMPQ(s.part, operand.U8(lanesSize))
	asm.JNE(label("part"))
	asm.DECQ(s.field(jobCount))
	asm.JZ(label("done"))
	for _, pair := range [][2]int{{jobZ, jobZStep}, {jobTheta, jobThetaStep}} {
		asm.ADDQ(s.integer(pair[1]), s.field(pair[0]))
	}
	asm.ADDQ(operand.U8(periodSize), s.field(jobPeriod))
	asm.ADDQ(operand.U32(outcomeSize*lanesSize), s.field(jobOutcome))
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
	for i := range unrolled {
		row := at(s.triangle, i*(i+1)/2)
		own := s.column(i, nil)
		s.beginRow(own, operand.Mem{Base: s.columns, Disp: 4 * i}, at(s.theta, i))
		s.entries(row, i)
		if i < held {
			s.endRow(row.Offset(i*lanesSize), own, i, s.g[i])
		} else {
			s.endRow(row.Offset(i*lanesSize), own, i, s.p)
			asm.VMOVUPD(s.p, own.next)
		}
		s.jumpIfK(i+1, "quadratic")
	}

	asm.Comment("The later rows, in a loop.")
	left, i, j := asm.GP64(), asm.GP64(), asm.GP64()
	asm.LEAQ(operand.Mem{Base: s.k, Disp: -unrolled}, left)
	asm.XORQ(i, i)
	advance(s.triangle, unrolled*(unrolled+1)/2*lanesSize)
	asm.Label("row")
	own := s.column(unrolled, i)
	s.beginRow(own, operand.Mem{Base: s.columns, Disp: 4 * unrolled}, at(s.theta, unrolled))
	s.entries(at(s.triangle, 0), unrolled)
	advance(s.triangle, unrolled*lanesSize)
	asm.XORQ(j, j)
	asm.CMPQ(j, i)
	asm.JEQ(label("diagonal"))
	asm.Label("entry")
	other := s.column(unrolled, j)
	s.update(at(s.triangle, 0), other)
	asm.VFMADD231PD(other.z, s.p, s.even)
	s.addToNext(other)
	advance(s.triangle, lanesSize)
	advance(j, 2*lanesSize)
	asm.CMPQ(j, i)
	asm.JNE(label("entry"))
	asm.Label("diagonal")
	s.endRow(at(s.triangle, 0), own, unrolled, s.p)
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

// entries does the first n entries of a row. Their products with z go to
// two sums in turn, which halves the chain of dependent additions.
func (s stepper) entries(row operand.Mem, n int) {
	for j := range n {
		c := s.column(j, nil)
		sum := []reg.Register{s.even, s.odd}[j%2]
		s.update(row.Offset(j*lanesSize), c)
		if j < 2 {
			asm.VMULPD(c.z, s.p, sum)
		} else {
			asm.VFMADD231PD(c.z, s.p, sum)
		}
		if j < held {
			asm.VFMADD231PD(s.zi, s.p, s.g[j])
		} else {
			s.addToNext(c)
		}
	}
}

// addToNext adds the entry in s.p, times the row's z, to a new g in memory.
func (s stepper) addToNext(c column) {
	asm.VFMADD213PD(c.next, s.zi, s.p)
	asm.VMOVUPD(s.p, c.next)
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

// observe compares f with y: it sets up the next update, moves V, and stores the outcome.
func (s stepper) observe() {
	period := s.integer(jobPeriod)
	q := s.even
	e := s.g[0]
	v := s.g[1]
	total := s.g[2]
	r := s.g[3]
	square := s.g[4]
	tmp := s.g[5]
	next := s.g[6]
	zero := s.g[7]
	constant := func(offset int) reg.Register {
		asm.VBROADCASTSD(operand.Mem{Base: period, Disp: offset}, tmp)
		return tmp
	}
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

	outcome := s.pointer(jobOutcome)
	asm.VMULPD(r, square, square)
	asm.VMOVUPD(s.f, at(outcome, outcomeForecast))
	asm.VMOVUPD(total, at(outcome, outcomeVariance))
	asm.VMOVUPD(square, at(outcome, outcomeMisfit))
}

// density turns the outcomes of a run into log densities. It is apart from the
// step, where the long chain of a logarithm would hold up the next period.
func (s isa) density() {
	p := s.begin("density",
		"func(scores *float64, scoreStep int, outcomes *struct{}, periods int, fault *[8]float64)",
		"scores", "scoreStep", "outcomes", "periods", "fault")
	scores, scoreStep, outcomes, periods := p[0], p[1], p[2], p[3]
	x := s.group(0)
	result := s.group(1)
	misfit := s.group(4)
	fault := s.group(5)
	zero := s.regs[13]
	tmp := s.regs[14]
	asm.VXORPD(zero, zero, zero)
	s.read(p[4], fault)
	asm.Label("period")
	for i := range x {
		asm.VMOVUPD(at(outcomes, outcomeVariance).Offset(i*s.size), x[i])
		asm.VMOVUPD(at(outcomes, outcomeMisfit).Offset(i*s.size), misfit[i])
		// 0 (S + e²/S) is NaN unless S is positive and finite.
		asm.VADDPD(x[i], misfit[i], tmp)
		asm.VFMADD231PD(tmp, zero, fault[i])
		asm.VADDPD(fault[i], misfit[i], misfit[i])
	}
	log(x, result, s.group(2), s.group(3), tmp)
	load(-0.5, tmp)
	load(-math.Log(2*math.Pi)/2, s.regs[15])
	for i := range x {
		asm.VADDPD(misfit[i], result[i], result[i])
		asm.VFMADD213PD(s.regs[15], tmp, result[i])
	}
	s.write(result, scores)
	asm.ADDQ(scoreStep, scores)
	advance(outcomes, outcomeSize*lanesSize)
	repeat(periods, "period")
	s.write(fault, p[4])
	finish()
}

package lanes

import "math"

func stepGo(s *stretch) {
	k := len(s.Columns)
	pairs, triangle := s.State[stateHead:], s.triangle()
	z, g, next := s.scratch[:k], pairs, s.scratch[k:2*k]
	for t := range s.periods {
		for i, column := range s.Columns {
			z[i][0] = s.z[t*s.zStep+int(column)]
		}
		var f, q Lanes
		for i := range k {
			gi, theta, zi := &g[2*i], &pairs[2*i+1], z[i][0]
			row := triangle[i*(i+1)/2:][:i+1]
			for l := 0; l < Width; l += 4 {
				sweepRow(row, g, z, next, &s.State[stateGain], l)
			}
			for l := range Width {
				theta[l] += s.State[stateMove][l] * gi[l]
				f[l] += theta[l] * zi
			}
			s.thetas[t*s.thetaStep+i] = *theta
		}
		for i := range k {
			g[2*i] = next[i]
			gi, zi := &next[i], z[i][0]
			for l := range Width {
				q[l] += gi[l] * zi
			}
		}
		s.observe(t, &f, &q)
	}
}

// sweepRow updates a row of P in the four lanes from first, which is 0 or 4, and
// adds its part of P z to next. The entries of g are two apart.
func sweepRow(row, g, z, next []Lanes, gain *Lanes, first int) {
	l, i := first&4, len(row)-1
	z, next = z[:len(row)], next[:len(row)]
	gi, zi := &g[2*i], z[i][0]
	h0, h1, h2, h3 := gain[l]*gi[l], gain[l+1]*gi[l+1], gain[l+2]*gi[l+2], gain[l+3]*gi[l+3]
	var s0, s1, s2, s3 float64
	for j := range row {
		p, gj, zj, n := &row[j], &g[2*j], z[j][0], &next[j]
		x := p[l] - h0*gj[l]
		p[l], s0, n[l] = x, s0+x*zj, n[l]+x*zi
		x = p[l+1] - h1*gj[l+1]
		p[l+1], s1, n[l+1] = x, s1+x*zj, n[l+1]+x*zi
		x = p[l+2] - h2*gj[l+2]
		p[l+2], s2, n[l+2] = x, s2+x*zj, n[l+2]+x*zi
		x = p[l+3] - h3*gj[l+3]
		p[l+3], s3, n[l+3] = x, s3+x*zj, n[l+3]+x*zi
	}
	n := &next[i]
	n[l], n[l+1], n[l+2], n[l+3] = s0, s1, s2, s3
}

// observe compares the forecasts f with y, given z'P z.
func (s *stretch) observe(t int, f, zPz *Lanes) {
	p := &s.periods[t]
	out := &s.outcomes[t]
	head := (*[stateHead]Lanes)(s.State)
	for l := range Width {
		e, q, v := p.y-f[l], float64(p.scale*zPz[l]), head[stateV][l]
		total := max(v+q, 0)
		square := float64(e * e)
		r := 1 / total
		head[stateGain][l] = p.scale * r
		head[stateMove][l] = p.scale * r * e
		v = p.keep*v + p.learn*(square-p.deduct*q)
		if v > p.floor {
			head[stateV][l] = v
		}
		out.Forecast[l], out.variance[l], out.misfit[l] = f[l], total, square*r
	}
}

func densityGo(scores Rows, outcomes []Outcome, fault *Lanes) {
	for t := range outcomes {
		o, score := &outcomes[t], scores.At(t)
		for l := range Width {
			fault[l] += 0 * (o.variance[l] + o.misfit[l])
			score[l] = fault[l] - (math.Log(o.variance[l])+o.misfit[l]+logTwoPi)/2
		}
	}
}

const logTwoPi = 1.8378770664093454835606594728112

func expGo(dst, src []float64, scale, origin float64, sum *Lanes) {
	for i, x := range src {
		dst[i] = 0
		x = scale * (x - origin)
		if x > -700 {
			dst[i] = math.Exp(x)
		}
		sum[i%Width] += dst[i]
	}
}

func logGo(dst, row, src []float64, scale, shift float64, top *Lanes) {
	for i, x := range src {
		w := scale*x + shift
		dst[i], row[i] = math.Log(w)+row[i], w
		if dst[i] > top[0] {
			top[0] = dst[i]
		}
	}
}

func weighGo(sums []Sums, thetas []Lanes, k int, w Rows, has *Lanes) {
	for t := range sums {
		theta, weight := &thetas[t*k], w.At(t)
		coef, share := 0.0, 0.0
		for l := range Width {
			coef += weight[l] * theta[l]
			share += weight[l] * has[l]
		}
		sums[t].Coef[0] += coef
		sums[t].Share[0] += share
	}
}

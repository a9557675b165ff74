package chart

// clipSegment cuts a segment to a box (Liang and Barsky, 1984).
func (b box) clipSegment(from, to point) (_, _ point, ok bool) {
	if b.holds(from) && b.holds(to) {
		return from, to, true
	}
	dx, dy := to.x-from.x, to.y-from.y
	enter, leave := 0.0, 1.0
	for _, edge := range [4][2]float64{
		{-dx, from.x - b.left}, {dx, b.right - from.x}, {-dy, from.y - b.bottom}, {dy, b.top - from.y},
	} {
		switch toward, room := edge[0], edge[1]; {
		case toward < 0:
			enter = max(enter, room/toward)
		case toward > 0:
			leave = min(leave, room/toward)
		case !(room >= 0):
			return from, to, false
		}
	}
	along := func(t float64) point {
		return point{min(max(from.x+t*dx, b.left), b.right), min(max(from.y+t*dy, b.bottom), b.top)}
	}
	start, end := along(enter), along(leave)
	return start, end, enter <= leave && start.finite() && end.finite()
}

// clipPolygon cuts a polygon to a box (Sutherland and Hodgman, 1974).
func (b box) clipPolygon(points []point) []point {
	for _, inside := range []func(point) float64{
		func(p point) float64 { return p.x - b.left }, func(p point) float64 { return b.right - p.x },
		func(p point) float64 { return p.y - b.bottom }, func(p point) float64 { return b.top - p.y },
	} {
		var kept []point
		for i, to := range points {
			from := points[(i+len(points)-1)%len(points)]
			if was, is := inside(from), inside(to); was < 0 != (is < 0) {
				t := was / (was - is)
				kept = append(kept, point{from.x + t*(to.x-from.x), from.y + t*(to.y-from.y)})
			}
			if inside(to) >= 0 {
				kept = append(kept, to)
			}
		}
		points = kept
	}
	for i, p := range points {
		if !p.finite() {
			return nil
		}
		points[i] = point{min(max(p.x, b.left), b.right), min(max(p.y, b.bottom), b.top)}
	}
	return points
}

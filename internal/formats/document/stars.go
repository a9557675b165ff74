package document

// StarKey is the note that explains Stars.
const StarKey = "* p < 0.1, ** p < 0.05, *** p < 0.01"

// Stars marks a p-value as journals do. NaN gets none.
func Stars(p float64) (marks string) {
	for _, level := range []float64{0.1, 0.05, 0.01} {
		if p < level {
			marks += "*"
		}
	}
	return marks
}

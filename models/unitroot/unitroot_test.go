package unitroot

import "testing"

// The values are R's trunc((length - 1)^(1/3)).
func TestADFLags(t *testing.T) {
	for length, want := range map[int]int{
		0:    0,
		1:    0,
		2:    1,
		8:    1,
		9:    2,
		28:   3,
		65:   3,
		66:   4,
		126:  4,
		217:  5,
		344:  6,
		1001: 9,
		1002: 10,
	} {
		if got := ADFLags(length); got != want {
			t.Errorf("length %d: got %d, want %d", length, got, want)
		}
	}
}

package files

import (
	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func putInTimeOrder(c *eval.Call, r *datafile.Result) { r.PutInTimeOrder() }

func isOutOfOrder(c *eval.Call, frame *value.List) bool { return false }

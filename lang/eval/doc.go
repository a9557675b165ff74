// Package eval runs syntax trees.
//
// # How code runs
//
// The compiler turns each expression into a Go closure from a frame to a val. A
// frame is one call, and the compiler has given each variable a slot in it. A val
// is a value, or a bare number that is kept unboxed in registers. So scalar
// arithmetic allocates nothing. Loops of such arithmetic are also flattened into
// a list of steps, which falls back on the closures for anything unusual.
//
// Arguments are lazy, as in R: a parameter is a promise until it is first read.
// Each call site caches what it learned of the function that it called last: the
// slot of each argument for a closure, and a plan for a builtin.
//
// Failures travel as panics, and none leaves Thread.Do.
//
// # Who may write to a value
//
// Values are immutable to the user, with copy on write underneath. There are no
// reference counts. Instead, three rules say when a write in place is safe.
//
// Ownership. The first x[i] <- v copies x, and stamps the copy and the variable
// with a new value.Owner. Later assignments find equal stamps, and write in
// place. Any ordinary read of x clears the variable's stamp, since the reader may
// keep the value, and the next assignment copies again.
//
// Borrowing. Some reads keep nothing: x[i], x$a, the operands of arithmetic, and
// the arguments of a builtin that is declared with Borrows or Copies. These take
// a view, and leave the stamp. If other code runs before the reader is done, as in
// sum(x, f()) or in a function that indexes its parameter, the variable is marked
// as borrowed meanwhile. An assignment then copies, and an ordinary read ends the
// ownership. If neither has happened when the borrow ends, the stamp comes back.
//
// Temporaries. A result that nothing else can see, such as that of x - m, is
// flagged fresh. The next operator writes over it, and a variable or a parameter
// becomes its owner without a copy. Reading a variable never gives a fresh value.
//
// The same rules tell when a vector is dead: a temporary that has been used, or
// the value of an owner that is assigned anew or whose call ends. It is kept as a
// spare for a later result, so that a loop over vectors allocates next to nothing.
//
// A test runs generated programs with all of this on and off, and wants the same results.
//
// # Files
//
//	thread.go, limits.go         one interpreter's state; steps, depth, cancellation
//	memory.go, census.go         the memory limit; what a thread can reach
//	allow.go                     which of the library's functions a script may reach
//	errors.go, conditions.go     errors with a place; warnings, messages and their handlers
//	binding.go, scope.go         operands and variables; frames and name resolution
//	compile.go, control.go       the compiler; if, loops and return
//	operators.go, index.go       arithmetic; x[i], x[[i]] and x$a
//	subscript.go, shape.go       one compiled index; finding a single cell
//	fastpath.go, flatten.go      scalar loops as flat lists of steps
//	assign.go                    <- in all its forms
//	borrow.go, spare.go          borrowing; reusing dead vectors
//	call.go, closure.go, plan.go calls: of any function, of a closure, of a builtin
//	dispatch.go                  S3
//	builtin.go, signature.go     how a builtin is declared; argument matching
//	args.go, typed.go            how a builtin reads its arguments
//	workspace.go                 variables by name, and evaluation within data
//	primitives.go                the builtins that need the evaluator's insides
package eval

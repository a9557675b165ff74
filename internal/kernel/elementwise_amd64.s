#include "textflag.h"

// OPERANDS turns the steps of the operands, in R8 and R9, into bytes for four
// elements. An operand with the step 0 is spread over four places on the stack.
#define OPERANDS \
	SHLQ         $5, R8     \
	VBROADCASTSD (SI), Y0   \
	VMOVUPD      Y0, (SP)   \
	LEAQ         (SP), AX   \
	CMOVQEQ      AX, SI     \
	SHLQ         $5, R9     \
	VBROADCASTSD (DX), Y0   \
	VMOVUPD      Y0, 32(SP) \
	LEAQ         32(SP), AX \
	CMOVQEQ      AX, DX

#define LOAD \
	VMOVUPD (SI), Y0 \
	VMOVUPD (DX), Y1 \
	ADDQ    R8, SI   \
	ADDQ    R9, DX

// NEXT goes back to the label until all is done, with so many bytes written in a round.
#define NEXT(label, bytes) \
	ADDQ $bytes, DI \
	SUBQ $4, CX     \
	JGT  label      \
	VZEROUPPER      \
	RET

#define ARITHMETIC(label, instruction) \
label:                     \
	LOAD                   \
	instruction Y1, Y0, Y0 \
	VMOVUPD     Y0, (DI)   \
	NEXT(label, 32)

// VMAXPD and VMINPD give the operand written first if the two are equal or one is NaN.
#define EXTREME(label, instruction) \
label:                         \
	LOAD                       \
	instruction Y0, Y1, Y0     \
	VCMPPD      $3, Y1, Y1, Y2 \
	VBLENDVPD   Y2, Y1, Y0, Y0 \
	VMOVUPD     Y0, (DI)       \
	NEXT(label, 32)

// func applyAVX2(op Op, out, x, y *float64, n, stepX, stepY int)
TEXT ·applyAVX2(SB), NOSPLIT, $64-56
	MOVQ op+0(FP), BX
	MOVQ out+8(FP), DI
	MOVQ x+16(FP), SI
	MOVQ y+24(FP), DX
	MOVQ n+32(FP), CX
	MOVQ stepX+40(FP), R8
	MOVQ stepY+48(FP), R9
	OPERANDS
	CMPQ BX, $1
	JLT  add
	JEQ  subtract
	CMPQ BX, $3
	JLT  multiply
	JEQ  divide
	CMPQ BX, $4
	JEQ  larger
	EXTREME(smaller, VMINPD)
	EXTREME(larger, VMAXPD)
	ARITHMETIC(add, VADDPD)
	ARITHMETIC(subtract, VSUBPD)
	ARITHMETIC(multiply, VMULPD)
	ARITHMETIC(divide, VDIVPD)

// BYTES spreads the signs of four lanes over the low bits of four bytes.
#define BYTES(lanes, register) \
	VMOVMSKPD lanes, register                 \
	IMUL3L    $0x204081, register, register \
	ANDL      $0x1010101, register

// The predicate 3 holds where either operand is NaN.
#define RELATION(label, predicate) \
label:                            \
	LOAD                          \
	VCMPPD $predicate, Y1, Y0, Y2 \
	VCMPPD $3, Y1, Y0, Y3         \
	BYTES(Y2, AX)                 \
	BYTES(Y3, BX)                 \
	IMUL3L $255, BX, BX           \
	ORL    BX, AX                 \
	MOVL   AX, (DI)               \
	NEXT(label, 4)

// func compareAVX2(relation Relation, out *int8, x, y *float64, n, stepX, stepY int)
TEXT ·compareAVX2(SB), NOSPLIT, $64-56
	MOVQ relation+0(FP), BX
	MOVQ out+8(FP), DI
	MOVQ x+16(FP), SI
	MOVQ y+24(FP), DX
	MOVQ n+32(FP), CX
	MOVQ stepX+40(FP), R8
	MOVQ stepY+48(FP), R9
	OPERANDS
	CMPQ BX, $1
	JLT  less
	JEQ  lessOrEqual
	CMPQ BX, $2
	JEQ  equal
	RELATION(unequal, 4)
	RELATION(equal, 0)
	RELATION(less, 1)
	RELATION(lessOrEqual, 2)

// func widenAVX2(out *float64, xs *int32, n int, missing float64)
TEXT ·widenAVX2(SB), NOSPLIT, $0-32
	MOVQ         out+0(FP), DI
	MOVQ         xs+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSD missing+24(FP), Y2
	MOVQ         $0xC1E0000000000000, AX // -2^31
	VMOVQ        AX, X3
	VBROADCASTSD X3, Y3

four:
	VCVTDQ2PD (SI), Y0
	VCMPPD    $0, Y3, Y0, Y1
	VBLENDVPD Y1, Y2, Y0, Y0
	VMOVUPD   Y0, (DI)
	ADDQ      $16, SI
	NEXT(four, 32)

// func rootsAVX2(out, xs *float64, n int) (negative bool)
TEXT ·rootsAVX2(SB), NOSPLIT, $0-25
	MOVQ   out+0(FP), DI
	MOVQ   xs+8(FP), SI
	MOVQ   n+16(FP), CX
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3 // has a lane set once a number was negative

four:
	VMOVUPD (SI), Y0
	VCMPPD  $1, Y2, Y0, Y1
	VORPD   Y1, Y3, Y3
	VSQRTPD Y0, Y0
	VMOVUPD Y0, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $4, CX
	JGT     four
	VTESTPD Y3, Y3
	SETNE   negative+24(FP)
	VZEROUPPER
	RET

#define HORNER(coefficient) \
	VMULPD Y8, Y9, Y9 \
	VADDPD coefficient, Y9, Y9

// func polynomialAVX2(out, xs *float64, n int, coefficients *[8]float64)
TEXT ·polynomialAVX2(SB), NOSPLIT, $0-32
	MOVQ         out+0(FP), DI
	MOVQ         xs+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         coefficients+24(FP), AX
	VBROADCASTSD (AX), Y0
	VBROADCASTSD 8(AX), Y1
	VBROADCASTSD 16(AX), Y2
	VBROADCASTSD 24(AX), Y3
	VBROADCASTSD 32(AX), Y4
	VBROADCASTSD 40(AX), Y5
	VBROADCASTSD 48(AX), Y6
	VBROADCASTSD 56(AX), Y7

four:
	VMOVUPD (SI), Y8
	VMOVAPD Y7, Y9
	HORNER(Y6)
	HORNER(Y5)
	HORNER(Y4)
	HORNER(Y3)
	HORNER(Y2)
	HORNER(Y1)
	HORNER(Y0)
	VMOVUPD Y9, (DI)
	ADDQ    $32, SI
	NEXT(four, 32)

// TERM adds four elements of the column at AX, times the weight in Y4.
#define TERM(offset, sum) \
	VMOVUPD offset(AX), Y5 \
	VMULPD  Y4, Y5, Y5     \
	VADDPD  sum, Y5, sum

// func combineAVX2(out, columns, weights *float64, n, count int)
//
// Sixteen or four sums at a time stay in registers. The last four may overlap those before.
TEXT ·combineAVX2(SB), NOSPLIT, $0-40
	MOVQ out+0(FP), DI
	MOVQ columns+8(FP), SI
	MOVQ weights+16(FP), DX
	MOVQ n+24(FP), CX       // the rows left
	MOVQ count+32(FP), R9
	MOVQ CX, R8
	SHLQ $3, R8             // the bytes of a column

rows:
	CMPQ   CX, $4
	JGE    start
	TESTQ  CX, CX
	JEQ    done
	LEAQ   -32(SI)(CX*8), SI
	LEAQ   -32(DI)(CX*8), DI
	MOVQ   $4, CX

start:
	MOVQ   SI, AX
	XORQ   BX, BX
	VXORPD Y0, Y0, Y0
	CMPQ   CX, $16
	JLT    four
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

sixteen:
	VBROADCASTSD (DX)(BX*8), Y4
	TERM(0, Y0)
	TERM(32, Y1)
	TERM(64, Y2)
	TERM(96, Y3)
	ADDQ         R8, AX
	INCQ         BX
	CMPQ         BX, R9
	JLT          sixteen
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 32(DI)
	VMOVUPD      Y2, 64(DI)
	VMOVUPD      Y3, 96(DI)
	ADDQ         $128, SI
	ADDQ         $128, DI
	SUBQ         $16, CX
	JMP          rows

four:
	VBROADCASTSD (DX)(BX*8), Y4
	TERM(0, Y0)
	ADDQ         R8, AX
	INCQ         BX
	CMPQ         BX, R9
	JLT          four
	VMOVUPD      Y0, (DI)
	ADDQ         $32, SI
	ADDQ         $32, DI
	SUBQ         $4, CX
	JMP          rows

done:
	VZEROUPPER
	RET

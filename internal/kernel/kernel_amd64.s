#include "textflag.h"

// func dot(x, y []float64) float64
TEXT ·dot(SB), NOSPLIT, $0-56
	CMPB ·useAVX2(SB), $0
	JNE  fast
	JMP  ·dotGo(SB)

fast:
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

by16:
	CMPQ        CX, $16
	JLT         by4
	VMOVUPD     (SI), Y4
	VMOVUPD     32(SI), Y5
	VMOVUPD     64(SI), Y6
	VMOVUPD     96(SI), Y7
	VFMADD231PD (DI), Y4, Y0
	VFMADD231PD 32(DI), Y5, Y1
	VFMADD231PD 64(DI), Y6, Y2
	VFMADD231PD 96(DI), Y7, Y3
	ADDQ        $128, SI
	ADDQ        $128, DI
	SUBQ        $16, CX
	JMP         by16

by4:
	CMPQ        CX, $4
	JLT         reduce
	VMOVUPD     (SI), Y4
	VFMADD231PD (DI), Y4, Y0
	ADDQ        $32, SI
	ADDQ        $32, DI
	SUBQ        $4, CX
	JMP         by4

reduce:
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0

by1:
	TESTQ       CX, CX
	JEQ         done
	VMOVSD      (SI), X4
	VFMADD231SD (DI), X4, X0
	ADDQ        $8, SI
	ADDQ        $8, DI
	DECQ        CX
	JMP         by1

done:
	VZEROUPPER
	MOVSD X0, ret+48(FP)
	RET

// func axpy(a float64, x, y []float64)
TEXT ·axpy(SB), NOSPLIT, $0-56
	CMPB ·useAVX2(SB), $0
	JNE  fast
	JMP  ·axpyGo(SB)

fast:
	VBROADCASTSD a+0(FP), Y0
	MOVQ         x_base+8(FP), SI
	MOVQ         x_len+16(FP), CX
	MOVQ         y_base+32(FP), DI

by8:
	CMPQ        CX, $8
	JLT         by1
	VMOVUPD     (DI), Y1
	VMOVUPD     32(DI), Y2
	VFMADD231PD (SI), Y0, Y1
	VFMADD231PD 32(SI), Y0, Y2
	VMOVUPD     Y1, (DI)
	VMOVUPD     Y2, 32(DI)
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $8, CX
	JMP         by8

by1:
	TESTQ       CX, CX
	JEQ         done
	VMOVSD      (DI), X1
	VFMADD231SD (SI), X0, X1
	VMOVSD      X1, (DI)
	ADDQ        $8, SI
	ADDQ        $8, DI
	DECQ        CX
	JMP         by1

done:
	VZEROUPPER
	RET

// func addDot(dst *Lanes, x, y []Lanes)
TEXT ·addDot(SB), NOSPLIT, $0-56
	CMPB ·useAVX2(SB), $0
	JNE  fast
	JMP  ·addDotGo(SB)

fast:
	MOVQ    dst+0(FP), DX
	MOVQ    x_base+8(FP), SI
	MOVQ    x_len+16(FP), CX
	MOVQ    y_base+32(FP), DI
	VMOVUPD (DX), Y0
	VMOVUPD 32(DX), Y1
	VXORPD  Y2, Y2, Y2
	VXORPD  Y3, Y3, Y3

by2:
	CMPQ        CX, $2
	JLT         last
	VMOVUPD     (SI), Y4
	VMOVUPD     32(SI), Y5
	VMOVUPD     64(SI), Y6
	VMOVUPD     96(SI), Y7
	VFMADD231PD (DI), Y4, Y0
	VFMADD231PD 32(DI), Y5, Y1
	VFMADD231PD 64(DI), Y6, Y2
	VFMADD231PD 96(DI), Y7, Y3
	ADDQ        $128, SI
	ADDQ        $128, DI
	SUBQ        $2, CX
	JMP         by2

last:
	TESTQ       CX, CX
	JEQ         done
	VMOVUPD     (SI), Y4
	VMOVUPD     32(SI), Y5
	VFMADD231PD (DI), Y4, Y0
	VFMADD231PD 32(DI), Y5, Y1

done:
	VADDPD  Y2, Y0, Y0
	VADDPD  Y3, Y1, Y1
	VMOVUPD Y0, (DX)
	VMOVUPD Y1, 32(DX)
	VZEROUPPER
	RET

// func packedRankOne(dst, src []float64, a float64, x []float64)
TEXT ·packedRankOne(SB), NOSPLIT, $0-80
	CMPB ·useAVX2(SB), $0
	JNE  fast
	JMP  ·packedRankOneGo(SB)

fast:
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	VBROADCASTSD a+48(FP), Y0
	MOVQ         x_base+56(FP), DX
	MOVQ         x_len+64(FP), R8
	XORQ         CX, CX // the length of the row

row:
	CMPQ         CX, R8
	JGE          done
	VBROADCASTSD (DX)(CX*8), Y1
	VMULPD       Y0, Y1, Y1
	INCQ         CX
	XORQ         AX, AX
	MOVQ         CX, BX
	ANDQ         $-4, BX
	JEQ          two

by4:
	VMOVUPD     (SI)(AX*8), Y2
	VFMADD231PD (DX)(AX*8), Y1, Y2
	VMOVUPD     Y2, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, BX
	JLT         by4

two:
	TESTQ       $2, CX
	JEQ         one
	VMOVUPD     (SI)(AX*8), X2
	VFMADD231PD (DX)(AX*8), X1, X2
	VMOVUPD     X2, (DI)(AX*8)
	ADDQ        $2, AX

one:
	TESTQ       $1, CX
	JEQ         next
	VMOVSD      (SI)(AX*8), X2
	VFMADD231SD (DX)(AX*8), X1, X2
	VMOVSD      X2, (DI)(AX*8)

next:
	LEAQ (SI)(CX*8), SI
	LEAQ (DI)(CX*8), DI
	JMP  row

done:
	VZEROUPPER
	RET

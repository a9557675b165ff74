#include "go_asm.h"
#include "textflag.h"

// PLACES moves four indices from a register to R10 to R13, by way of the stack.
#define PLACES(lanes) \
	VMOVDQU lanes, (SP) \
	MOVQ    (SP), R10   \
	MOVQ    8(SP), R11  \
	MOVQ    16(SP), R12 \
	MOVQ    24(SP), R13

// PAIRS loads the pair that lies at each of those places, in doubles, from an
// offset in the tables. Plain loads are quicker than a gather. It spoils Y14.
#define PAIRS(offset, high, low, lowHalf) \
	VMOVUPD     offset(DX)(R10*8), X14           \
	VINSERTF128 $1, offset(DX)(R12*8), Y14, Y14  \
	VMOVUPD     offset(DX)(R11*8), lowHalf       \
	VINSERTF128 $1, offset(DX)(R13*8), low, low  \
	VUNPCKLPD   low, Y14, high                   \
	VUNPCKHPD   low, Y14, low

// func expsAVX2(out, xs []float64, t *tables, c *constants) int
TEXT ·expsAVX2(SB), NOSPLIT, $32-72
	MOVQ out_base+0(FP), DI
	MOVQ xs_base+24(FP), SI
	MOVQ xs_len+32(FP), CX
	MOVQ t+48(FP), DX
	MOVQ c+56(FP), BX
	ANDQ $~3, CX
	XORQ AX, AX

four:
	VMOVUPD   (SI)(AX*8), Y0
	VANDPD    constants_magnitude(BX), Y0, Y1
	VCMPPD    $1, constants_limit(BX), Y1, Y1
	VMOVMSKPD Y1, R8
	CMPL      R8, $15
	JNE       done

	VMULPD constants_scale(BX), Y0, Y1
	VADDPD constants_shift(BX), Y1, Y1    // bits
	VSUBPD constants_shift(BX), Y1, Y2    // k
	VMULPD constants_stepHigh(BX), Y2, Y3
	VSUBPD Y3, Y0, Y0
	VMULPD constants_stepLow(BX), Y2, Y3
	VSUBPD Y3, Y0, Y0                     // r

	VPAND  constants_index(BX), Y1, Y2
	VPADDQ Y2, Y2, Y2
	PLACES(Y2)
	PAIRS(tables_power, Y4, Y5, X5)
	VPSRLQ $const_tableBits, Y1, Y1
	VPSLLQ $52, Y1, Y1
	VPADDQ Y1, Y4, Y4                  // scale

	VMULPD Y0, Y0, Y1                    // r2
	VADDPD Y0, Y5, Y5
	VMULPD constants_sixth(BX), Y0, Y2
	VADDPD constants_half(BX), Y2, Y2
	VMULPD Y1, Y2, Y2
	VADDPD Y2, Y5, Y5
	VMULPD constants_over120(BX), Y0, Y2
	VADDPD constants_over24(BX), Y2, Y2
	VMULPD Y1, Y1, Y1
	VMULPD Y1, Y2, Y2
	VADDPD Y2, Y5, Y5
	VMULPD Y4, Y5, Y5
	VADDPD Y4, Y5, Y5

	VMOVUPD Y5, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     four

done:
	MOVQ AX, ret+64(FP)
	VZEROUPPER
	RET

// func lnsAVX2(out, xs []float64, t *tables, c *constants) int
TEXT ·lnsAVX2(SB), NOSPLIT, $32-72
	MOVQ out_base+0(FP), DI
	MOVQ xs_base+24(FP), SI
	MOVQ xs_len+32(FP), CX
	MOVQ t+48(FP), DX
	MOVQ c+56(FP), BX
	ADDQ $tables_near, DX
	ANDQ $~3, CX
	XORQ AX, AX

four:
	VMOVUPD   (SI)(AX*8), Y0
	VCMPPD    $13, constants_least(BX), Y0, Y1
	VCMPPD    $2, constants_most(BX), Y0, Y2
	VANDPD    Y1, Y2, Y1
	VMOVMSKPD Y1, R8
	CMPL      R8, $15
	JNE       done

	VPSUBQ constants_origin(BX), Y0, Y1 // offset
	VPSRLQ $(52-const_tableBits), Y1, Y2
	VPAND  constants_index(BX), Y2, Y2
	VPADDQ Y2, Y2, Y3
	VPADDQ Y3, Y2, Y2                   // an entry is three doubles
	PLACES(Y2)
	PAIRS(0, Y4, Y5, X5)                // inverse
	PAIRS(8, Y5, Y6, X6)                // log

	VPSRLQ      $52, Y1, Y1
	VPSLLQ      $52, Y1, Y2
	VPSUBQ      Y2, Y0, Y0
	VFMSUB213PD constants_one(BX), Y4, Y0  // r
	VPXOR       constants_bias(BX), Y1, Y1
	VSUBPD      constants_bias(BX), Y1, Y1 // k

	VMULPD constants_ln2High(BX), Y1, Y2
	VADDPD Y5, Y2, Y2                    // whole
	VADDPD Y0, Y2, Y3                    // high
	VSUBPD Y3, Y2, Y2
	VADDPD Y0, Y2, Y2
	VMULPD constants_ln2Low(BX), Y1, Y1
	VADDPD Y1, Y2, Y2
	VADDPD Y6, Y2, Y2                    // all that is added to high, but the series

	VMULPD Y0, Y0, Y1                    // r2
	VMULPD constants_third(BX), Y0, Y4
	VSUBPD constants_half(BX), Y4, Y4
	VMULPD constants_fifth(BX), Y0, Y5
	VSUBPD constants_quarter(BX), Y5, Y5
	VMULPD Y1, Y5, Y5
	VADDPD Y5, Y4, Y4
	VMULPD constants_seventh(BX), Y0, Y5
	VSUBPD constants_sixth(BX), Y5, Y5
	VMULPD constants_eighth(BX), Y1, Y6
	VSUBPD Y6, Y5, Y5
	VMULPD Y1, Y1, Y6
	VMULPD Y6, Y5, Y5
	VADDPD Y5, Y4, Y4                    // series

	VMULPD  Y1, Y4, Y4
	VADDPD  Y4, Y2, Y2
	VADDPD  Y2, Y3, Y3
	VMOVUPD Y3, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     four

done:
	MOVQ AX, ret+64(FP)
	VZEROUPPER
	RET

// func sumAVX2(sums *laneSums, xs, ys []float64, meanX, meanY float64, c *constants)
TEXT ·sumAVX2(SB), NOSPLIT, $0-80
	MOVQ         sums+0(FP), DI
	MOVQ         xs_base+8(FP), SI
	MOVQ         xs_len+16(FP), CX
	MOVQ         ys_base+32(FP), DX
	VBROADCASTSD meanX+56(FP), Y8
	VBROADCASTSD meanY+64(FP), Y9
	MOVQ         c+72(FP), BX
	VXORPD       Y0, Y0, Y0         // sum
	VXORPD       Y1, Y1, Y1         // lost
	VXORPD       Y2, Y2, Y2         // size
	XORQ         AX, AX
	JMP          next

four:
	VMOVUPD (SI)(AX*8), Y3
	TESTQ   DX, DX
	JEQ     add
	VMOVUPD (DX)(AX*8), Y4
	VSUBPD  Y8, Y3, Y3
	VSUBPD  Y9, Y4, Y4
	VMULPD  Y4, Y3, Y3

add: // as Total.Plus does
	VANDPD  constants_magnitude(BX), Y3, Y4
	VADDPD  Y4, Y2, Y2
	VADDPD  Y3, Y0, Y4
	VSUBPD  Y0, Y4, Y5
	VSUBPD  Y5, Y4, Y6
	VSUBPD  Y6, Y0, Y6
	VSUBPD  Y5, Y3, Y3
	VADDPD  Y3, Y6, Y6
	VADDPD  Y6, Y1, Y1
	VMOVAPD Y4, Y0
	ADDQ    $4, AX

next:
	CMPQ    AX, CX
	JLT     four
	VMOVUPD Y0, laneSums_sum(DI)
	VMOVUPD Y1, laneSums_lost(DI)
	VMOVUPD Y2, laneSums_size(DI)
	VZEROUPPER
	RET

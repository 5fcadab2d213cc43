#include "textflag.h"

// totalsAVX2 equals totalsGo in totals.go.
//
// func totalsAVX2(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64)
TEXT ·totalsAVX2(SB), NOSPLIT, $0-112
	MOVQ         x_base+32(FP), SI
	MOVQ         x_len+40(FP), CX
	MOVQ         scratch_base+88(FP), DX
	VBROADCASTSD limit+80(FP), Y0
	VXORPD       Y1, Y1, Y1
	VMOVUPD      Y1, (DX)
	XORQ         AX, AX
	TESTQ        CX, CX
	JE           ends

claims:
	VMINPD  (SI)(AX*8), Y0, Y2
	VMINPD  32(SI)(AX*8), Y0, Y3
	VMINPD  64(SI)(AX*8), Y0, Y4
	VMINPD  96(SI)(AX*8), Y0, Y5
	VADDPD  Y2, Y3, Y3
	VADDPD  Y4, Y5, Y5
	VADDPD  Y3, Y5, Y5
	VADDPD  Y2, Y1, Y2
	VADDPD  Y3, Y1, Y3
	VADDPD  Y5, Y1, Y1
	VADDPD  Y4, Y3, Y4
	VMOVUPD Y2, 32(DX)(AX*8)
	VMOVUPD Y3, 64(DX)(AX*8)
	VMOVUPD Y4, 96(DX)(AX*8)
	VMOVUPD Y1, 128(DX)(AX*8)
	ADDQ    $16, AX
	CMPQ    AX, CX
	JL      claims

ends:
	MOVQ dst_base+0(FP), DI
	MOVQ stride+24(FP), BX
	SHLQ $3, BX
	MOVQ ends_base+56(FP), SI
	MOVQ ends_len+64(FP), CX
	XORQ AX, AX

cells:
	MOVL        (SI)(AX*4), R8
	MOVL        4(SI)(AX*4), R9
	VMOVUPD     (DX)(R8*8), X1
	VMOVUPD     16(DX)(R8*8), X2
	VMOVUPD     (DX)(R9*8), X3
	VMOVUPD     16(DX)(R9*8), X4
	VADDPD      X2, X1, X1
	VADDPD      X4, X3, X3
	VUNPCKLPD   X3, X1, X2
	VUNPCKHPD   X3, X1, X1
	VADDPD      X2, X1, X1
	VMOVSD      X1, (DI)
	VMOVHPD     X1, (DI)(BX*1)
	LEAQ        (DI)(BX*2), DI
	ADDQ        $2, AX
	CMPQ        AX, CX
	JL          cells
	VZEROUPPER
	RET

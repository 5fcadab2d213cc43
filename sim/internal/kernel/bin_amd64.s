#include "go_asm.h"
#include "textflag.h"
#include "reduce_amd64.h"

// binAVX2 equals binGo in bin.go.
//
// func binAVX2(b *Binner, values []float64, bins []int64)
TEXT ·binAVX2(SB), NOSPLIT, $0-56
	MOVQ         b+0(FP), DX
	MOVQ         values_base+8(FP), SI
	MOVQ         values_len+16(FP), CX
	MOVQ         bins_base+32(FP), DI
	VBROADCASTSD Binner_Offset(DX), Y0
	VBROADCASTSD Binner_Weight(DX), Y1
	VBROADCASTSD Binner_Centre(DX), Y2
	VBROADCASTSD Binner_Inverse(DX), Y3
	VXORPD       Y4, Y4, Y4
	VBROADCASTSD Binner_Min(DX), Y5
	VBROADCASTSD Binner_Max(DX), Y6
	VPCMPEQQ     Y10, Y10, Y10
	VPSLLQ       $54, Y10, Y11
	VPSRLQ       $2, Y11, Y11           // 1
	VPSRLQ       $1, Y10, Y10           // all but the sign
	VPXOR        Y12, Y12, Y12
	XORQ         AX, AX

loop:
	VMOVUPD     (SI)(AX*8), Y7
	VFMADD213PD Y0, Y1, Y7
	VMINPD      Y7, Y5, Y5
	VMAXPD      Y7, Y6, Y6
	VSUBPD      Y2, Y7, Y7
	VADDPD      Y7, Y4, Y4
	VPCMPGTQ    Y7, Y12, Y8
	VANDPD      Y10, Y7, Y7
	VFMADD213PD Y11, Y3, Y7      // Inverse is a power of 2, so fusing rounds alike
	VPSUBQ      Y11, Y7, Y7
	VPSRLQ      $const_BinShift, Y7, Y7
	VPXOR       Y8, Y7, Y7
	VMOVDQU     Y7, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JL          loop

	REDUCE(VADDPD, Y4, X4, Binner_Sum(DX))
	REDUCE(VMINPD, Y5, X5, Binner_Min(DX))
	REDUCE(VMAXPD, Y6, X6, Binner_Max(DX))
	VZEROUPPER
	RET
